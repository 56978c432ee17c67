"""Synthetic numbers on paper, and the two digit models that learn from them."""
