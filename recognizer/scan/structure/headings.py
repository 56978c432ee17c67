"""Telling a heading by its size, its number, its brackets, its emphasis or its place."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from recognizer.confidence import UNREADABLE
from recognizer.scan.results import Box, Line
from recognizer.scan.structure.markers import Marker
from recognizer.scan.structure.measures import count_sure_letters, grow, measure_size, share_within

_LARGE, _HUGE = 1.3, 1.8  # times the size of the other text
_STEP = 1.15  # times the size of the line under it
_LONGEST = 50  # letters
_LONGEST_TITLE = 30
_SECTION = re.compile(
    r"(\d{1,2}([-.]\d{1,2})+\.?|0\d|#\d+|[ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩ]\.?|제 ?\d+ ?[편장절]) [^\d\s]"
)
# A tall bracket may have been left out as a drawing.
_BRACKETED = re.compile(r"(?:[\[<〈《【]|(?=[가-힣]{2}))[^\[\]<>〈《【]{2,}[\]>〉》】]")
_SENTENCE = re.compile(r"([.,:;]|[니한된있없이는었았했같]다|[어아에예해세네]요)$")
_NO_START = '→⇒↳=:∴*#※"“'


class Rank(IntEnum):
    """The more prominent first. A page's levels are the ranks that it has."""

    HUGE = auto()
    TITLE = auto()
    SECTION = auto()


class Setting(NamedTuple):
    """Where a line stands."""

    usual_size: float | None  # of the other text, if sizes are the writer's own
    next_size: float  # of the line under it, if one is close
    is_first: bool  # on its page
    is_apart: bool  # from the line above
    leads: bool  # a list or a gap comes next


def rank_heading(
    line: Line, marker: Marker | None, setting: Setting, emphases: Sequence[Box]
) -> Rank | None:
    text, size = line.text, measure_size(line.glyphs)
    letters = sum(map(str.isalpha, text))
    is_wordy = 2 * letters >= len(line.glyphs) and not {UNREADABLE, "="} & set(text)
    if not is_wordy or not 1 < letters <= _LONGEST or (marker and marker.number is None):
        return None
    if _SENTENCE.search(text) or (text[0] in _NO_START and not _SECTION.match(text)):
        return None
    is_text = count_sure_letters(line) or re.search("[가-힣]{2}", text)
    stands_out = setting.is_first or size > _STEP * setting.next_size
    if is_text and stands_out and _is_large(size, setting, _LARGE if setting.is_apart else _HUGE):
        return Rank.HUGE if _is_large(size, setting, _HUGE) else Rank.TITLE
    is_short = letters <= _LONGEST_TITLE
    if setting.is_first and setting.leads and is_short and not marker and text[0].isalpha():
        return Rank.TITLE
    if _BRACKETED.fullmatch(text) or (_SECTION.match(text) and setting.is_apart):
        return Rank.SECTION
    is_stressed = _is_emphasised(marker.rest if marker else line, size, emphases, bool(marker))
    return Rank.SECTION if setting.is_apart and is_short and is_stressed else None


def _is_large(size: float, setting: Setting, times: float) -> bool:
    return setting.usual_size is not None and size > times * setting.usual_size


def _is_emphasised(line: Line, size: float, emphases: Sequence[Box], is_numbered: bool) -> bool:
    """After a number, the first word is enough."""
    box = line.words[0].box if is_numbered else line.box
    near = (each for each in emphases if share_within(each, grow(line.box, 2 * size, size)) > 0.8)
    return any(
        each.bottom > box.top + box.height / 2
        and min(each.right, box.right) - max(each.left, box.left) > 0.7 * box.width
        for each in near
    )
