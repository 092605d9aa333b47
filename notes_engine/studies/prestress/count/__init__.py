"""The study `bpel-nombre-cables`."""
