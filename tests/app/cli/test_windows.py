"""What the commands do differently on Windows. These run anywhere."""

import errno
from pathlib import Path

import pytest

from app import cli
from app.cli import console, scan


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(console, "WINDOWS", True)


def test_wildcards_are_expanded_in_order(on_windows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("쪽 [2].png", "쪽 [1].png", "쪽 1.png", "other.txt"):
        Path(name).touch()
    given = []
    monkeypatch.setattr(scan, "run", lambda arguments: given.extend(map(str, arguments.files)))
    cli.run(["scan", "쪽 [?].png", "-", "*.jpg", "*1.png"])
    assert given == ["쪽 [1].png", "쪽 [2].png", "-", "*.jpg", "쪽 1.png"]


@pytest.mark.parametrize("name", [None, "bad:name"])
def test_a_closed_pipe_is_no_fault_but_a_bad_name_is(on_windows, monkeypatch, capsys, name):
    def run(_):
        raise OSError(errno.EINVAL, "Invalid argument", name)

    monkeypatch.setattr(scan, "run", run)
    monkeypatch.setattr(console, "abandon_output", lambda: None)
    status = cli.run(["scan", "page.png"])
    assert status == (console.FAILURE if name else console.PIPE_CLOSED)
    assert bool(capsys.readouterr().err) == bool(name)
