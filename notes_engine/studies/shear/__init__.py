"""Shear stresses by beam theory."""
