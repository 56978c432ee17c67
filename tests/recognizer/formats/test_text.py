import pytest

from recognizer.formats.text import decode_text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Maë Lînü-Feçrîbô", "utf-8"),
        ("café", "utf-8"),
        ("한글 노트", "cp949"),
        ("notes", "utf-16-le"),
    ],
)
def test_a_few_letters_among_much_ink_keep_their_encoding(text, encoding):
    content = f"<text>{text}</text>" + "<stroke>12.5 30.25 13 31</stroke>" * 20
    assert decode_text(content.encode(encoding)) == content
