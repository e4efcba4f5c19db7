"""Who is in the building: profiles, distributions and placement."""
