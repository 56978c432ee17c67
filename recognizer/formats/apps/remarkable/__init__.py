"""The pages and zipped notebooks of reMarkable."""
