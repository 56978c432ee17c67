"""Layout analysis of a page image: orientation, lines, columns and reading order."""
