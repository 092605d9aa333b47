"""The study `bpel-about`."""
