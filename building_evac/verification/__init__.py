"""Evidence: the standards' tests, measurements and the papers, run from building files."""
