"""The study `section-mixte`."""
