"""A file becomes a checked, frozen description."""
