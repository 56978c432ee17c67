"""Synthetic pictures of lines and characters, printed and handwritten."""
