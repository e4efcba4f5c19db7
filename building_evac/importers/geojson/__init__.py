"""IMDF, OpenStreetMap's indoor tags, and GeoJSON whose features have a type."""
