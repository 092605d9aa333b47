"""The checks of a section that several families of study make."""
