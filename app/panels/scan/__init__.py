"""The scan view, which reads images and PDFs. Importing it imports no decoder or engine."""

from recognizer.scan.limits import SUFFIXES

__all__ = ["SUFFIXES"]
