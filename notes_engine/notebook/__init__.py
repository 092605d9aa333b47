"""A note in a running kernel: it shows itself under each cell, and follows the cells that are run again."""
