"""The study `cisaillement-mince`."""
