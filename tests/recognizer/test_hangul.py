import unicodedata

import pytest

from recognizer.hangul import SYLLABLES, Role, compose, decompose, graphemes, is_hangul


def sound(jamo):
    return unicodedata.name(jamo).split()[-1]


def test_every_syllable_comes_apart_as_unicode_says_and_goes_together_again():
    assert len(SYLLABLES) == 11_172
    for syllable in SYLLABLES:
        parts = decompose(syllable)
        assert compose(*parts) == syllable
        expected = map(sound, unicodedata.normalize("NFD", syllable))
        assert [sound(part) for part in parts if part] == list(expected)


def test_graphemes_carry_their_roles():
    assert graphemes("닭") == [(Role.INITIAL, "ㄷ"), (Role.MEDIAL, "ㅏ"), (Role.FINAL, "ㄺ")]
    assert graphemes("ㄷ") == [(Role.WHOLE, "ㄷ")]


@pytest.mark.parametrize("text", ["", "a", "가나", "ㄱㄲ"])
def test_other_text_is_no_hangul_character(text):
    assert not is_hangul(text)
    with pytest.raises(ValueError, match="not a Hangul syllable"):
        decompose(text)
