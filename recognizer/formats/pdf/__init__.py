"""Pen ink in the PDFs that note apps export."""
