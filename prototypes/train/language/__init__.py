"""Estimating the language model."""
