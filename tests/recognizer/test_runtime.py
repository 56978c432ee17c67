"""Kernels run whatever has become of their cache, and never from stale code."""

import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from recognizer.kernel_cache import KernelCache

PROGRAM = """
from recognizer.runtime import kernel

@kernel
def double(number):
    return 2 * number

print(double(21))
"""
CALLEE = """
import numpy as np
from recognizer.runtime import kernel

OFFSET, TABLE = {offset}, np.array([{entry}])

@kernel
def scaled(number):
    return {factor} * number
"""
CALLER = """
import callee
from callee import TABLE, scaled
from recognizer.runtime import kernel

@kernel
def total(number):
    return scaled(number) + callee.OFFSET + TABLE[0]
"""


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache by XDG_CACHE_HOME")
@pytest.mark.parametrize("home_is_writable", [True, False])
def test_kernels_run_from_a_read_only_install(tmp_path, home_is_writable):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "__pycache__").touch()  # a file in a folder's way stops even root
    cache = tmp_path / "cache"
    if not home_is_writable:
        cache.touch()
    settings = {"XDG_CACHE_HOME": str(cache), "PYTHONPATH": str(Path(__file__).parents[2])}
    environment = os.environ | settings | {"NUMBA_CACHE_DIR": ""}
    output = subprocess.check_output([sys.executable, tmp_path / "program.py"], env=environment)
    assert output.strip() == b"42"
    assert any(tmp_path.glob("cache/**/*.nbi")) == home_is_writable


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Import both modules anew. Give the kernel's result, and whether it came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "caller.py").write_text(CALLER)

    def launch(factor=2, offset=0, entry=0):
        (tmp_path / "callee.py").write_text(CALLEE.format(**locals()))
        try:
            total = __import__("caller").total
            return total(21), bool(total.stats.cache_hits)
        finally:
            del sys.modules["caller"], sys.modules["callee"]

    return launch


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_cache_file_is_made_again(tmp_path, launch, suffix):
    launch()
    for path in tmp_path.rglob(f"*.{suffix}"):
        path.write_bytes(b"")
    assert [launch(), launch()] == [(42, False), (42, True)]


def test_an_edit_in_another_file_reaches_the_kernels_that_use_it(launch):
    assert [launch(), launch()] == [(42, False), (42, True)]
    assert launch(factor=3) == (63, False)
    assert launch(factor=3, offset=1) == (64, False)
    assert launch(factor=3, offset=1, entry=1) == (65, False)


def test_a_full_disk_neither_stops_a_kernel_nor_leaves_an_old_one(launch, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    launch()
    with monkeypatch.context() as disk:
        disk.setattr(IndexDataCacheFile, "_save_data", full)  # the small index still fitted
        assert launch(factor=3) == (63, False)
    assert launch(factor=3) == (63, False)


def test_prebuilt_kernels_outlast_an_update_of_macos():
    def key(platform):
        codegen = Mock(magic_tuple=lambda: (platform, "generic", ""))
        return KernelCache(key)._portable_key((), codegen)[:2]

    assert key("arm64-apple-darwin24.1.0") == key("arm64-apple-darwin25.0.0")
    assert key("arm64-apple-darwin24.1.0") != key("x86_64-apple-darwin24.1.0")


def test_prebuilt_kernels_hold_elsewhere_and_on_any_processor_until_they_are_edited(tmp_path):
    def run(folder, prebuilding=False):
        script = (
            f"from recognizer.kernel_cache import KernelCache as K; K.prebuilding = {prebuilding}\n"
            "from program import double; print(len(double.stats.cache_hits))"
        )
        settings = {"PYTHONPATH": os.pathsep.join(map(str, (folder, Path(__file__).parents[2])))}
        settings |= {"NUMBA_CPU_NAME": "generic"} if prebuilding else {}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, env=os.environ | settings, text=True).split()

    (built := tmp_path / "built").mkdir()
    (built / "program.py").write_text(PROGRAM)
    assert run(built, prebuilding=True) == ["42", "0"]
    installed = built.rename(tmp_path / "installed")
    os.utime(installed / "program.py", (1, 1))
    assert run(installed) == ["42", "1"]
    (installed / "program.py").write_text(PROGRAM.replace("2 *", "3 *"))
    assert run(installed) == ["63", "0"]
