"""Grouping blobs into lines of text, of any mix of sizes, straight or bent.

Blurred along the writing, a line becomes a ridge. The blur must suit the size of the letters, so
sizes are tried from large to small, and each keeps the lines whose letters are of that size.
"""

import math
from collections.abc import Callable, Iterator
from statistics import median

import numpy as np

from recognizer.scan.layout.components import Blobs, Indices
from recognizer.scan.layout.ridges import nearest_ridges
from recognizer.scan.layout.track import Track, track_of
from recognizer.scan.results import Box

_SMALLEST = 6  # pixels; nothing smaller can be read
_SIZE_STEP = 1.5
_MOST_PHRASES = 4000  # of one size: more than a newspaper's page has, and a bound for textures


def find_tracks(
    blobs: Blobs, size: float, free: np.ndarray, reach: float, letters_in: Callable[[Track], float]
) -> list[Track]:
    """Group the `free` blobs. A line goes on over gaps of up to `reach` times its height.

    `letters_in` is asked about lines that may be a picture, lest they swallow the text beside it.
    """
    # A syllable such as 등 is a stack of flat pieces, whose width tells their size.
    extent = np.maximum(blobs.height, np.minimum(blobs.width, np.minimum(2.2 * blobs.height, size)))
    free = free & (blobs.area > 0) & _may_be_writing(blobs, size)
    tracks: list[Track] = []
    scale = size * 1.15 * _SIZE_STEP**5
    while scale >= max(_SMALLEST, 0.18 * size):
        fitting = free & (extent < 1.45 * scale)
        tall = fitting & (extent > 0.62 * scale)
        if tall.any():
            drawn = np.flatnonzero(fitting & (np.maximum(blobs.width, extent) > 0.2 * scale))
            phrases = _phrases(blobs, drawn, tall, scale, size)
            for track in sorted(phrases, key=lambda track: -track.box.width):
                if (members := track.members[free[track.members]]).size > len(track.members) / 2:
                    track = _grown(blobs, track, members, free)
                    needed = _proof_needed(blobs, track, size)
                    if not needed or (needed < math.inf and letters_in(track) > needed):
                        free[track.members] = False
                        tracks.append(track)
        scale /= _SIZE_STEP
    tracks = _joined(blobs, _stacked(blobs, tracks), reach)
    usual = min(size, median([track.height for track in tracks if track.length > 4] or [size]))
    return [track for track in tracks if not _is_speck(track, usual)]


def _may_be_writing(blobs: Blobs, size: float) -> np.ndarray:
    """Leave out frames, rules and line drawings: large, with hardly any ink for their size."""
    long = np.maximum(blobs.width, blobs.height)
    hollow = (blobs.height > 2.5 * size) & (blobs.area < 0.09 * blobs.width * blobs.height)
    slender = (long > 3 * size) & (long > 16 * np.minimum(blobs.width, blobs.height))
    return ~(hollow | slender)


def _is_speck(track: Track, size: float) -> bool:
    """Print far smaller than the rest comes in words, never in single marks."""
    alone = len(track.members) < 3 or track.length < 1.5
    return track.height < _SMALLEST or (alone and track.height < 0.3 * size)


def _proof_needed(blobs: Blobs, track: Track, size: float) -> float:
    """How many letters a band must show: none, unless it is large or full of far smaller pieces."""
    heights = blobs.height[track.members]
    pieces = np.count_nonzero(heights > max(_SMALLEST, 0.12 * track.height))
    tall = np.count_nonzero(heights > 0.55 * track.height)
    if pieces > 14 * (track.length + 1):  # not even broken print has so many
        return math.inf
    if pieces > 5 * (track.length + 1) or (pieces > 8 * (tall + 1) and track.height > 1.2 * size):
        return max(1.6, 0.25 * track.length)
    return 0.7 if track.height > 1.8 * size else 0


def _phrases(
    blobs: Blobs, drawn: Indices, tall: np.ndarray, scale: float, size: float
) -> Iterator[Track]:
    """Give the runs of blobs along each ridge in which the `tall` ones have a fair share."""
    ridges = nearest_ridges(blobs, drawn, scale)
    wanted = np.isin(ridges, ridges[tall[drawn]]) & (ridges > 0)
    drawn, ridges = drawn[wanted], ridges[wanted]
    if not len(drawn):
        return
    apart = ridges * 2 * blobs.labels.shape[1] + ridges * int(scale + 1)  # lay ridges end to end
    order = np.argsort(apart + blobs.left[drawn])
    drawn, apart = drawn[order], apart[order]
    reached = np.maximum.accumulate(apart + blobs.right[drawn])
    gaps = (apart + blobs.left[drawn])[1:] - reached[:-1]
    runs = sorted(np.split(drawn, np.flatnonzero(gaps > 0.9 * scale) + 1), key=len, reverse=True)
    least = 2 if scale > 1.5 * size else 1
    for members in runs[: _MOST_PHRASES if scale > 0.4 * size else _MOST_PHRASES // 10]:
        large = members[tall[members]]
        if len(large) < least or blobs.area[large].sum() < 0.4 * blobs.area[members].sum():
            continue
        band = track_of(blobs, large)
        away = np.abs(blobs.y[members] - band.middle(blobs.x[members]))
        inside = members[away < 0.6 * max(band.height, 0.9 * scale)]
        if len(inside):
            yield track_of(blobs, inside)


def _grown(blobs: Blobs, track: Track, members: Indices, free: np.ndarray) -> Track:
    """Add the `free` dots, marks and flat letters in a track's band and just past its ends."""
    box, height = track.box, track.height
    near = np.flatnonzero(
        free & (blobs.y > box.top - height / 3) & (blobs.y < box.bottom + height / 3)
    )
    away = np.abs(blobs.y[near] - track.middle(blobs.x[near]))
    near = near[(away < 0.62 * height) & (blobs.height[near] < 1.3 * height)]
    solid = near[np.maximum(blobs.width[near], blobs.height[near]) > 0.25 * height]
    solid = solid[blobs.width[solid] < 15 * blobs.height[solid]]  # not the rest of a rule
    left, right = box.left, box.right
    while True:
        reached = solid[(blobs.right[solid] > left - height) & (blobs.left[solid] < right + height)]
        span = blobs.left[reached].min(initial=left), blobs.right[reached].max(initial=right)
        if span == (left, right):
            break
        left, right = span
    taken = near[(blobs.right[near] > left - 0.7 * height) & (blobs.left[near] < right + height)]
    members = np.union1d(members, taken)
    if right - left > box.width + height:
        return track_of(blobs, members)
    return Track(members, blobs.box(members), height, track.knots)


def _stacked(blobs: Blobs, tracks: list[Track]) -> list[Track]:
    """Put together the tiers of syllables that stand alone, as in a spaced title like 영 수 증."""

    def is_tier(track: Track) -> bool:
        return (
            len(track.members) <= 3 and 0.9 < track.length < 5 and track.box.width > 3 * _SMALLEST
        )

    stacks: list[Track] = []
    for tier in sorted(filter(is_tier, tracks), key=lambda track: track.box.top):
        for index, above in list(enumerate(stacks))[-20:]:
            both, narrower = Box.around((above.box, tier.box)), min(above.box.width, tier.box.width)
            square = both.width < 1.6 * narrower and both.height < 1.45 * both.width
            if square and tier.box.top - above.box.bottom < 0.16 * both.width:
                stacks[index] = track_of(blobs, np.concatenate([above.members, tier.members]))
                break
        else:
            stacks.append(tier)
    return stacks + [track for track in tracks if not is_tier(track)]


def _joined(blobs: Blobs, tracks: list[Track], reach: float) -> list[Track]:
    """Chain the tracks that continue one another, and fold in those that lie within another."""
    tracks = sorted(tracks, key=lambda track: track.box.left)
    chains: list[Track] = []
    state = np.zeros((len(tracks), 3))  # of each chain: its right end, middle there, and height
    for track in tracks:
        right, middle, height = state[: len(chains)].T
        taller = np.maximum(height, track.height)
        gap = track.box.left - right
        close = (gap < reach * taller) & (
            np.abs(middle - track.ends[0]) < 0.5 * taller - np.minimum(gap, 0) / 8 + 1
        )
        fits = (index for index in np.flatnonzero(close) if _continues(chains[index], track))
        index = min(fits, key=lambda index: gap[index], default=len(chains))
        if index < len(chains):
            chains[index] = track_of(blobs, np.concatenate([chains[index].members, track.members]))
        else:
            chains.append(track)
        state[index] = chains[index].box.right, chains[index].ends[1], chains[index].height
    return chains


def _continues(first: Track, second: Track) -> bool:
    lower, taller = sorted((first.height, second.height))
    meeting = (second.box.left + min(first.box.right, second.box.right)) / 2
    step = abs(float(first.middle(meeting) - second.middle(meeting)))
    small = first if first.height < second.height else second
    piece = small.box.width < 1.8 * taller and len(small.members) <= 6
    if second.box.left - first.box.right < 0.4 * taller:
        return step < 0.45 * taller and (taller < 2 * lower or piece)
    return step < 0.35 * taller and (taller < 1.6 * lower or (piece and taller < 3.5 * lower))
