"""Fire and smoke: where they are at each moment. What they do to people is in `simulation`."""
