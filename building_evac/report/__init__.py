"""Pictures of buildings and results."""
