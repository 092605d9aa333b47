"""The study `bpel-entrainement`."""
