"""Keeping the readings of the paper up to date, on the recognizer's thread."""
