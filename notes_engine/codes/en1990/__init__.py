"""Eurocode 0: combinations of actions."""
