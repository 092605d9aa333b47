"""The catalogue of rolled profiles, and their names."""
