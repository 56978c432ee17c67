"""The input panel, and typing into other programs."""
