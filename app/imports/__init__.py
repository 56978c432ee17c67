"""Imported pages in the window: having them read, and showing each with its marks."""
