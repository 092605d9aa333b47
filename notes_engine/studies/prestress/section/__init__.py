"""The study `bpel-section`."""
