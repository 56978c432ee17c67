"""The commands that train the models for scanned pages."""
