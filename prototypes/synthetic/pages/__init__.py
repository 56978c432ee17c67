"""Synthetic pages for the text detector: phrases > scenes > clutter > photographs."""
