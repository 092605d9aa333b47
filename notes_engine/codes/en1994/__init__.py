"""Eurocode 4: composite structures."""
