"""`.tools/run.py` says what it will install, and asks where it can. Nothing is really run."""

import io
import runpy
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet

TOOL = Path(__file__).parents[1] / ".tools" / "run.py"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")
@pytest.mark.parametrize(
    ("is_terminal", "typed", "installs"),
    [(True, "y\n", True), (True, "n\n", False), (True, "", False), (False, "data\n", True)],
)
def test_sudo_is_announced_first(monkeypatch, capsys, is_terminal, typed, installs):
    said, calls, keyboard = [], [], io.StringIO(typed)

    def call(command, **_):
        said.append(capsys.readouterr().err)
        calls.append(" ".join(command))

    keyboard.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stdin", keyboard)
    monkeypatch.setattr("ctypes.util.find_library", lambda name: name != "EGL")
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("subprocess.call", call)
    runpy.run_path(str(TOOL))["install_qt_libraries"]()
    assert len(calls) == 2 * installs
    assert all(command.startswith("sudo") and command in said[0] for command in calls)
    if not is_terminal:  # the input belongs to the command, and nobody can type a password
        assert keyboard.read() == typed and "--non-interactive" in calls[0]


def load(monkeypatch, system, machine, release):
    monkeypatch.setattr("platform.system", lambda: system)
    monkeypatch.setattr("platform.machine", lambda: machine)
    monkeypatch.setattr("platform.mac_ver", lambda: (release,))
    monkeypatch.setattr("platform.libc_ver", lambda: ("glibc" * bool(release), release))
    return runpy.run_path(str(TOOL))


@pytest.mark.parametrize(
    ("system", "outcome"),
    [
        (("Windows", "AMD64", ""), "-r"),
        (("Darwin", "arm64", "15.1.1"), "-r"),
        (("Darwin", "arm64", "14.7"), "--prefer-binary"),
        (("Darwin", "x86_64", "26.0"), "--prefer-binary"),
        (("Darwin", "x86_64", "14.7"), "macOS 15 or later"),
        (("Linux", "aarch64", "2.36"), "pytest>="),
        (("Linux", "x86_64", "2.17"), "glibc 2.28 or later"),
        (("Linux", "x86_64", ""), "with glibc"),
    ],
)
def test_an_older_system_gets_older_wheels_or_is_told_what_it_needs(monkeypatch, system, outcome):
    try:
        words = load(monkeypatch, *system)["choose_requirements"]()
    except SystemExit as stop:
        assert outcome in str(stop)
    else:
        assert any(word.startswith(outcome) for word in words)


def test_the_pythons_are_those_that_the_package_takes(monkeypatch):
    tool = load(monkeypatch, "Linux", "x86_64", "2.36")
    taken = SpecifierSet(tomllib.loads(tool["PROJECT"].read_text())["project"]["requires-python"])
    assert tuple(taken.filter(f"3.{minor}" for minor in range(30, 0, -1))) == tool["PYTHONS"]


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")
def test_a_suitable_python_is_found_or_else_one_is_named(monkeypatch, tmp_path):
    def put(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}")
        (tmp_path / name).chmod(0o755)

    put("python3", "echo 3.15 linux-x86_64")
    put("python3.14", "exit 127")  # as pyenv's stand-in for a version that is not chosen
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))
    for name in ("PATH", "HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    find = load(monkeypatch, "Linux", "x86_64", "2.36")["find_python"]
    with pytest.raises(SystemExit, match=r"python install 3\.14"):
        find()
    put("python3.12", "echo 3.12 linux-x86_64")
    assert find() == ["python3.12"]
