"""The study `bpel-tranchant`."""
