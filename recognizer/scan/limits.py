"""Which files can be scanned, and how large. Importing this imports no decoder."""

SUFFIXES = (
    *(".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp", ".heic", ".heif"),
    *(".pbm", ".pgm", ".ppm", ".pdf"),
)
MOST_PIXELS = 150_000_000  # A4 at 1200 dpi, or A2 at 600
MOST_PAGES = 10_000
LONGEST_SIDE = 65_500  # JPEG's own limit
