"""Files as sheets: a module or a folder for each format, and the table that tells them apart."""
