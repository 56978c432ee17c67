"""Searchable PDFs: hidden text over pictures and ink, or added to the PDF that was read."""
