"""The panels for scanned print, handwriting and digits. Importing this imports nothing heavy."""

from recognizer.scan.limits import SUFFIXES

__all__ = ["SUFFIXES"]
