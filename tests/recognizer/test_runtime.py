"""Where compiled kernels are kept. A file stands in each folder's way, which stops even root."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
from recognizer.runtime import kernel

@kernel
def double(number):
    return 2 * number

print(double(21))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache by XDG_CACHE_HOME")
@pytest.mark.parametrize("home_is_writable", [True, False])
def test_kernels_run_from_a_read_only_install(tmp_path, home_is_writable):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "__pycache__").touch()
    cache = tmp_path / "cache"
    if not home_is_writable:
        cache.touch()
    settings = {"XDG_CACHE_HOME": str(cache), "PYTHONPATH": str(Path(__file__).parents[2])}
    environment = os.environ | settings | {"NUMBA_CACHE_DIR": ""}
    output = subprocess.check_output([sys.executable, tmp_path / "program.py"], env=environment)
    assert output.strip() == b"42"
    assert any(tmp_path.glob("cache/**/*.nbi")) == home_is_writable
