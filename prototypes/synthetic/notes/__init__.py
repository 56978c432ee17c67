"""Training samples for the pen line network: lines as they stand in study notes."""
