"""Model letterforms, as a copybook prints them: ruled lines and round curves, with no habits."""

import cmath
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prototypes.writer.forms import Form, Frame, Inset, Knot, forms_of
from recognizer.hangul import JAMO, MEDIALS, Shape, decompose, is_syllable, shape_of
from recognizer.online.placement import usual_place

Points = NDArray[np.float64]

_STEPS = np.linspace(0, 1, 13)[1:]  # along each line or arc
_GAP = 0.09  # between graphemes, in a syllable that is 1 high
_TWINS = "ㄲㄸㅃㅆㅉㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ"
_TALL = "ㄹㅊㅌㅎㄶㄺㄻㄼㄽㄾㄿㅀ"
_HALVES = dict(
    zip("ㅘㅙㅚㅝㅞㅟㅢ", ("ㅗㅏ", "ㅗㅐ", "ㅗㅣ", "ㅜㅓ", "ㅜㅔ", "ㅜㅣ", "ㅡㅣ"), strict=True)
)
_SIDES = {"ㅏ": (0.76, 0.96), "ㅐ": (0.68, 0.88), "ㅓ": (0.62, 0.84), "ㅔ": (0.58, 0.9)}
_SIDES |= {"ㅑ": _SIDES["ㅏ"], "ㅒ": _SIDES["ㅐ"], "ㅕ": _SIDES["ㅓ"], "ㅖ": _SIDES["ㅔ"]}
_SIDES |= {"ㅣ": (0.8, 0.8)}
"""Where each upright vowel begins and ends, from the left."""


class ModelStroke(NamedTuple):
    grapheme: str
    points: Points


class _Slot(NamedTuple):
    grapheme: str
    frame: Frame
    place: str = "top"
    tick: float | None = None
    """The height of a vowel's one tick, where that must keep clear of other ink."""


def model_strokes(text: str) -> list[ModelStroke]:
    """Return the strokes in their standard order and direction; none, if `text` has no form."""
    named = decompose(text) if is_syllable(text) else (text,)
    vowel = next((each for each in named if each in _HALVES), None)
    return [
        ModelStroke(vowel if vowel and slot.grapheme in MEDIALS else slot.grapheme, points)
        for slot in _lay_out(text)
        for points in _draw(slot)
    ]


def _lay_out(text: str) -> list[_Slot]:
    if text in _HALVES:
        return _around("ㅇ", text, 1)[1:]
    if not is_syllable(text):
        top, bottom, width = usual_place(text)
        width = 1.4 * (bottom - top) if text in _TWINS else width
        frame = Frame((1 - width) / 2, top, width, bottom - top)
        return [_Slot(text, frame, "top" if text in JAMO else "lone")]
    initial, medial, final = decompose(text)
    arrange = {Shape.BESIDE: _beside, Shape.BELOW: _below, Shape.AROUND: _around}[shape_of(medial)]
    if not final:
        return arrange(initial, medial, 1)
    height = 0.36 if final in _TALL else 0.3
    middle = 0.5 if shape_of(medial) is Shape.BELOW else 0.53
    frame = _consonant(final, middle, 1 - height, 0.72 if final in _TWINS else 0.54, height)
    return [*arrange(initial, medial, frame.top - _GAP), _Slot(final, frame)]


def _beside(initial: str, medial: str, height: float) -> list[_Slot]:
    start = _SIDES[medial][0]
    room = min(start - _GAP, 0.58)
    tall = min(0.62 if initial in _TALL + "ㄱㄲㅋ" else 0.52, 0.82 * height)
    wide = room if initial in _TWINS else min(room - 0.08, 0.44)
    frame = _consonant(initial, room - wide / 2, 0.46 * (height - tall), wide, tall)
    return [_Slot(initial, frame, "side"), _upright(medial, start, height)]


def _below(initial: str, medial: str, height: float) -> list[_Slot]:
    wide = 0.72 if initial in _TWINS else 0.54
    return _stack(initial, medial, Frame(0.04, 0, 0.92, height), wide)


def _around(initial: str, medial: str, height: float) -> list[_Slot]:
    level, upright = list(_HALVES[medial])
    start = _SIDES[upright][0] + 0.04
    is_tucked = upright in "ㅓㅔ"  # its tick goes under the bar of ㅜ
    width = start + 0.04 if is_tucked else start - _GAP
    room = Frame(0, 0.03, width, (0.96 if level == "ㅜ" else 0.82) * height)
    slots = _stack(initial, level, room, 0.56 if initial in _TWINS else 0.42)
    bar = slots[1].frame
    tick = bar.top + 0.55 * bar.height if is_tucked else None
    return [*slots, _upright(upright, start, height)._replace(tick=tick)]


def _upright(medial: str, left: float, height: float) -> _Slot:
    start, end = _SIDES[medial]
    return _Slot(medial, Frame(left, 0, end - start, height), "side")


def _stack(initial: str, medial: str, room: Frame, wide: float) -> list[_Slot]:
    """Return a consonant over a level vowel."""
    gap = _GAP * (2.4 * room.height if medial == "ㅡ" else 1 if medial in "ㅜㅠ" else 0.6)
    stem = room.height * (0 if medial == "ㅡ" else 0.34 if medial in "ㅜㅠ" else 0.26)
    tall = min(room.height - stem - gap, 0.56 if initial in _TALL else 0.46)
    top = room.top + (room.height - tall - gap - stem) / 2
    frame = _consonant(initial, room.left + room.width / 2, top, wide, tall)
    vowel = Frame(room.left, frame.bottom + gap, room.width, stem)
    return [_Slot(initial, frame), _Slot(medial, vowel)]


def _consonant(jamo: str, middle: float, top: float, width: float, height: float) -> Frame:
    """ㅇ stays nearly round, whatever room it has."""
    if jamo == "ㅇ":
        width = min(width, 1.25 * height)
        top, height = top + max(height - 1.1 * width, 0) / 2, min(height, 1.1 * width)
    return Frame(middle - width / 2, top, width, height)


def _draw(slot: _Slot) -> Iterator[Points]:
    left, top, width, height = slot.frame
    for stroke in form.strokes if (form := _form(slot.grapheme, slot.place)) else ():
        if isinstance(stroke, Inset):
            yield from _draw(_Slot(stroke.grapheme, slot.frame.inner(stroke.frame), slot.place))
            continue
        points = _curve(stroke) * (width, height) + (left, top)
        if slot.tick is not None and not np.ptp(points[:, 1]):
            points[:, 1] = slot.tick
        yield points


def _form(grapheme: str, place: str) -> Form | None:
    """The copybook's own, or else the first that a slow hand uses."""
    for own in f"copybook-{place}", "copybook":
        if forms := [form for form in forms_of(grapheme, own) if own in form.places]:
            return forms[0]
    return next((form for form in forms_of(grapheme, place) if form.hand in ("neat", "any")), None)


def _curve(knots: Sequence[Knot]) -> Points:
    """Join the knots by cubic Béziers, each as near to a circular arc as its two headings allow."""
    places = [complex(x, y) for x, y, _ in knots]
    headings: list[complex | None] = [None] * len(knots)
    for n, knot in enumerate(knots[1:-1], 1):
        headings[n] = _heading(*places[n - 1 : n + 2]) if knot.curved else None
    if places[0] == places[-1] and knots[1].curved:  # a ring has no corner where it closes
        headings[0] = headings[-1] = _heading(places[-2], *places[:2])
    path = [np.array(places[:1])]
    for (start, leaving), (end, arriving) in pairwise(zip(places, headings, strict=True)):
        chord, t = end - start, _STEPS
        turns = [cmath.phase(h * chord.conjugate()) if h else 0.0 for h in (leaving, arriving)]
        out, into = turns[0] if leaving else -turns[1], turns[1] if arriving else -turns[0]
        first, second = (chord * np.exp(1j * a) / (3 * np.cos(a / 2) ** 2) for a in (out, into))
        path.append(
            start + 3 * t * (1 - t) * ((1 - t) * first + t * (chord - second)) + t**3 * chord
        )
    joined = np.concatenate(path)
    return np.column_stack([joined.real, joined.imag]).round(9)


def _heading(before: complex, here: complex, after: complex) -> complex:
    return (here - before) / abs(here - before) + (after - here) / abs(after - here)
