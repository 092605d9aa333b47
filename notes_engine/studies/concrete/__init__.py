"""Concrete members: Eurocode 2."""
