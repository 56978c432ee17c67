"""The scan view, which reads images and PDFs. Importing it imports no decoder or engine."""

from recognizer.formats.backgrounds import IMAGE, PDF

SUFFIXES = IMAGE.suffixes + PDF.suffixes
