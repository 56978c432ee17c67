"""Synthetic training samples, and their augmentation."""
