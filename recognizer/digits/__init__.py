"""Reading handwritten digits that touch."""
