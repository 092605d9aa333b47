"""The study `section-acier`."""
