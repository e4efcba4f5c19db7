"""Many runs: statistics, sweeps, comparisons and searches."""
