"""The `.sdocx` of Samsung Notes. Samsung publishes no description of it."""
