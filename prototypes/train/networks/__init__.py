"""The layers and losses of the networks."""
