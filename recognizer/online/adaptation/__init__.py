"""Writer adaptation: what lessons change in the string engine and the network."""
