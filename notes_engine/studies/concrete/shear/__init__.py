"""The study `effort-tranchant`."""
