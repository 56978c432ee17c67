import pytest

from app.documents.editing import printable

ENGLAND = "🏴\U000e0067\U000e0062\U000e0065\U000e006e\U000e0067\U000e007f"


@pytest.mark.parametrize(
    "text", ["👩\u200d👩\u200d👧", "❤\ufe0f\u200d🔥", ENGLAND, "\U0001fa77", "می\u200cروم"]
)
def test_what_holds_emoji_and_letters_together_stays(text):
    assert printable(text) == text


def test_controls_go():
    assert printable("가\0\x1b\ufeff\u202e\ud800\uffff나") == "가나"
