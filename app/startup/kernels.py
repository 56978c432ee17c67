"""The window's kernels: whether they came compiled, and compiling them. No Qt here."""

import sys
import sysconfig
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version

from app import assets
from app.pad.reading.warm_up import SAMPLE, warm_up
from app.tasks.process import report

BUILT_FOR = assets.ROOT / "recognizer" / "__kernels__" / "built-for"


def installation() -> str:
    """All that compiled kernels depend on. Finding it out does not import numba, which is slow."""
    sources = sorted(path.read_bytes() for path in (assets.ROOT / "recognizer").rglob("*.py"))
    code = sha256(b"".join(sources)).hexdigest()
    python = f"{sys.implementation.cache_tag} {sysconfig.get_platform()}"
    return f"{python} numba-{version('numba')} {code}"


def are_prebuilt() -> bool:
    with suppress(OSError, PackageNotFoundError):
        return BUILT_FOR.read_bytes() == installation().encode()
    return False


def compile_kernels() -> None:
    """Fill numba's cache with every kernel that the window uses."""
    from prototypes.pen import load_recognizer
    from recognizer.online.results import Lesson

    recognizer = load_recognizer()
    warm_up(recognizer)
    report(1, 2)  # reading can begin
    warm_up(recognizer.taught([Lesson(SAMPLE, "가")]))
