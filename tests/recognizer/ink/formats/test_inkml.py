import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.ink.formats.inkml_writer import format_inkml
from recognizer.ink.model import FreeLine, as_strokes
from tests.recognizer.ink.examples import INKML, grids, lines, plain, points, read, refusal


def ink(*elements):
    return f'<ink xmlns="http://www.w3.org/2003/InkML">{"".join(elements)}</ink>'


def layout(*channels):
    return f"<traceFormat>{''.join(f'<channel name={c}/>' for c in channels)}</traceFormat>"


def test_labelled_groups_are_records_and_the_rest_is_a_page():
    assert plain(read(INKML)) == [
        ("똠", [[[0, 0, 5], [0, 9, 1005], [4, 9, 2005]], [[6, 0], [6, 12]]]),
        (None, [(9, [[[1, 1], [2, 10]]])]),
        (None, [[[0, 50], [0, 59], [4, 59]]]),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2561 1,'-29'35,\"2\"2,-25 42", [[2561, 1], [2532, 36], [2505, 73], [2453, 152]]),
        ("0 0,'1 5,1 6,!9 7", [[0, 0], [1, 5], [2, 6], [9, 7]]),
        ("1-2,3.5-.5", [[1, -2], [3.5, -0.5]]),
        ("0 7,'2 *,* *", [[0, 7], [2, 7], [4, 7]]),
        ("\n1 2 99 T,\n\t3 4 98 F,\n", [[1, 2], [3, 4]]),
    ],
    ids=["differences", "a mark for each channel", "minus", "unchanged", "more columns"],
)
def test_the_values_of_a_trace(text, expected):
    assert points(ink(f"<trace>{text}</trace>")) == [expected]


@pytest.mark.parametrize(
    ("channels", "expected"),
    [
        ("X Y T", [1, 2, 3]),
        ("X Y F", [1, 2]),
        ("X Y OA", [1, 2]),
        ("T Y X", [3, 2, 1]),
    ],
)
@pytest.mark.parametrize(
    "document",
    [
        "{}<trace>1 2 3</trace>",
        "<context>{}</context><trace>1 2 3</trace>",
        '<definitions><context xml:id="a"><inkSource>{}</inkSource></context>'
        '<context xml:id="b" contextRef="#a"/></definitions>'
        '<traceGroup contextRef="#b"><trace>1 2 3</trace></traceGroup>',
    ],
    ids=["plain", "in a context", "by reference"],
)
def test_columns_follow_the_trace_format(document, channels, expected):
    defined = layout(*(f'"{name}"' for name in channels.split()))
    assert points(ink(document.format(defined))) == [[expected]]


def test_x_and_y_may_differ_in_resolution():
    resolutions = (
        '<channelProperty channel="X" name="resolution" value="1000" units="1/cm"/>'
        '<channelProperty channel="Y" name="resolution" value="250" units="1/cm"/>'
    )
    source = "<inkSource>" + layout('"X"', '"Y"') + f"{resolutions}</inkSource>"
    assert points(ink(f"<context>{source}</context><trace>400 100</trace>")) == [[[4, 4]]]


def test_an_axis_may_point_the_other_way():
    upward = layout('"X"', '"Y" orientation="-ve"')
    assert points(ink(upward, "<trace>1 2</trace>")) == [[[1, -2]]]


def test_hover_and_highlighter_are_no_writing():
    marker = '<brush xml:id="m"><brushProperty name="rasterOp" value="maskPen"/></brush>'
    traces = '<trace type="penUp">1 1</trace><trace brushRef="#m">2 2</trace><trace>3 3</trace>'
    assert points(ink(f"<definitions>{marker}</definitions>", traces)) == [[[3, 3]]]


def test_the_label_of_a_page_is_shared_among_its_lines():
    traces = "<trace>0 0, 9 9</trace><trace>0 40, 9 49</trace>"
    records = read(ink('<annotation type="truth">\n 가\n 나\n</annotation>', traces))
    assert [record.label for record in records] == ["가", "나"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<trace>1 NaN</trace>", "where a number should be"),
        ("<trace>1 1e999</trace>", "out of range"),
        ("<trace>1 ?</trace>", "missing a number"),
        ("<trace>1 2, 3</trace>", "fewer values"),
        ('<trace contextRef="#gone">1 2</trace>', "does not define"),
        ('<context xml:id="a" contextRef="#a"/>', "references in a row"),
        ('<traceView xml:id="a" traceDataRef="#a"/>', "references in a row"),
        (layout('"F"'), "no X and Y"),
    ],
)
def test_bad_ink_is_refused(body, cause):
    assert cause in refusal(ink(body))


@given(st.lists(grids, max_size=3), lines)
def test_what_is_written_reads_back(some_grids, line):
    assert plain(read(format_inkml([line]))) == plain([line])
    assert plain(read(format_inkml(some_grids))) == plain(some_grids)


def test_lines_are_not_written_on_top_of_each_other():
    line = FreeLine(as_strokes([[(0, 0), (5, 10)]]), "\0")
    assert points(format_inkml([line, line])) == [[[0, 0], [5, 10]], [[0, 10], [5, 20]]]


def test_a_cell_cannot_move_its_points_out_of_range():
    cell = '<annotation type="heullim-cell">1e300 0 1</annotation><trace>1 2</trace>'
    grid = f'<annotation type="heullim-record">grid</annotation><traceGroup>{cell}</traceGroup>'
    assert "out of range" in refusal(f"<ink><traceGroup>{grid}</traceGroup></ink>")
