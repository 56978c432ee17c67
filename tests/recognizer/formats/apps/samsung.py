"""Small notes of Samsung Notes."""

from struct import pack

import numpy as np

from tests.recognizer.formats.apps.common import FLAG, LINE, archive, slides

UNIT = 600 / 1080
PENS = ["InkPen", "FountainPen", "Marker4", "StraightHighlighter"]
HASH = bytes(32)


def sized(content):
    return pack("<I", len(content)) + content


def string(text, size="H"):
    units = text.encode("utf-16-le")
    return pack(f"<{size}", len(units) // 2) + units


def record(before, fixed=b"", fields=None, properties=0):
    """`before` is how many bytes will precede it, from which its offset counts."""
    fields = dict(sorted((fields or {}).items()))
    masks = pack("<BIBI", 4, properties, 4, sum(1 << bit for bit in fields))
    return pack("<I", before + 14 + len(fixed)) + masks + fixed + b"".join(fields.values())


def frame(kind, *parts, **named):
    body = record(6, *parts, **named)
    return pack("<IH", 6 + len(body), kind) + body


def base(box=(0, 0, 0, 0), visible=True, degrees=None):
    fields = {} if degrees is None else {0: pack("<f", degrees)}
    return frame(0, pack("<IH2sq4d5x", 4000, 2, b"id", 0, *box), fields, 8 * visible)


def thing(kind, frames, *children):
    return pack("<BH", kind, len(children)) + sized(frames + HASH) + b"".join(children)


def _steps(values, fraction):
    steps = np.rint(np.diff(values, axis=0) * 2**fraction).astype(int)
    return (abs(steps) | (steps < 0) << 15).astype("<u2").tobytes()


def stroke(points=LINE, pen=0, argb=0xFF000000, size=4, packed=True, flags=0, tool=2, **options):
    count, fields = len(points), options.pop("fields", {})
    pressures = np.linspace(0.5, 0.625, count)
    if packed:
        channel = pack("<f", 0.5) + _steps(pressures, 12)
        places = pack("<2d", *points[0]) + _steps(points, 5)
    else:
        channel, places = pressures.astype("<f4").tobytes(), np.array(points, "<f8").tobytes()
    fixed = pack("<H", count) + places + channel * (4 if flags & 4 else 2) + pack("<H", tool)
    fields = {1: bytes(4), 2: pack("<I", argb), 3: pack("<f", size), 7: pack("<I", pen), **fields}
    return thing(1, base(**options) + frame(1, fixed, fields, flags | packed))


def rich_text(text, size=12, page_starts=(0,), objects=()):
    span = pack("<H4If4x", 24, 3, 0, len(text), 1, size)
    sections = b"".join(pack("<2i", start, 0) for start in page_starts)
    spans = (sized(pack("<2I", len(x), kind) + x + pack("<I8x", at)) for at, kind, x in objects)
    content = (
        string(text, "I") + pack("<I", 1) + span + pack("<I4fxH", 0, 0, 0, 0, 0, len(page_starts))
    )
    return sized(content + sections + pack("<QI", 1, len(objects)) + b"".join(spans))


def shaped(kind, box, fields, own=None, path=b"", outline=None, **options):
    shape = frame(7, pack("<I4df", 4, *box, 0) + sized(path), fields)
    last = b"" if kind == 7 else frame(kind, fields=own)
    return base(box, **options) + frame(6, fields=outline) + shape + last


def text_frames(text, box=(100, 300, 900, 400), **options):
    return shaped(2, box, {0: rich_text(text, **options)})


def picture_frames(box, uncropped=None, **options):
    own = uncropped and {1: bytes(16), 17: pack("<4d", *uncropped)}
    return shaped(3, box, {5: pack("<IBxI", 5, 2, 7)}, own, **options)


def table_frames(*rows):
    def cell(text, x, y):
        box = 100 + 300 * x, 5000 + 80 * y, 400 + 300 * x, 5080 + 80 * y
        return sized(record(0, pack("<16x4dx", *box) + sized(text_frames(text))))

    written = (
        sized(
            record(0, pack("<8xI", len(row)) + b"".join(cell(t, x, y) for x, t in enumerate(row)))
        )
        for y, row in enumerate(rows)
    )
    own = {2: pack("<I2f", 2, 300, 300), 3: pack("<I", len(rows)) + b"".join(written)}
    return shaped(22, (100, 5000, 700, 5000 + 80 * len(rows)), {}, own)


def layer(*things, hidden=False):
    header = record(4, properties=hidden)
    return pack("<I", 4 + len(header)) + header + pack("<I", len(things)) + b"".join(things) + HASH


def page(*layers, height=1527, fields=None, pdf=(), version=4000):
    placed = b"".join(pack("<2I4i", 9, index, 0, top, 1080, top + 720) for index, top in pdf)
    fields = {0: bytes(32), 8: pack("<H", len(pdf)) + placed, **(fields or {})}
    fixed = pack("<5I", 0, 1080, height, 0, 0) + string("id") + pack("<q2I", 0, version, 4000)
    header = record(4, fixed, fields)
    return pack("<I", 4 + len(header)) + header + pack("<2H", len(layers), 0) + b"".join(layers)


def members(*pages, body=None, version=4000):
    names = [f"{len(pages) - index}" for index in range(len(pages))]
    pens = b"".join(pack("<I", key) + string(f"com.pen.{pen}") for key, pen in enumerate(PENS))
    fixed = pack("<I", version) + string("") + bytes(40) + sized(text_frames("title"))
    fields = {7: bytes(4), 9: bytes(12), 10: sized(pack("<H", len(PENS)) + pens)}
    media = sized(pack("<I", 7) + string("a.png")) + sized(pack("<I", 9) + string("b.pdf"))
    return {
        **dict(sorted(zip((f"{name}.page" for name in names), pages, strict=True))),
        "note.note": record(0, fixed + sized(body or text_frames("")), fields),
        "pageIdInfo.dat": HASH + pack("<H", len(pages)) + b"".join(string(n) + HASH for n in names),
        "media/mediaInfo.dat": pack("<IH", 5400, 2) + media,
        "media/a.png": FLAG,
        "media/b.pdf": slides("one", "two", "three"),
    }


def note(*pages, **options):
    return archive(members(*pages, **options))


def shape(argb=0xFF0000FF):
    """A filled triangle with a red outline, one of whose sides is a curve."""
    path = pack("<IB2dB2dB4dB", 4, 1, 100, 600, 2, 300, 600, 3, 300, 700, 200, 800, 6)
    outline = {2: sized(pack("<3BI", 1, 0, 0, 0xFFFF0000)), 3: sized(pack("<f8x", 10))}
    fill = {5: pack("<IB2BI", 6, 1, 1, 0, argb)}
    return thing(7, shaped(7, (100, 600, 300, 800), fill, path=path, outline=outline))


def everything():
    first = layer(
        stroke(pen=1, flags=4),
        stroke(pen=2, argb=0x80FFFF00, size=30, packed=False),
        shape(),
        thing(3, picture_frames((500, 500, 700, 600), (500, 500, 900, 600), degrees=90)),
        thing(2, text_frames("private")),
    )
    body = text_frames("\n본문", page_starts=(0, 1), objects=[(1, 22, table_frames(["가", "나"]))])
    pages = page(first, fields={9: pack("<I", 5)}), page(layer(stroke()), pdf=[(2, 0)])
    return members(*pages, body=body)
