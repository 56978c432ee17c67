"""Decoding the pages of a file: images with Pillow, and PDFs with PDFium."""
