"""The study `bpel-rotules`."""
