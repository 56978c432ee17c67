"""The file formats of ink, one reader for each."""
