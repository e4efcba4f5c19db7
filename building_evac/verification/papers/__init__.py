"""One module for each paper, whose `checks` runs its experiments."""
