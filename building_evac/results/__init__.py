"""What happened in a run: outcomes, measures and files."""
