"""Strokes and characters, and their layout on a page."""
