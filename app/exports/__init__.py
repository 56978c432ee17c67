"""A document as text, ink or pictures for other programs."""
