"""Reading page images."""
