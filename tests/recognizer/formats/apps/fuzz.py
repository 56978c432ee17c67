"""Damaged notebooks, opened under a cap on memory: `python -m` this, with a number of rounds.

It prints each outcome that is neither a notebook nor a clear refusal.
"""

import random
import re
import sys
import warnings
from contextlib import suppress

from recognizer.errors import ErrorKind, FileError
from tests.recognizer.formats.apps import excalidraw, remarkable, rnote, samsung
from tests.recognizer.formats.apps.common import archive, opened

EXAMPLES = {
    "Samsung Notes": samsung.everything(),
    "reMarkable": remarkable.everything(),
    "Rnote": rnote.everything(),
    "Excalidraw": excalidraw.everything(),
}
"""Each has two pages, with "private" typed on the first. An archive is given as its members."""

_CAP = 2 << 30
_BYTES = b"\0", b"\xff", b"\xff\xff\xff\x7f", b"\0\0\xc0\x7f", b"\0\0\0\0", b"\xff" * 8
_VALUES = (
    b"0",
    b"-1",
    b"1e308",
    b"1e-300",
    b"99999999999",
    b"null",
    b"[]",
    b"{}",
    b'""',
    b'"\\ud800"',
)


def whole(example):
    return archive(example) if isinstance(example, dict) else example


def damage(content, chance):
    if isinstance(content, dict):
        name = chance.choice([each for each in content if not each.endswith((".png", ".pdf"))])
        return content | {name: damage(content[name], chance)}
    values = [*re.finditer(rb'-?[\d.]+|"[^"]*"(?!:)|\[[^][]*\]', content)]
    if content.startswith(b"{") and values:
        start, stop = chance.choice(values).span()
        return content[:start] + chance.choice(_VALUES) + content[stop:]
    at, new = chance.randint(0, len(content)), chance.choice([*_BYTES, *[chance.randbytes(1)] * 6])
    return content[:at] if chance.random() < 0.05 else content[:at] + new + content[at + len(new) :]


def try_out(content, is_drawn):
    errors = []
    try:
        with opened(content, on_error=errors.append) as file:
            list(file.records())
            if is_drawn:
                with opened(file.packed()) as packed:
                    assert len(packed) == len(file) and packed.sheet(1, False).size
    except FileError as error:
        errors.append(error)
    return [each for each in errors if each.kind in (ErrorKind.INTERNAL, ErrorKind.OUT_OF_MEMORY)]


def main(rounds):
    with suppress(ImportError, ValueError):  # Windows and macOS have no such cap
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_CAP, _CAP))
    warnings.simplefilter("error", RuntimeWarning)
    for name, example in EXAMPLES.items():
        for seed in range(rounds):
            chance, content = random.Random(seed), example
            for _ in range(chance.randint(1, 3)):
                content = damage(content, chance)
            for error in try_out(whole(content), seed % 25 == 0):
                print(name, seed, error)


if __name__ == "__main__":
    main(int(sys.argv[1]))
