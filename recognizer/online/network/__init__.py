"""The neural classifier of one character's ink, and its features."""
