"""The algorithms: plain data in, plain data out."""
