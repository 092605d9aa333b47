"""BPEL 83: prestressed concrete."""
