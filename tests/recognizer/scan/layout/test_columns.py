"""What a column tells about a doubtful number in it."""

import pytest

from recognizer.scan.layout.columns import with_column_context
from recognizer.scan.results import Line
from tests.recognizer.scan.layout.test_reading_order import line


@pytest.mark.parametrize(
    ("others", "read", "meant"),
    [
        (["6,000", "12,500"], "78.330", "78,330"),
        (["6,000원", "12,500원"], "1.078.330원", "1,078,330원"),
        (["6,000", "12,500"], "0.125", "0.125"),
        (["6,000", "12,500"], "78.33", "78.33"),
        (["6.284", "12.5", "1,200"], "3.142", "3.142"),
        (["6,000", "12,500"], "33, 500", "33,500"),
        ([], "1, 000, 000", "1,000,000"),
        ([], "100, 200", "100, 200"),
        ([], "78.330", "78.330"),
    ],
)
def test_an_amount_is_one_word_with_commas_and_unsure_if_it_was_mended(others, read, meant):
    column = [
        Line(
            tuple(line(word, 60 * n, 30 * row, 20).words[0] for n, word in enumerate(text.split()))
        )
        for row, text in enumerate([read, *others])
    ]
    revised, *rest = with_column_context(column)
    assert (revised.text, rest) == (meant, column[1:])
    assert any(glyph.unsure for glyph in revised.glyphs) == (read != meant)
