import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.formats.inkml.writer import format_inkml
from recognizer.ink.model import FreeLine, as_strokes
from tests.recognizer.formats.examples import INKML, grids, lines, plain, points, read, refusal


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


MARKER = '<brush xml:id="m"><brushProperty name="rasterOp" value="maskPen"/></brush>'
SWAPPED = layout('"Y"', '"X"')


def affine(rows):
    mapping = f'<mapping type="affine"><affine>{rows}</affine></mapping>'
    return f'<canvasTransform xml:id="t">{mapping}</canvasTransform>'


@pytest.mark.parametrize(
    ("setting", "reset"),
    [
        (MARKER, 'brushRef="#DefaultBrush"'),
        (MARKER, 'brushRef="#pen"'),
        (SWAPPED, 'traceFormatRef="#DefaultTraceFormat"'),
        (MARKER + SWAPPED + affine("2 0 0, 0 2 0"), 'contextRef="#DefaultContext"'),
        (MARKER + SWAPPED + affine("2 0 0, 0 2 0"), 'contextRef="#plain"'),
    ],
)
@pytest.mark.parametrize("use", ["<context {}/><trace>1 2</trace>", "<trace {}>1 2</trace>"])
def test_a_setting_can_be_taken_back(setting, reset, use):
    pen = (
        '<brush xml:id="pen" brushRef="#m"><brushProperty name="rasterOp" value="copyPen"/></brush>'
    )
    definitions = f'<definitions>{MARKER}{pen}<context xml:id="plain"/></definitions>'
    assert points(ink(definitions, f"<context>{setting}</context>", use.format(reset))) == [
        [[1, 2]]
    ]


def test_a_streamed_context_is_named_with_all_that_it_inherited():
    contexts = f'<context>{SWAPPED}</context><context xml:id="a"/>'
    contexts += '<context contextRef="#DefaultContext"/>'
    assert points(ink(contexts, '<trace contextRef="#a">1 2</trace>')) == [[[2, 1]]]


@pytest.mark.parametrize(
    ("channels", "rows", "expected"),
    [
        ("X Y", "1 0 0, 0 -1 100,", [1, 98]),
        ("X Y", "0 -1 5, 1 0 0, 0 0 1", [3, 1]),
        ("X Y T", "2 0 0 1, 0 3 0 1, 0 0 1 0", [3, 7, 3]),
    ],
)
def test_the_canvas_transform_places_the_ink(channels, rows, expected):
    defined = layout(*(f'"{name}"' for name in channels.split()))
    for context in (
        f"<context>{defined}{affine(rows)}</context>",
        f'<definitions>{affine(rows)}</definitions>{defined}<context canvasTransformRef="#t"/>',
    ):
        assert points(ink(context, "<trace>1 2 3</trace>")) == [[expected]]


def group(label, *members):
    return (
        f'<traceGroup><annotation type="truth">{label}</annotation>{"".join(members)}</traceGroup>'
    )


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        ('"#all" from="3" to="3"', [[4, 5], [6, 7]]),
        ('"#all" to="2"', [[1, 2, 3]]),
        ('"#all" from="1:2" to="3:2:1"', [[2, 3], [4, 5], [6]]),
        ('"#all" from="3:2"', [[6, 7], [8]]),
        ('"#tail" from="1" to="1:1:1"', [[4]]),
    ],
)
def test_a_view_selects_members_and_points(view, expected):
    traces = """<traceGroup xml:id="all"><trace>1 0, 2 0, 3 0</trace><trace type="penUp">0 0</trace>
        <traceGroup><trace>4 0, 5 0</trace><trace>6 0, 7 0</trace></traceGroup><trace>8 0</trace>
        </traceGroup><traceView xml:id="tail" traceDataRef="#all" from="3"/>"""
    viewer = group("가", f"<traceView traceDataRef={view}/>")
    found = points(ink(f"<definitions>{traces}</definitions>", viewer))
    assert [[x for x, _ in stroke] for stroke in found] == expected


LEFT, RIGHT, BELOW = (
    f"<trace>{x} {y}, {x + 9} {y + 9}</trace>" for x, y in ((0, 0), (12, 0), (0, 40))
)
SYLLABLES = group("한", LEFT) + group("글", RIGHT)


@pytest.mark.parametrize(
    ("page", "body", "expected"),
    [
        ("", group("Segmentation", SYLLABLES), ["한", "글"]),
        ("", group("Segmentation", group("a", LEFT), group("b", RIGHT)), ["a", "b"]),
        ("", group("한글", SYLLABLES), ["한글"]),
        ("", group("가", group("ㄱ", LEFT), group("ㅏ", RIGHT)), ["가"]),
        ("", group("한글\n말", group("한글", SYLLABLES), group("말", BELOW)), ["한글", "말"]),
        ("한글", group("Segmentation", SYLLABLES), ["한글"]),
        ("한글 말", group("한글", SYLLABLES) + group("말", BELOW), ["한글", "말"]),
        ("Sample 7", SYLLABLES, ["한", "글"]),
    ],
)
def test_of_nested_labels_the_outermost_that_is_a_line_of_text_counts(page, body, expected):
    records = read(ink(f'<annotation type="truth">{page}</annotation>', body))
    assert [record.label for record in records] == expected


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
        ('<trace id="a">1 2</trace><traceView traceDataRef="#a" to="x"/>', "not valid"),
        (f"<context>{affine('1 0, 0 1')}</context>", "affine"),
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


def test_white_space_may_stand_before_a_mark():
    assert points(ink("<trace>10 20, '1 '2,\n \"1 \"-1</trace>")) == [
        [[10, 20], [11, 22], [13, 23]]
    ]


@pytest.mark.parametrize("start", ["12 24", "'1'2"])
def test_a_continuation_begins_with_explicit_values_unless_it_marks_them(start):
    first = """<trace xml:id="a" continuation="begin">10 20,'1'2</trace>"""
    second = f"""<trace continuation="end" priorRef="#a">{start},'3'3</trace>"""
    assert points(ink(first, second)) == [[[10, 20], [11, 22], [12, 24], [15, 27]]]
