"""Nothing leaves the machine. ONNX Runtime's telemetry shows as files in the home folder.

Each program runs in a network namespace with no way out, so a failing test sends nothing.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.scan_files import save_pages

ROOT = Path(__file__).parents[1]
ISOLATED = ["unshare", "--map-root-user", "--net"]
API = """
import sys
from prototypes.scanning import load_page_reader
from recognizer.scan.load import sheets
print(*(load_page_reader("print").read(sheet).text for sheet in sheets(sys.argv[1])))
"""


@pytest.fixture(scope="module", autouse=True)
def namespace():
    if not shutil.which("unshare") or subprocess.call([*ISOLATED, "true"]):
        pytest.skip("no network namespace can be made here")


@pytest.mark.parametrize(
    "arguments",
    [["-c", API], ["main.py", "scan", "--jobs", "2"]],
    ids=["the API", "a command and its child processes"],
)
def test_reading_leaves_the_home_folder_empty(tmp_path, arguments):
    scan, home = save_pages(tmp_path / "scan.tif", "하나", "다섯"), tmp_path / "home"
    home.mkdir()
    # Nothing else is passed on: telemetry also stays off where variables tell of a CI service.
    environment = {"HOME": str(home), "PATH": os.environ["PATH"], "PYTHONUTF8": "1"}
    command = [*ISOLATED, sys.executable, *arguments, scan]
    output = subprocess.check_output(command, cwd=ROOT, env=environment, encoding="utf-8")
    assert output.split() == ["하나", "다섯"]
    assert list(home.rglob("*")) == []
