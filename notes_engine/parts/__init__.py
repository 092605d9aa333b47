"""What a note file names once: materials, sections and profiles. Each states itself on a note."""
