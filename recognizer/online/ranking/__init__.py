"""Score fusion: shape, place in the cell and language under one ranking."""
