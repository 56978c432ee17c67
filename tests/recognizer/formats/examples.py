"""Small files of every format, and ways to compare what was read."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from hypothesis import strategies as st

from recognizer.errors import FileError
from recognizer.ink.model import Character, FreeLine, Grid, as_strokes
from recognizer.ink.read import read_ink

JSONL = """\
{"label": "가 똠", "cell_size": 10, "cells": [[[[1, 2], [3, 4.5]]], [], [[[5, 6, 70]]]]}
{"label": "나", "strokes": [[[0, 0], [0, 9], [4, 9]], [[6, 0], [6, 12]]]}
"""

INKML = """\
<?xml version="1.0" encoding="UTF-8"?>
<ink xmlns="http://www.w3.org/2003/InkML">
<definitions><context xml:id="c"><inkSource><traceFormat>
<channel name="X" units="cm"/><channel name="Y"/><channel name="T" units="s"/></traceFormat>
<channelProperty channel="X" name="resolution" value="10" units="1/cm"/></inkSource></context>
<brush xml:id="b"><brushProperty name="transparency" value="0"/></brush></definitions>
<trace xml:id="t" contextRef="#c" brushRef="#b" timeOffset="5">0 0 0,'0'9'1,"4"-9 *</trace>
<traceGroup><annotation type="truth">똠</annotation>
<traceView traceDataRef="#t" from="1" to="3"/><trace>6 0, 6 12</trace></traceGroup>
<traceGroup><annotation type="heullim-record">grid</annotation><traceGroup>
<annotation type="heullim-cell">0 0 9</annotation><trace>1 1, 2 #A</trace></traceGroup></traceGroup>
<trace xml:id="u">0 50, 0 59</trace><trace continuation="end" priorRef="#u">4 59</trace>
</ink>
"""

UNIPEN = """\
.VERSION 1.0
.COORD X Y T
.X_POINTS_PER_MM 50
.Y_POINTS_PER_MM 50
.HIERARCHY WORD CHARACTER
.SEGMENT WORD 0-2 OK "똠"
.SEGMENT CHARACTER 0:0-0:1,2 OK "x"
.PEN_DOWN
0 12 0
0 3 10
.PEN_UP
3 8 20
.PEN_DOWN
6 12 30
6 0 40
"""

XOURNAL = """\
<?xml version="1.0" standalone="no"?>
<xournal fileversion="4"><title>공책</title><page width="595" height="842"><layer>
<stroke tool="pen" color="#000000ff" width="1.4 0.8">10 10 10 19 14 19</stroke>
<stroke tool="highlighter" color="#ffff007f" width="8.5">8 15 20 15</stroke>
<stroke tool="eraser" color="#ffffffff" width="8.5">29 11 32 18</stroke>
<stroke tool="pen" color="#000000ff" width="1.4">16 10 16 22</stroke>
</layer></page><page width="595" height="842"><layer><stroke>1 1 5 9</stroke></layer></page>
</xournal>
"""

TEXTS = {"jsonl": JSONL, "inkml": INKML, "unipen": UNIPEN, "xournal": XOURNAL}


def zipped(content, name="content.xml", method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


FILES = {name: text.encode() for name, text in TEXTS.items()}
FILES |= {"gzip": gzip.compress(FILES["xournal"], mtime=0), "zip": zipped(XOURNAL)}


def read(content):
    return read_ink("잉크", io.BytesIO(content.encode() if isinstance(content, str) else content))


def salvage(content):
    """Return the records of a file with bad ones in it, and the places that are named."""
    errors, content = [], content.encode() if isinstance(content, str) else content
    records = read_ink("잉크", io.BytesIO(content), errors.append)
    return records, [error.cause.partition(":")[0] for error in errors]


def refusal(content):
    """Return the cause, which must come with the file's name."""
    with pytest.raises(FileError, match=r"^잉크: ") as caught:
        read(content)
    return caught.value.cause


def strokes_of(record):
    if isinstance(record, Grid):
        return [stroke for cell in record.cells for stroke in cell.strokes]
    return list(record.strokes)


def points(content):
    """Return the points of every stroke of a file, as lists."""
    return [stroke.tolist() for record in read(content) for stroke in strokes_of(record)]


def plain(records):
    """Return records as values that compare."""

    def lists(strokes):
        return [np.round(stroke, 6).tolist() for stroke in strokes]

    return [
        (record.label, [(cell.cell_size, lists(cell.strokes)) for cell in record.cells])
        if isinstance(record, Grid)
        else (record.label, lists(record.strokes))
        for record in records
    ]


def _strokes(least):
    number = st.integers(-9999, 9999).map(lambda n: n / 8)
    kinds = (st.lists(st.tuples(*[number] * n), min_size=1, max_size=3) for n in (2, 3))
    return st.lists(st.one_of(*kinds), min_size=least, max_size=2).map(as_strokes)


labels = st.none() | st.text("가힣 a<&\"'\\]>", min_size=1, max_size=6)
lines = st.builds(FreeLine, _strokes(1), labels)
grids = st.builds(
    lambda cells, size, label: Grid(tuple(Character(cell, size) for cell in cells), label),
    st.lists(_strokes(0), max_size=3),
    st.sampled_from([None, 1.0, 88.0]),
    labels,
)
