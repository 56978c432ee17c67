"""The desktop matrix: the real panel on real desktops. `python -m tests.desktops` runs it."""
