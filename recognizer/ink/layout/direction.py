"""Which way writing runs: turned pages, steep lines and sideways notes.

Two things show it best, and either alone can mislead. Ink that is written in one go stretches along
its line, but so does a column. Strokes run down and to the right, but not all of a left-hander's.
Their log likelihoods are added, and the Viterbi algorithm keeps neighbours to one direction.
"""

from collections.abc import Sequence

import numpy as np

from recognizer.ink.layout.geometry import Floats, Indices, Points
from recognizer.ink.layout.mending import find_spans
from recognizer.ink.model import Stroke

# Clockwise. Lines are found, and read, at up to 20° from the nearest of these.
_DEGREES = np.array([0, 90, 180, -90, -30, -45, 30, 45, -60, 60, -120, 120, -135, 135, -150, 150])
_ANGLES = np.radians(_DEGREES)
_RARITY = np.array([0.0, *[2.5] * 3, 1.5, 2.5, 2.5, *[4.0] * 3, *[5.0] * 6])  # nats

_JUMP = 2.5  # spans; the pen moves less far between the words of a line
_DRAWING = 6.0  # spans; a stroke that reaches further says nothing
_CHARACTER, _DASHES = 0.3, 0.1  # spans: the spread along one character, and across a dashed line
_WANDER = np.radians(11)  # of the longest lines, about their direction
_COLUMN = 0.004  # the likelihood of ink that stretches any other way
_SQUARE = 4.0  # nats, if all the ink were level or upright
_STROKES = 12  # more of them in one go are no more proof, as they share the writer's habits
_ASIDE, _SWITCH = 0.7, 3.0  # nats for each go, and for each change, off the page's direction


def find_directions(strokes: Sequence[Stroke], is_directed: bool = True) -> tuple[int, Indices]:
    """Return the direction of most of the writing, and that of each stroke, in degrees.

    Unless the ink `is_directed`, its strokes may run backwards, and only their order counts.
    """
    points = np.concatenate([stroke[:, :2] for stroke in strokes]) @ (1, 1j)
    points -= points[0]
    points /= abs(points).max() or 1.0
    bounds = np.cumsum([0, *map(len, strokes)])
    spans = find_spans(points, bounds)
    starts, ends = points[bounds[:-1]], points[bounds[1:] - 1]
    chords = (ends - starts) / spans
    is_apart = abs(chords) > _DRAWING
    is_apart[1:] |= is_apart[:-1] | (abs(starts[1:] - ends[:-1]) > _JUMP * spans[1:])
    is_apart[0] = True
    firsts = np.flatnonzero(is_apart)
    counts = np.diff(firsts, append=len(strokes))
    samples = points[bounds[:-1, None] + (np.diff(bounds)[:, None] - 1) * np.arange(7) // 6]
    scores, (along, across) = _score_stretch(samples, firsts, counts)
    scores += _score_edges(np.diff(samples), firsts)
    if is_directed:
        strokewise = _score_strokes(chords, firsts) * np.minimum(_STROKES / counts, 1)[:, None]
        scores += strokewise
        # The strokes of a column of digits suit a sideways line as well as they suit the page.
        most = scores[:, :1] + 3 * (strokewise - strokewise[:, :1]).clip(0) + 1
        scores = np.where(abs(_DEGREES) > 45, np.minimum(scores, most), scores)
    # One character may be drawn any way, and dashes or specks may lie any way.
    reaches = np.add.reduceat(abs(np.diff(samples)).sum(axis=1) / spans, firsts) / counts
    spans = spans[firsts + counts // 2]
    trust = ((counts - 2) / 4).clip(0, 1) * ((along / spans - _CHARACTER) / 0.2).clip(0, 1)
    scores *= (trust * (across > _DASHES * spans) * (reaches > _DASHES * 2))[:, None]
    main = int((scores.sum(axis=0) - _RARITY - _ASIDE * (len(firsts) - 1) * (_RARITY > 0)).argmax())
    return int(_DEGREES[main]), np.repeat(_DEGREES[_follow(scores, main)], counts)


def _score_stretch(samples: Points, firsts: Indices, counts: Indices) -> tuple[Floats, Floats]:
    """The longer a go is, the more its principal axis says. Return its spread both ways too."""
    centres = np.add.reduceat(samples.mean(axis=1), firsts) / counts
    samples = samples - np.repeat(centres, counts)[:, None]
    skew = np.add.reduceat((samples**2).sum(axis=1), firsts)
    spread = np.add.reduceat((abs(samples) ** 2).sum(axis=1), firsts)
    onward = np.add.reduceat(samples.sum(axis=1) * np.arange(len(samples)), firsts)
    axes = np.sqrt(skew)
    axes *= np.where((axes * onward.conj()).real < 0, -1, 1)
    variance = _WANDER**2 + 0.12 * (spread - abs(skew)) / (abs(skew) + 1e-12 * spread + 1e-300)
    off = np.cos(np.angle(axes)[:, None] - _ANGLES) - 1
    doubt = _COLUMN + 0.3 * (1 - abs(skew) / (spread + 1e-300)) ** 4
    along = np.log(doubt[:, None] + np.exp(off / variance[:, None]))
    # Within a syllable the pen works downwards too.
    along += np.cos(np.angle(onward)[:, None] - _ANGLES - 0.3)
    return along, np.sqrt(
        abs(spread + np.outer((1, -1), abs(skew))) / (2 * counts * samples.shape[1])
    )


def _score_edges(steps: Points, firsts: Indices) -> Floats:
    """Most of Hangul is level or upright, which tells a steep word from a low, crooked one."""
    lengths = abs(steps)
    square = np.add.reduceat((lengths * np.exp(4j * np.angle(steps))).sum(axis=1), firsts)
    square /= np.add.reduceat(lengths.sum(axis=1), firsts) + 1e-300
    return _SQUARE * (square[:, None] * np.exp(-4j * _ANGLES)).real


def _score_strokes(chords: Points, firsts: Indices) -> Floats:
    turns = np.angle(chords[:, None] * np.exp(-1j * (_ANGLES + np.pi / 4)))
    usual = np.exp(-((turns / 1.5) ** 4))
    leftwards = 0.2 * np.exp(-(((turns - 0.75 * np.pi) / 0.5) ** 2))
    weights = np.minimum(abs(chords) / 0.3, 1)[:, None]  # the ends of a loop say nothing
    scores = np.add.reduceat(weights * np.log(0.06 + usual + leftwards), firsts)
    # Hands differ in slant, so strokes may speak against a steep line, but hardly for it.
    quarters = scores[:, :4][:, _DEGREES // 90 % 4], scores[:, :4][:, -(-_DEGREES // 90) % 4]
    return np.minimum(scores, np.maximum(*quarters) + 1)


def _follow(scores: Floats, main: int) -> list[int]:
    """Return the best direction for each go."""
    if (scores.max(axis=1) - scores[:, main] <= _ASIDE).all() or len(scores) == 1:
        return [main] * len(scores)
    is_aside = np.arange(len(_ANGLES)) != main
    totals, sources = -_SWITCH * is_aside, []
    for row in scores - _ASIDE * is_aside:
        switched = totals.max() - _SWITCH
        sources.append((totals < switched, int(totals.argmax())))
        totals = np.maximum(totals, switched) + row
    path = [int((totals - _SWITCH / 2 * is_aside).argmax())]
    for has_switched, source in sources[:0:-1]:
        path.append(source if has_switched[path[-1]] else path[-1])
    return path[::-1]
