"""Profiles and materials by name, for scripts."""
