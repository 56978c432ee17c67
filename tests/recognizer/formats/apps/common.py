"""What the tests of every app's reader share."""

import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from PIL import Image

from recognizer.errors import FileError
from recognizer.formats.table import open_file
from recognizer.ink.model import Trace
from recognizer.sheet import Source
from tests.notes_pdf import pdf_of, saved
from tests.paper import FONT
from tests.scan_files import encoded

RED, BLUE, WHITE = [255, 0, 0], [0, 0, 255], [255, 255, 255]
LINE = [(100, 100), (200, 100)]
FLAG = encoded(Image.fromarray(np.uint8([[RED] * 20 + [BLUE] * 20] * 20)), "PNG")
"""Red on the left, and blue on the right."""

_place = st.integers(400, 4000).map(lambda eighths: eighths / 8)
strokes = st.lists(
    st.lists(st.tuples(_place, _place), min_size=1, max_size=5), min_size=1, max_size=4
)


def archive(members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as file:
        for name, content in members.items():
            file.writestr(zipfile.ZipInfo(name), content)
    return packed.getvalue()


def slides(*words):
    return saved(pdf_of(*(f"BT /F 12 Tf 20 110 Td ({word}) Tj ET" for word in words)))


def opened(content, path="notebook", on_error=None):
    return open_file(Source(Path(path), content), on_error=on_error, font=FONT)


def sheets(content, *options):
    with opened(content, *options) as file:
        return [file.sheet(number) for number in file.numbers]


def texts(content, *options):
    return [[line.text for line in sheet.layers.text] for sheet in sheets(content, *options)]


def traces(sheet):
    return [each for each in sheet.elements if isinstance(each, Trace)]


def ink(sheet, unit):
    """Return its strokes in a `unit` of so many points."""
    return [(each.points * 72 / sheet.dpi / unit).round(1).tolist() for each in traces(sheet)]


def has_ink(sheet, unit, expected):
    found = ink(sheet, unit)
    pairs = zip(found, expected, strict=True)
    return all(len(a) == len(b) and np.allclose(a, b, atol=0.06) for a, b in pairs)


def colours(sheet, unit, *places):
    pixels = (np.multiply(place, unit * sheet.dpi / 72).astype(int) for place in places)
    return [sheet.image[y, x].tolist() for x, y in pixels]


def reports(content, path="notebook"):
    sheets(content, path, (errors := []).append)
    return [error.cause for error in errors]


def refusal(content):
    with pytest.raises(FileError, match=r"^notebook: ") as caught:
        opened(content)
    return caught.value
