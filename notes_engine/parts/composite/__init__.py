"""The composite girder section: its keys, and its properties on a note."""
