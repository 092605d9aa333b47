"""The checks of a composite girder section."""
