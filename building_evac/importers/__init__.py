"""IFC, DXF, GeoJSON and WKT become a building file. Readers make a `Plan`; the rest fits it."""
