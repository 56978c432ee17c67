"""Imports go one way and in no circle, and the recognizer is handed its knowledge."""

import ast
import re
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RUNTIME = ROOT / "recognizer" / "onnx_runtime.py"
TELEMETRY_OFF = 'os.environ["ORT_DISABLE_TELEMETRY"] = "1"'
QT = {"PySide6", "pyqtgraph", "shiboken6"}
NETWORK = {"socket", "ssl", "http", "ftplib", "requests", "urllib.request", "PySide6.QtNetwork"}
NETWORK |= {"jeepney"}
# The desktop is reached through Unix sockets, by these alone. Tests below hold them to that.
BACKENDS = ROOT / "app" / "send" / "backends"
LOCAL = {BACKENDS / "dbus.py": {"jeepney"}, BACKENDS / "compositor.py": {"socket"}}
# The public API fixes where these stand, above the formats or below the sheet. Each counts as an
# entry of `recognizer` itself, and can be in no circle there.
APART = {"recognizer.ink.read", "recognizer.scan.load", "recognizer.scan.results"}
FORBIDDEN = {
    "app": {"tests", "torch"},
    "prototypes": {"app", "tests", *QT},
    "recognizer": {"app", "prototypes", "tests", "torch", "platformdirs", "importlib", *QT},
}


def imports(source):
    """Every module that the source names, and every package above each."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would hide from this test"
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    names.discard("socket.socketpair")  # both ends stay inside the process
    return {name.rsplit(".", cut)[0] for name in names for cut in range(name.count(".") + 1)}


def sources(package):
    found = {path: path.read_text("utf-8") for path in (ROOT / package).rglob("*.py")}
    assert found
    return found


def test_imports_are_seen_wherever_they_stand():
    assert imports("def f():\n from a.b import c") == {"a", "a.b", "a.b.c"}


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_go_one_way_and_none_reaches_the_network(package):
    wrong = FORBIDDEN[package] | NETWORK
    offenders = {path: imports(source) & wrong for path, source in sources(package).items()}
    allowed = LOCAL if package == "app" else {}
    assert {path: names for path, names in offenders.items() if names} == allowed


def test_the_only_socket_that_we_open_is_a_unix_socket():
    source = (BACKENDS / "compositor.py").read_text("utf-8")
    assert {name for name in imports(source) if name.startswith("socket")} == {"socket"}
    uses = re.findall(r"\bsocket\.\w+(?:\(socket.\w+\))?", source)
    assert uses == ["socket.socket(socket.AF_UNIX)", "socket.send_fds", "socket.recv_fds"]


def test_d_bus_refuses_an_address_on_the_network(monkeypatch):
    from app.send.backends import dbus

    pytest.importorskip("jeepney.io.blocking")
    monkeypatch.setattr("socket.socket", lambda *_, **__: pytest.fail("a socket was opened"))
    with pytest.raises(dbus.BusError, match="tcp"), dbus.connect("tcp:host=localhost,port=1"):
        pass


def circle(modules):
    """A circle among the entries of any one folder, from `{dotted path: source}`; or None."""
    needs = {}
    for module, source in modules.items():
        named = imports(source)
        # A package counts as its __init__ only where a name is taken from it.
        taken = {name.rpartition(".")[0] for name in named if not is_part(name, modules)}
        for other in (named | {f"{name}.__init__" for name in taken}) & modules.keys():
            for ours, theirs in zip(lineage(module), lineage(other), strict=False):
                if ours != theirs:
                    needs.setdefault(ours, set()).add(theirs)
                    break
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return None


def is_part(name, modules):
    return name in modules or f"{name}.__init__" in modules


def lineage(module):
    if module in APART:
        return ["recognizer", module]
    return accumulate(module.split("."), "{}.{}".format)


@pytest.mark.parametrize(
    "modules",
    [
        {"p.a.x": "import p.a.y", "p.a.y": "def f():\n from p.a import x"},
        {"p.q.a.x": "from p.q.b.x import f", "p.q.b.x": "", "p.q.b.y": "import p.q.a.x"},
        {"p.__init__": "from p.x import f", "p.x": "if TYPE_CHECKING:\n from p import T"},
    ],
)
def test_circles_are_seen_between_modules_and_between_folders(modules):
    assert circle(modules)


@pytest.mark.parametrize("package", FORBIDDEN)
def test_no_modules_or_folders_import_each_other(package):
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): source
        for path, source in sources(package).items()
    }
    assert circle(modules) is None


def test_onnx_runtime_is_imported_only_once_its_telemetry_is_off():
    """That covers the window and every child process too."""
    everything = sources("app") | sources("prototypes") | sources("recognizer")
    importers = [path for path, source in everything.items() if "onnxruntime" in imports(source)]
    assert importers == [RUNTIME]
    source = everything[RUNTIME]
    assert source.index(TELEMETRY_OFF) < source.index("import onnxruntime")


def test_the_recognizer_never_looks_for_its_knowledge():
    """It writes one variable of the environment, and reads none."""
    seekers = [
        path
        for path, source in sources("recognizer").items()
        for sign in ("__file__", "os.environ", "getenv", "Path.home")
        if sign in source.replace(TELEMETRY_OFF, "")
    ]
    assert seekers == []


def test_the_window_opens_without_the_libraries_that_are_slow_to_import():
    script = "import sys, app.startup.launch, app.startup.session; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert {"numba", "onnxruntime", "cv2", "pyqtgraph", "pypdfium2"} & set(loaded) == set()
