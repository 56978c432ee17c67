"""Where the real ink and scans are. They are never part of the repository."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("HEULLIM_DATA") or Path(__file__).parents[2] / "shared" / "data")

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="no real data; set HEULLIM_DATA")
