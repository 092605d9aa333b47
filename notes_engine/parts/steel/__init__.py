"""Steel sections: their keys, and their properties on a note."""
