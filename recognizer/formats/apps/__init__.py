"""The files that note apps keep for themselves."""
