"""Checking and correcting a page: the list of pages, its picture and its text."""
