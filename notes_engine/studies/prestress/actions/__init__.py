"""The study `bpel-actions`."""
