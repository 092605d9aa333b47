"""The study `poutre-plancher`."""
