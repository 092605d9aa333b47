"""Profiles and materials by name, for a script: each property states itself on a note, with its origin."""
