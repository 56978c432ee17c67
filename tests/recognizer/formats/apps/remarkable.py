"""Small pages and notebooks of reMarkable."""

import json
from struct import pack

from tests.recognizer.formats.apps.common import FLAG, LINE, slides

UNIT = 72 / 226
MIDDLE = 702
NONE, ROOT, LAYER = (0, 0), (0, 1), (0, 11)
KEY = bytes(range(16))


def count(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + count(number >> 7)


def sized(index, *parts):
    return count(index << 4 | 12) + pack("<I", len(b"".join(parts))) + b"".join(parts)


def value(index, layout, number):
    return count(index << 4 | len(packed := pack(f"<{layout}", number))) + packed


def ids(first, *keys):
    tagged = enumerate(keys, first)
    return b"".join(count(at << 4 | 15) + bytes([key[0]]) + count(key[1]) for at, key in tagged)


def string(index, text):
    return sized(index, count(len(text.encode())), b"\1", text.encode())


def latest(index, content):
    return sized(index, ids(1, NONE), content)


def block(kind, *parts, version=1):
    return pack("<I4B", len(b"".join(parts)), 0, version, version, kind) + b"".join(parts)


def item(kind, key, content, parent=LAYER, left=NONE, right=NONE, version=1):
    """With no content, it is deleted."""
    held = sized(6, b"\3", content) if content else b""
    return block(
        kind, ids(1, parent, key, left, right), value(5, "I", not content), held, version=version
    )


def group(key=LAYER, parent=ROOT, visible=True, anchor=None):
    anchored = latest(7, ids(2, anchor)) + latest(10, value(2, "f", 50)) if anchor else b""
    node = block(2, ids(1, key), latest(3, value(2, "B", visible)), anchored)
    return node + item(4, (9, key[1]), ids(2, key), parent)


def line(key, points=LINE, pen=17, colour=0, width=2, argb=None, version=2, **place):
    rows = (
        pack("<2f2xH2x", x - MIDDLE, y, 4 * width)
        if version > 1
        else pack("<2f8xf4x", x - MIDDLE, y, width)
        for x, y in points
    )
    content = value(1, "I", pen) + value(2, "I", colour) + value(3, "d", 1) + sized(5, *rows)
    return item(5, key, content + (value(8, "I", argb) if argb else b""), version=version, **place)


def text(*runs, heading=NONE):
    """A run is its id, its left neighbour, and its text or how much of it is deleted."""
    written = (
        sized(
            0,
            ids(2, key, left, NONE),
            value(5, "I", 0) + string(6, run) if isinstance(run, str) else value(5, "I", run),
        )
        for key, left, run in runs
    )
    style = bytes([1, *heading]) + ids(1, NONE) + sized(2, b"\x11\2")
    content = sized(1, sized(1, count(len(runs)), *written)), sized(2, sized(1, style))
    return block(
        7, ids(1, NONE), sized(2, *content), sized(3, pack("<2d", -468, 234)), value(4, "f", 936)
    )


def picture(key):
    files = block(14, sized(1, b"\1", sized(0, KEY, latest(1, string(2, "a.png")))), version=3)
    corners = pack("<16f", 0, 500, 0, 0, 200, 500, 1, 0, 200, 600, 1, 1, 0, 600, 0, 1)
    return files + item(15, key, latest(1, sized(2, KEY)) + sized(3, b"\x10", corners), version=2)


def highlight(key):
    return item(3, key, value(4, "I", 3) + sized(6, b"\1", pack("<4d", 0, 300, 200, 40)))


def page(*blocks, version=6):
    return (
        f"reMarkable .lines file, version={version}".ljust(43).encode() + group() + b"".join(blocks)
    )


def listed(name, idx, **values):
    return {"id": name, **{key: {"value": each} for key, each in {"idx": idx, **values}.items()}}


def members(content, **pages):
    found = {f"/id/{name}.rm": each for name, each in pages.items()}
    found |= {"/id.pdf": slides("one", "two", "three"), "/id/a/a.png": FLAG}
    return found | {"/id.content": json.dumps(content).encode()}


def everything():
    typed = text(((1, 1), NONE, "private"), ((1, 8), (1, 7), 3))
    anchored = group((0, 20), LAYER, anchor=(1, 2)) + line((1, 31), parent=(0, 20), version=1)
    first = page(typed, line((1, 30)), anchored, picture((1, 32)), highlight((1, 33)))
    pages = [listed("a", "ba", template="P Dots S"), listed("b", "bb", redir=2)]
    second = page(line((1, 30), [(MIDDLE, 900), (MIDDLE + 9, 950)]))
    return members({"formatVersion": 2, "cPages": {"pages": pages}}, a=first, b=second)
