"""When a reading is marked as worth checking, and what stands where there is none."""

# On real ink and scans this marks four errors in five, and one right character in twenty.
UNSURE_BELOW = 0.9

LEGIBLE = 0.8
"""From this confidence on, a reader of scans takes a character or a number as evidence."""

UNREADABLE = "\ufffd"
"""Stands for a character, or a whole line, that was seen but not read. It is always unsure."""
