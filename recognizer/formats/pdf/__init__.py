"""A PDF's pages as sheets, with their typed text and the pen ink that note apps export."""
