"""Evidence: the papers' experiments, run from ordinary building files."""
