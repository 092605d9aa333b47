"""The checks of a steel web."""
