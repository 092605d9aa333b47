"""The study `cisaillement-plein`."""
