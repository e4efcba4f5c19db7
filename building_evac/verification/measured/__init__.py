"""Validation: the simulator beside drills and experiments."""
