"""Eurocode 2: concrete structures."""
