"""pytest passes over some folders, such as `build`, and misnamed files without a word."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Names each module that pytest would import, and saves the time of importing it.
LIST_MODULES = """
import pytest

class Lister:
    def pytest_make_collect_report(self, collector):
        if isinstance(collector, pytest.Module):
            print(f"\\nfound {collector.path}")
            return pytest.CollectReport(collector.nodeid, "passed", None, [])

pytest.main(["--collect-only", "--capture=no", "-p", "no:cacheprovider"], [Lister()])
"""


def uncollected(root):
    command = [sys.executable, "-X", "utf8", "-c", LIST_MODULES]
    listing = subprocess.check_output(command, cwd=root, encoding="utf-8")
    collected = set(map(Path, re.findall("^found (.*)", listing, re.MULTILINE)))
    has_tests = re.compile(r"^(def test_|class Test[A-Z])", re.MULTILINE).search
    files = (root / "tests").rglob("*.py")
    return {path for path in files if has_tests(path.read_text("utf-8"))} - collected


def test_every_file_with_tests_is_collected():
    assert uncollected(ROOT) == set()


def test_a_skipped_folder_and_a_misnamed_file_are_noticed(tmp_path):
    paths = [tmp_path / "tests" / name for name in ("test_a.py", "build/test_b.py", "tests_c.py")]
    for path in paths:
        path.parent.mkdir(exist_ok=True)
        path.write_text("def test_it(): ...")
    assert uncollected(tmp_path) == set(paths[1:])
