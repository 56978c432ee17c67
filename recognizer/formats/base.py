"""What a format must give, and what it is given."""

import gzip
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited
from recognizer.formats import checks
from recognizer.formats.checks import Malformed, decoding
from recognizer.ink.model import Record
from recognizer.sheet import Sheet, Source

_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"

OnError = Callable[[FileError], object]
"""Hears of a bad part of a file, while the rest is read."""


class Pages:
    """An open file of one format. Pages count from 1, and a fault is raised as `Malformed`."""

    count: int

    def sheet(self, number: int, layered: bool) -> Sheet:
        raise NotImplementedError

    def records(self, numbers: Iterable[int]) -> Iterator[list[Record]]:
        raise Malformed("it holds no pen strokes; `heullim scan` reads it", ErrorKind.NO_STROKES)

    def is_placed(self, number: int) -> bool:
        return True

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        return None

    def is_whole(self, numbers: Sequence[int]) -> bool:
        return list(numbers) == list(range(1, self.count + 1))

    def close(self) -> None:
        pass


class Opening:
    """A file that is being opened, and how."""

    def __init__(
        self, source: Source, file: BinaryIO, on_error: OnError | None, font: Path | None = None
    ) -> None:
        self.source, self.file, self.on_error, self.font = source, file, on_error, font
        self.members: dict[str, zipfile.ZipInfo] = {}
        self._read: dict[str, bytes] = {}
        self.start = file.read(MEGABYTE)
        """For `Format.matches`."""
        self._is_gzip = self.start.startswith(_GZIP)
        with decoding("archive"):
            if self._is_gzip:
                self.start = zlib.decompressobj(wbits=31).decompress(self.start, MEGABYTE)
            elif self.start.startswith(_ZIP):
                self._archive = zipfile.ZipFile(file)
                self.members = {each.filename: each for each in self._archive.infolist()}
                self.start = b"\n".join([_ZIP, *map(str.encode, self.members), b""])
        file.seek(0)

    def read(self) -> bytes:
        """Return all the bytes of a file that may be gzipped."""
        self.file.seek(0)
        if not self._is_gzip:
            return read_limited(self.source.path, checks.MAX_BYTES, self.file)
        with decoding("archive"):
            content = gzip.GzipFile(fileobj=self.file).read(checks.MAX_BYTES + 1)
        check_unpacked(len(content))
        return content

    def read_member(self, name: str) -> bytes:
        """Return the bytes of one of `members`. Together they have the limit of one file."""
        if name not in self._read:
            member = self.members[name]
            check_unpacked(member.file_size + sum(map(len, self._read.values())))
            if member.compress_type > zipfile.ZIP_DEFLATED:  # these unpack any amount at once
                cause = "the archive is packed in a way that its program does not use"
                raise Malformed(cause, ErrorKind.UNSUPPORTED)
            with decoding("archive"), self._archive.open(member) as file:
                self._read[name] = file.read(member.file_size)
        return self._read[name]

    def report(self, cause: str, kind: ErrorKind) -> None:
        """Tell of a part that is left out."""
        error = FileError(self.source.path, cause, kind)
        if self.on_error:
            self.on_error(error)
        else:
            warnings.warn(str(error), stacklevel=1)


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]  # for file dialogs; they never decide. None if it is only named
    matches: Callable[[bytes], object]
    """Is given a file's first megabyte, gunzipped. Of a ZIP archive, it gets the signature
    and then the name of each member, a line each."""
    open: Callable[[Opening], Pages]


def check_unpacked(size: int) -> None:
    if size > checks.MAX_BYTES:
        cause = f"unpacked, it is larger than the limit of {checks.MAX_BYTES // MEGABYTE} MB"
        raise Malformed(cause, ErrorKind.TOO_LARGE)
