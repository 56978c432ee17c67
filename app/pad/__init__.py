"""The writing pad: paper, pen input, editing, candidates and the recognizer worker."""
