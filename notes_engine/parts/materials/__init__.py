"""The entries of `[materiaux]`, and their properties on a note."""
