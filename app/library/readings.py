"""Between a page that has been read and what the index keeps of it."""

import hashlib
import re
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import msgspec
import numpy as np

from app.documents.importing import turn_corrections
from app.library.index import IndexedReading
from recognizer.export.pages import writable
from recognizer.language.matching import build_lattice, candidates_in, offsets_of_slots
from recognizer.scan.results import Correction, Page
from recognizer.scan.transcript import CANDIDATES, Transcript

_OTHER_SPACE = re.compile(r"[^\S \n]")
_UNWRITABLE = re.compile(r"[^\n -~가-힣]")


class _Text(NamedTuple):
    lattice: str
    text: str
    boxes: bytes


class ReadingOrigin(msgspec.Struct):
    size: tuple[int, int]  # of the sheet
    turned: float
    carried: tuple[Correction, ...] = ()  # by a searchable PDF of ours
    uncorrected: _Text | None = None  # unless the reading itself is that


def index_page(page: Page, origin: ReadingOrigin, fingerprint: str, edition: str) -> IndexedReading:
    """Return the reading of an uncorrected page."""
    transcript = Transcript.of(page)
    rows = zip(transcript.candidates.tolist(), transcript.confidences.tolist(), strict=True)
    candidates = [[pair for pair in zip(*row, strict=True) if pair[0]] for row in rows]
    text = _encode(transcript.text, candidates, transcript.boxes)
    return IndexedReading(fingerprint, edition, "", *text, _pack(origin))


def get_origin(reading: IndexedReading) -> ReadingOrigin:
    return msgspec.msgpack.decode(zlib.decompress(reading.origin), type=ReadingOrigin)


def correct_reading(
    reading: IndexedReading,
    corrections: tuple[Correction, ...] | None,
    turned: float,
    revision: str,
) -> IndexedReading:
    """Return it with these corrections in the place of any others. With None, its file's own."""
    origin, plain = get_origin(reading), _get_uncorrected(reading)
    if corrections is None:
        corrections, turned = origin.carried, origin.turned
    origin.uncorrected = plain if corrections else None
    if not corrections:
        return IndexedReading(reading.fingerprint, reading.edition, revision, *plain, _pack(origin))
    transcript = transcribe(reading)
    edits = transcript.locate(turn_corrections(corrections, origin.size, turned, origin.turned))
    offered = dict(zip(offsets_of_slots(plain.text), candidates_in(plain.lattice), strict=True))
    placed = [*transcript.place(edits.values())]
    text = _encode(
        "".join(each.text for each in placed),
        [() if each.edit else offered.get(each.row, ()) for each in placed],
        transcript.boxes[[each.row for each in placed]],
    )
    return IndexedReading(reading.fingerprint, reading.edition, revision, *text, _pack(origin))


def transcribe(reading: IndexedReading) -> Transcript:
    """Return its text and boxes as they were read, which is all that a correction goes by."""
    _, text, packed = _get_uncorrected(reading)
    boxes = np.frombuffer(zlib.decompress(packed), "<i4").reshape(-1, 4)
    slots = np.cumsum([not character.isspace() for character in text + " "])
    boxes = np.vstack([(0, 0, *get_origin(reading).size), boxes]).astype(np.int32)[slots]
    shape = len(boxes), CANDIDATES
    return Transcript(
        text, boxes, np.zeros(shape, "U1"), np.zeros(shape, np.float32), np.zeros(len(boxes), bool)
    )


def hash_context(transcript: Transcript, boxes: Sequence[Sequence[int]]) -> str:
    """Return a hash of the words with just these boxes and of the word before them, or else ''."""
    text = transcript.text
    rows = [np.flatnonzero((transcript.boxes[:-1] == box).all(axis=1)) for box in boxes]
    if not rows or not all(map(len, rows)):
        return ""
    first, last = min(each[0] for each in rows), max(each[0] for each in rows)
    before = text[: first + 1].rpartition("\n")[2].split()[-2:]
    words = " ".join(before) + text[first + 1 : last] + "".join(text[last:].split()[:1])
    return hashlib.sha256(words.encode(errors="surrogatepass")).hexdigest()[:16]


def _get_uncorrected(reading: IndexedReading) -> _Text:
    return get_origin(reading).uncorrected or _Text(*reading[3:6])


def _encode(
    text: str, candidates: Sequence[Sequence[tuple[str, float]]], boxes: np.ndarray
) -> _Text:
    """A hit is printed, so its text holds no tab and nothing that would command a terminal."""
    text = _UNWRITABLE.sub(lambda found: _tame(found[0]), _OTHER_SPACE.sub(" ", text))
    packed = boxes[offsets_of_slots(text)].astype("<i4").tobytes()
    return _Text(build_lattice(text, candidates), text, zlib.compress(packed))


def _tame(character: str) -> str:
    return writable("\0" if "\x80" <= character <= "\x9f" else character)[0]


def _pack(origin: ReadingOrigin) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(origin))
