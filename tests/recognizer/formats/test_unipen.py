import pytest

from tests.recognizer.formats.examples import UNIPEN, plain, points, read, refusal

THREE = ".PEN_DOWN\n0 0\n1 0\n2 0\n.PEN_UP\n9 9\n.PEN_DOWN\n3 0\n4 0\n.PEN_DOWN\n5 0\n"


def xs(text):
    return [[point[0] for point in stroke] for stroke in points(text)]


def test_a_word_is_a_record_and_y_points_up():
    assert plain(read(UNIPEN)) == [("똠", [[[0, -12, 0], [0, -3, 10]], [[6, -12, 30], [6, 0, 40]]])]


@pytest.mark.parametrize(
    ("ranges", "expected"),
    [
        ("2-3", [[3, 4], [5]]),
        ("0,3", [[0, 1, 2], [5]]),
        ("0:1-2:0", [[1, 2], [3]]),
        ("?", [[0, 1, 2], [3, 4], [5]]),
    ],
)
def test_ranges_count_pen_up_components(ranges, expected):
    assert xs(f'.SEGMENT WORD {ranges} OK "a"\n{THREE}') == expected


def test_empty_components_are_not_counted():
    assert xs(".SEGMENT WORD 1\n.PEN_DOWN\n1 0\n.PEN_UP\n.PEN_DOWN\n2 0\n") == [[2]]


def test_each_set_counts_from_zero():
    text = "".join(f".START_SET\n.SEGMENT WORD 0\n.PEN_DOWN\n{x} 0\n" for x in (1, 2))
    assert xs(text) == [[1], [2]]


def test_columns_and_resolutions_are_followed():
    header = ".COORD P Y X\n.X_POINTS_PER_INCH 200\n.Y_POINTS_PER_INCH 100\n"
    assert points(f"{header}.PEN_DOWN\n255 3 8") == [[[8, -6]]]


def test_labels_have_escapes_and_comments_may_be_latin_1():
    text = '.COMMENT Universität \n.SEGMENT WORD 0 OK "\\"a\\\\"\n' + THREE
    assert read(text.encode("latin-1"))[0].label == '"a\\'


def test_without_segments_the_ink_is_a_page():
    assert xs(".PEN_DOWN\n1 0\n1 9\n.PEN_DOWN\n2 50\n2 59\n") == [[2, 2], [1, 1]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f".SEGMENT WORD 0-4\n{THREE}", "cut short"),
        (f".SEGMENT WORD 1-x\n{THREE}", "not valid"),
        (".COORD X Y\n.PEN_DOWN\n1 2\n3", "line 2: each point needs 2 numbers"),
        (".PEN_DOWN\n1 2\n3 four\n5 6", "each point needs 2 numbers"),
        (".PEN_DOWN\n1 nan", "NaN"),
        (".COORD X T\n.PEN_DOWN\n1 2", "must name X and Y"),
    ],
)
def test_bad_ink_is_refused(text, cause):
    assert cause in refusal(text)


def test_points_that_share_a_line_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr("recognizer.formats.checks.MAX_POINTS", 2)
    assert "limit of 2 points" in refusal(".PEN_DOWN 1 2 3 4 5 6")
