"""Work that is done away from the GUI thread."""
