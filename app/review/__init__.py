"""Checking and correcting the text of any page: the page list, text, candidates and find."""
