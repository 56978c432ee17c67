"""What a stroke means: a tap, a scratch-out, a proofreader's mark, or writing for some cell.

Strokes here are in units of a cell's side, from the corner of the paper.
"""
