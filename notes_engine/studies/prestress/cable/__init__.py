"""The study `bpel-cable`."""
