import numpy as np
import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.pdf.content import RUN, Content
from recognizer.pdf.flattening import flatten

ARITY = {"m": 2, "l": 2, "c": 6, "v": 4, "y": 4, "h": 0, "re": 4}
PIECES = [
    *(f"{'1.5 -.25 +3 4. 0 17'.rsplit(' ', 6 - n)[0] * (n > 0)} {op}" for op, n in ARITY.items()),
    *("1 m", "/N 1 2 l", "1 2 3 4 r", "1 2 3 4 rg", "S", "q", "1 0 0 1 2 3 cm", "[1 2]0 d"),
    *(r"(1 2 m \) (3 4 l) 5 6 l)Tj", "% 1 2 m (\n", "/m <</h <68>>>BDC"),
    "BI /W 9 /H 1 /BPC 8 /CS /G ID ( 1 2 m \xff EI",
]


def form(pdf, text):
    return pdf.make_stream(text.encode("latin-1"))


@given(st.lists(st.sampled_from(PIECES), max_size=12), st.sampled_from([" ", "\r\n"]))
def test_it_reads_and_writes_what_pikepdf_does(pieces, space):
    def plain(stream):
        return pikepdf.unparse_content_stream(pikepdf.parse_content_stream(stream))

    with pikepdf.new() as pdf:
        stream = form(pdf, space.join(pieces))
        content = Content(stream)
        assert plain(pdf.make_stream(content.unparse(0))) == plain(stream)
        wanted = [
            each
            for each in pikepdf.parse_content_stream(stream)
            if ARITY.get(str(each.operator)) == len(each.operands)
        ]
        runs = sum(str(each.operator) == RUN for each in content.instructions)
        assert bool(runs) == bool(wanted)
        if runs:
            operators, operands = content.construction(0, runs - 1)
            assert operators.tobytes().decode() == "".join(str(e.operator)[0] for e in wanted)
            assert operands.tolist() == [float(x) for each in wanted for x in each.operands]


@pytest.mark.parametrize(
    ("text", "knots", "is_curved"),
    [
        ("0 0 m 4 0 l 4 0 m 4 4 l", [[(0, 0), (4, 0), (4, 4)]], False),
        ("0 0 m 4 0 l h 5 5 l", [[(0, 0), (4, 0), (0, 0)], [(0, 0), (5, 5)]], False),
        ("1 1 2 3 re", [[(1, 1), (3, 1), (3, 4), (1, 4), (1, 1)]], False),
        ("0 0 m 0 8 8 8 8 0 c 9 9 7 7 v 1 1 2 2 y", [[(0, 0), (8, 0), (7, 7), (2, 2)]], True),
        ("4 4 l 1 1 m h", [[(1, 1), (1, 1)]], False),
        ("0 0 m 9999999999 0 l", [], False),
    ],
)
def test_paths_are_flattened_through_their_knots(text, knots, is_curved):
    with pikepdf.new() as pdf:
        path = Content(form(pdf, text)).construction(0, 0)
    subpaths, curved = flatten(path, pikepdf.Matrix(2, 0, 0, 2, 1, 0))
    assert curved == is_curved
    for points, wanted in zip(subpaths, knots, strict=True):
        assert np.allclose(points[::4], 2 * np.array(wanted) + (1, 0))
