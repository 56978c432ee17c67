"""Synthetic numbers on paper."""
