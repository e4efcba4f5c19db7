"""A scenario runs as SimPy processes around the compiled engine."""
