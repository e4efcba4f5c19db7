"""Distance fields within zones, and the cost to an exit over the doors."""
