"""Eurocode 3: steel structures."""
