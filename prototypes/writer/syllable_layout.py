"""The six syllable layouts: where a writer puts each grapheme. A syllable is about 1 high."""

from typing import NamedTuple

from prototypes.writer.forms import Frame
from prototypes.writer.style import Style
from recognizer.hangul import Shape, decompose, is_syllable, shape_of
from recognizer.online.placement import usual_place

_COMPOUND_VOWELS = {"ㅘ": ("ㅗ", "ㅏ"), "ㅙ": ("ㅗ", "ㅐ"), "ㅚ": ("ㅗ", "ㅣ"), "ㅢ": ("ㅡ", "ㅣ")}
_COMPOUND_VOWELS |= {"ㅝ": ("ㅜ", "ㅓ"), "ㅞ": ("ㅜ", "ㅔ"), "ㅟ": ("ㅜ", "ㅣ")}
_UPRIGHT_WIDTHS = {"ㅣ": 0.07, "ㅏ": 0.23, "ㅑ": 0.24, "ㅓ": 0.27, "ㅕ": 0.29, "ㅐ": 0.23}
_UPRIGHT_WIDTHS |= {"ㅒ": 0.25, "ㅔ": 0.42, "ㅖ": 0.45}
_CLUMSY = 0.25  # how often the slowest writers, as with a mouse, draw a consonant far too large
_TWINS = "ㄲㄸㅃㅆㅉㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ"
_HEIGHTS = {"ㄴ": 0.85, "ㅇ": 0.82, "ㅁ": 0.88, "ㄷ": 0.92, "ㄹ": 1.15, "ㅌ": 1.12, "ㅊ": 1.25}
_HEIGHTS |= {"ㅎ": 1.3, "ㅂ": 1.1, "ㄶ": 1.3, "ㅀ": 1.3}


class GraphemeSlot(NamedTuple):
    grapheme: str
    part: int
    """Which grapheme of the character this belongs to; ㅘ fills two slots of one part."""
    place: str
    frame: Frame
    waist: float = 0.5
    """The height in the frame at which the middle of the form comes to lie."""


def lay_out(text: str, style: Style) -> list[GraphemeSlot]:
    if text in _COMPOUND_VOWELS:
        return _compound_vowel(text, Frame(0, 0.1, 0.5, 0.25), 1, style, part=0)
    if not is_syllable(text):
        usual = usual_place(text)
        width = usual.width * style.between("letter width", 0.65, 1.35)
        frame = Frame(0, 0, width / usual.size, (usual.bottom - usual.top) / usual.size)
        return [GraphemeSlot(text, 0, "lone", frame, 0.5 + style.noise(0.05))]
    initial, medial, final = decompose(text)
    arrange = {Shape.BESIDE: _beside, Shape.BELOW: _below, Shape.AROUND: _around}[shape_of(medial)]
    slots = arrange(initial, medial, bool(final), style)
    return [*slots, _final(final, medial, slots, style)] if final else slots


def _consonant_size(jamo: str, width: float, height: float, style: Style) -> tuple[float, float]:
    scale = style.between(f"size of {jamo}", 0.74, 1.24)
    if style.does(_CLUMSY * (1 - style.cursiveness) ** 2):
        scale *= style.between("clumsiness", 1.1, 1.7)
    width *= style.between(f"width of {jamo}", 0.8, 1.2)
    width *= 1.55 if jamo in _TWINS else 0.85 if jamo == "ㅇ" else 1
    return width * scale, height * _HEIGHTS.get(jamo, 1) * scale


def _beside(initial: str, medial: str, closed: bool, style: Style) -> list[GraphemeSlot]:
    stem = style.between("closed stem", 0.4, 0.8) if closed else 1
    tall = style.between("side height", 0.65, 1.45) * (0.4 if closed else 0.56)
    width, height = _consonant_size(initial, style.between("side width", 0.26, 0.56), tall, style)
    middle = stem * (style.between("side drop", 0.36, 0.66) + 0.03 * closed)
    consonant = Frame(0, middle - height / 2, width, height)
    waist = min(0.7, max(0.35, middle / stem + style.noise(0.06)))
    vowel = _upright(medial, consonant.right, stem, style)
    return [
        GraphemeSlot(initial, 0, "side", consonant),
        GraphemeSlot(medial, 1, "side", vowel, waist),
    ]


def _upright(medial: str, after: float, height: float, style: Style) -> Frame:
    if medial in "ㅓㅕㅔㅖ":  # their ticks reach into the consonant
        gap = style.between("tick gap", -0.24, 0.12)
    else:
        gap = style.between("stem gap", 0, 0.3)
    width = _UPRIGHT_WIDTHS[medial] * style.between(f"width of {medial}", 0.45, 1.5)
    return Frame(after + max(gap, -0.6 * width), 0, width, height)


def _below(initial: str, medial: str, closed: bool, style: Style) -> list[GraphemeSlot]:
    squeeze = 0.66 if closed else 1
    wide = style.between("top width", 0.3, 0.64) * (0.9 if closed else 1)
    tall = style.between("top height", 0.3, 0.6) * squeeze
    tall *= 1.3 if medial == "ㅡ" and not closed else 1
    width, height = _consonant_size(initial, wide, tall, style)
    consonant = Frame(-width / 2, 0, width, height)
    bar = style.between("bar", 0.5, 1.15) * (0.88 if closed else 1)
    if closed and medial in "ㅡㅜ" and style.does(0.2 * style.cursiveness):
        bar *= 0.45  # squeezed between two consonants, it shrinks to a dash
    return [
        GraphemeSlot(initial, 0, "top", consonant),
        GraphemeSlot(
            medial, 1, "top", _level(medial, consonant, bar, squeeze, initial in "ㄱㄲㅋ", style)
        ),
    ]


def _level(
    medial: str, above: Frame, bar: float, squeeze: float, hollow: bool, style: Style
) -> Frame:
    left = above.left + (above.width - bar) / 2 + style.between("bar shift", -0.13, 0.13)
    if medial in "ㅗㅛ":
        stem = style.between("upper stem", 0.14, 0.46) * squeeze
        reach = style.between("stem reach", -0.12, 0.12) * squeeze
        inside = style.between("stem inside", 0, 0.55) * above.height * hollow
        return Frame(left, above.bottom + reach - inside, bar, stem + inside / 2)
    gap = style.between("bar gap", 0, 0.26) * squeeze - 0.03 * hollow
    if medial == "ㅡ":
        return Frame(left, above.bottom + gap + 0.1 * (squeeze == 1), bar, 0.07)
    return Frame(
        left, above.bottom + gap, bar, style.between("lower stem", 0.24, 0.56) * squeeze**2
    )


def _around(initial: str, medial: str, closed: bool, style: Style) -> list[GraphemeSlot]:
    squeeze = 0.72 if closed else 1
    wide = style.between("corner width", 0.26, 0.5)
    tall = style.between("corner height", 0.24, 0.46) * squeeze
    width, height = _consonant_size(initial, wide, tall, style)
    consonant = Frame(0, style.between("corner drop", -0.04, 0.2) * squeeze, width, height)
    vowel = _compound_vowel(medial, consonant, squeeze, style, 1, initial in "ㄱㄲㅋ")
    return [GraphemeSlot(initial, 0, "top", consonant), *vowel]


def _compound_vowel(
    medial: str, above: Frame, squeeze: float, style: Style, part: int, hollow: bool = False
) -> list[GraphemeSlot]:
    first, second = _COMPOUND_VOWELS[medial]
    bar = above.width + style.between("short bar", 0.05, 0.35)
    level = _level(first, above, bar, 0.8 * squeeze, hollow, style)
    stem = max(level.bottom + style.between("stem past bar", -0.08, 0.25), 0.85 * squeeze)
    upright = _upright(second, max(level.right - 0.08, above.right), stem, style)
    waist = 0.55
    if second in "ㅓㅔ":  # the tick goes under the bar of ㅜ, and for a few writers over it
        tick = level.top + (-0.1 if style.does(0.12) else 0.55 * level.height)
        waist = min(0.88, max(0.35, tick / stem + 0.05))
    place = "top" if part else "lone"
    return [
        GraphemeSlot(first, part, place, level),
        GraphemeSlot(second, part, "side", upright, waist),
    ]


def _final(final: str, medial: str, slots: list[GraphemeSlot], style: Style) -> GraphemeSlot:
    wide = style.between("final width", 0.28, 0.66) * (1.2 if final == "ㄴ" else 1)
    width, height = _consonant_size(final, wide, style.between("final height", 0.2, 0.44), style)
    vowel = slots[-1].frame
    if shape_of(medial) is Shape.BELOW:
        middle = vowel.left + vowel.width * style.between("final under bar", 0.36, 0.66)
        gap = style.between("final gap", -0.02, 0.2) - 0.07 * (medial in "ㅜㅠ")
    else:
        stem = vowel.left if medial in "ㅏㅑㅘ" else vowel.right
        middle = stem - style.between("final under stem", -0.08, 0.34) - 0.06 * (final in _TWINS)
        gap = style.between("final gap", -0.1, 0.18)
    if final == "ㄴ" and medial not in "ㅗㅛㅡ":  # the stem above hangs into its open corner
        gap -= style.between("ㄴ rise", 0, 0.16)
    top = max(vowel.bottom + gap, slots[0].frame.bottom - 0.04)
    if shape_of(medial) is not Shape.BELOW:
        trail = style.trail()
        middle, top = middle + 1.3 * trail, top - 0.7 * trail
    return GraphemeSlot(final, 2, "final", Frame(middle - width / 2, top, width, height))
