"""Typing into other programs: one file for each way."""
