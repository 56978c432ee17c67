"""Composing and decomposing syllables. Graphemes are written as compatibility jamo (ㄱ, ㅏ)."""

from enum import StrEnum

INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
MEDIALS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"
JAMO = "".join(sorted({*INITIALS, *MEDIALS, *FINALS}))

_FIRST_SYLLABLE = ord("가")
_ENDINGS = ("", *FINALS)
SYLLABLES = "".join(map(chr, range(_FIRST_SYLLABLE, ord("힣") + 1)))


class Role(StrEnum):
    """What a grapheme is to its character."""

    INITIAL = "initial"
    MEDIAL = "medial"
    FINAL = "final"
    WHOLE = "whole"  # a lone jamo, letter, digit or symbol


class Shape(StrEnum):
    """Where a vowel stands. With or without a final, these give the six syllable layouts."""

    BESIDE = "beside"  # 가
    BELOW = "below"  # 고
    AROUND = "around"  # 과


def shape_of(medial: str) -> Shape:
    if medial in "ㅗㅛㅜㅠㅡ":
        return Shape.BELOW
    return Shape.AROUND if medial in "ㅘㅙㅚㅝㅞㅟㅢ" else Shape.BESIDE


def is_syllable(text: str) -> bool:
    return len(text) == 1 and "가" <= text <= "힣"


def is_hangul(text: str) -> bool:
    return is_syllable(text) or (len(text) == 1 and text in JAMO)


def compose(initial: str, medial: str, final: str = "") -> str:
    opening = INITIALS.index(initial) * len(MEDIALS) + MEDIALS.index(medial)
    return chr(_FIRST_SYLLABLE + opening * len(_ENDINGS) + _ENDINGS.index(final))


def decompose(syllable: str) -> tuple[str, str, str]:
    """Return the initial, the medial and the final, which may be empty."""
    if not is_syllable(syllable):
        raise ValueError(f"{syllable!r} is not a Hangul syllable")
    opening, ending = divmod(ord(syllable) - _FIRST_SYLLABLE, len(_ENDINGS))
    initial, medial = divmod(opening, len(MEDIALS))
    return INITIALS[initial], MEDIALS[medial], _ENDINGS[ending]


def graphemes(text: str) -> list[tuple[Role, str]]:
    """Return the graphemes of any one character, in writing order."""
    if not is_syllable(text):
        return [(Role.WHOLE, text)]
    roles = (Role.INITIAL, Role.MEDIAL, Role.FINAL)
    return [(role, jamo) for role, jamo in zip(roles, decompose(text), strict=True) if jamo]
