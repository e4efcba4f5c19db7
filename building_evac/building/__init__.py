"""Zones, doors, stairwells, their grids and the graph that joins them."""
