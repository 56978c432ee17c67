"""Preprocessing of a page image: illumination, polarity and rule removal."""
