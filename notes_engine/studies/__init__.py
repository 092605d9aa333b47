"""The studies, one folder a family, and their catalogue."""
