"""Walkable areas as well-known text."""
