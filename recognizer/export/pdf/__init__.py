"""Searchable PDFs: hidden text over pictures, or added to the PDF that was read."""
