"""Strokes, characters and the files that hold them."""
