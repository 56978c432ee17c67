"""What the recognizer knows, and how that is made."""
