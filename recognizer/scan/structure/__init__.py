"""Logical layout analysis: headings, paragraphs, lists, tables and drawings."""
