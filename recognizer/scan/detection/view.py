"""Detected lines, read as they are asked for, and the orientation in which they read best."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from recognizer.scan.detection.line_ink import line_ink, within_outlines
from recognizer.scan.detection.pyramid import Pyramid
from recognizer.scan.detection.rectify import rectified
from recognizer.scan.detection.regions import Region
from recognizer.scan.detection.vertical import read_column
from recognizer.scan.layout.text_filter import letters
from recognizer.scan.layout.view import moved
from recognizer.scan.recognition.kinds import KindReader, word_confidence
from recognizer.scan.results import Box, Gray, Line, LineReader, Word

_PROBED = 30  # characters that are read to judge which way is up
_LEGIBLE = 0.6  # at which no other way is tried
_WORDS = 0.25  # what chance hardly reaches
_PLAIN_PRINT = 0.98
_CLEARLY = 0.12  # how much more legible a less likely way must be


class Orientation(NamedTuple):
    """How a line may be meant to be read."""

    heading: float  # degrees clockwise from level
    as_column: bool = False  # of upright characters


class DetectedView:
    """No region is read twice in the same way."""

    def __init__(self, pyramid: Pyramid, reader: KindReader, regions: Sequence[Region]) -> None:
        self._pyramid, self._reader = pyramid, reader
        self._read: dict[tuple[bytes, bool], Line] = {}
        weights = [region.length for region in regions] or None
        self._hand_prior = float(
            np.average([r.handwritten for r in regions] or [0.5], weights=weights)
        )

    def line(self, region: Region, as_column: bool = False, at_a_glance: bool = False) -> Line:
        """Return what `region` says, which may be no words, in the pixels of the picture.

        `at_a_glance` saves the second opinions on a line that may be upside down.
        """
        key = region.path.tobytes(), as_column
        if key in self._read:
            return self._read[key]
        strip = rectified(self._pyramid, region)
        # A short line shows little of its kind, and is likely to be as the rest of the page.
        hand_prior = np.average(
            (region.handwritten, self._hand_prior), weights=(region.length**2, 1)
        )
        reader = replace(self._reader, hand_prior=float(hand_prior))
        is_light = region.light > 0.5

        def read(reader: LineReader, ink: Gray) -> tuple[Word, ...]:
            return read_column(reader, ink, strip.line.height) if as_column else reader.read(ink)

        ink = line_ink(strip.image, strip.line, is_light)
        words = read(reader.likeliest() if at_a_glance else reader, ink)
        if at_a_glance and not reader.is_settled(words):
            return moved(words, strip.page_box)
        if word_confidence(words) < 0.4 and abs(region.light - 0.5) < 0.48:
            negative = line_ink(strip.image, strip.line, not is_light)
            words = max(words, read(reader, negative), key=word_confidence)
        is_doubtful = (
            hand_prior < 0.5 and not region.is_squat and word_confidence(words) < _PLAIN_PRINT
        )
        if is_doubtful and (filling := within_outlines(ink)) is not None:
            words = max(words, read(reader, filling), key=lambda own: letters(Line(own).glyphs))
        self._read[key] = moved(_without_specks(words, strip.line), strip.page_box)
        return self._read[key]

    def characters(self, column: Region) -> list[Region]:
        """Part a region that runs downwards into level ones, wherever its ink has a clear gap."""
        strip = rectified(self._pyramid, column)
        ink = 255 - line_ink(strip.image, strip.line, column.light > 0.5)
        inked = np.flatnonzero((ink > 0.35 * ink.max()).any(axis=0))
        runs = np.split(inked, np.flatnonzero(np.diff(inked) > 0.27 * strip.line.height) + 1)
        middles = np.transpose(strip.middles)
        ends = (middles[run[[0, -1]]] for run in runs if len(run) > 0.4 * strip.line.height)
        half = np.array([column.height / 2, 0])
        return [
            replace(
                column, path=(top + bottom) / 2 + [-half, half], height=float((bottom - top)[1])
            )
            for top, bottom in ends
        ]

    def legibility(self, regions: Sequence[Region], orientation: Orientation) -> float:
        """The share of their characters that are read as sure letters."""
        lines = [
            self.line(r.heading(orientation.heading), orientation.as_column, True) for r in regions
        ]
        glyphs = [glyph for line in lines for glyph in line.glyphs]
        counted = sum(glyph.text.isalnum() or not glyph.legible for glyph in glyphs)
        return letters(glyphs) / (max(counted, 0.6 * sum(r.length for r in regions)) + 0.5)

    def best_orientation(
        self, regions: Sequence[Region], orientations: Sequence[Orientation]
    ) -> Orientation:
        """The likeliest of the `ways` is first, and another must be clearly better."""
        best, to_beat = orientations[0], -1.0
        for orientation in orientations:
            if (legibility := self.legibility(regions, orientation)) > to_beat:
                best, to_beat = orientation, max(legibility + _CLEARLY, _WORDS)
                if legibility > _LEGIBLE:
                    break
        return best

    def upright_angle(self, regions: Sequence[Region]) -> float:
        """Return the turn, anticlockwise, after which the page reads best."""
        angle = main_direction(regions)
        probes = _probes(regions, angle)
        orientations = [Orientation(angle), Orientation(angle + 180)]
        if all(region.is_squat for region in probes):
            orientations += [Orientation(90), Orientation(270)]
        elif abs(angle - 90) < 20:
            orientations.insert(0, Orientation(angle, as_column=True))
        heading, as_column = self.best_orientation(probes, orientations)
        return heading - 90 * as_column


def _without_specks(words: Sequence[Word], line: Box) -> Iterator[Word]:
    """Drop dashed rules, and what is doubtful beyond the ends of the line."""
    for word in words:
        runs = (list(run) for _, run in groupby(word.glyphs, lambda glyph: glyph.text))
        glyphs = tuple(
            glyph
            for run in runs
            if len(run) < 3 or run[0].text != "-"
            for glyph in run
            if glyph.legible or (glyph.box.right > line.left and glyph.box.left < line.right)
        )
        if glyphs:
            yield replace(word, glyphs=glyphs)


def main_direction(regions: Sequence[Region]) -> float:
    """The angle of most of the text, in degrees clockwise, from -45 up to 135."""
    long = [region for region in regions if region.length > 2.5]
    if sum(region.length for region in long) < 0.25 * sum(r.length for r in regions) or not long:
        return 0.0
    angles = np.array([np.degrees(np.arctan2(*region.direction[::-1])) for region in long])
    weights = np.array([min(region.length, 15) ** 2 * region.score for region in long])
    apart = (angles - angles[:, None] + 90) % 180 - 90
    mode = ((abs(apart) < 10) @ weights).argmax()
    near = abs(apart[mode]) < 10
    return float(
        (angles[mode] + np.average(apart[mode, near], weights=weights[near]) + 45) % 180 - 45
    )


def runs_along(region: Region, angle: float) -> bool:
    turn = np.radians(angle)
    return region.is_squat or abs(float(region.direction @ (np.cos(turn), np.sin(turn)))) > 0.7


def _probes(regions: Sequence[Region], angle: float) -> list[Region]:
    along = (region for region in regions if runs_along(region, angle))
    likeliest = sorted(along, key=lambda region: -min(region.length, 8) * region.score**4)
    lengths = np.cumsum([max(region.length, 2.5) for region in likeliest])
    return likeliest[: max(int(lengths.searchsorted(_PROBED)), 2)]
