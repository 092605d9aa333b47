"""What touches the machine: the cache, whole-file writes, shipped resources and the manifest of an archive."""
