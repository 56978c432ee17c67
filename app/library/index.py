"""The index: what has been read from each page, in SQLite.

A file has a digest, a digest has pages, and a page has the fingerprint of a reading. So a file that
is moved or copied, and a page that is, needs no reading. Each row has a checksum, since SQLite
would not notice a changed byte.
"""

import os
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from recognizer.errors import ErrorKind, FileError
from recognizer.language.matching import Query, Term, decode, encode, pairs_in

NAME = "index.sqlite"
_VERSION = 1  # of the tables, the lattices and the tokens
_PATIENCE = 60  # seconds to wait for another program's transaction
_TABLES = (
    """files (path BLOB PRIMARY KEY, stamp TEXT, device TEXT, digest TEXT, count INT, fault BLOB,
    checksum INT) WITHOUT ROWID""",
    """pages (digest TEXT, number INT, fingerprint TEXT, edition TEXT, fault BLOB, checksum INT,
    PRIMARY KEY (digest, number)) WITHOUT ROWID""",
    """readings (id INTEGER PRIMARY KEY, fingerprint TEXT UNIQUE, edition TEXT, revision TEXT,
    checksum INT, lattice BLOB, text BLOB, boxes BLOB, origin BLOB)""",
    "seal (checksum INT)",  # of `pairs`, or no row while they may hold deleted text
)
_SCHEMA = (
    *(f"CREATE TABLE {table}" for table in _TABLES),
    "CREATE INDEX by_digest ON files (digest)",
    "CREATE INDEX by_fingerprint ON pages (fingerprint)",
    "CREATE VIRTUAL TABLE pairs USING fts5 (tokens, content='', detail=none, columnsize=0)",
    f"PRAGMA user_version = {_VERSION}",
)
_PLACE = "path, digest, number, files.checksum, pages.checksum"
_READING = "fingerprint, edition, revision, checksum, lattice, text, boxes, origin"


class File(NamedTuple):
    path: str
    stamp: str  # while it stays the same, so does the content
    device: str
    digest: str = ""
    pages: int = 0
    fault: str = ""


class IndexedReading(NamedTuple):
    """A page's text with its corrections."""

    fingerprint: str
    edition: str  # of the models that read it
    revision: str  # of its corrections
    lattice: str
    text: str
    boxes: bytes  # four numbers for each slot, compressed
    origin: bytes  # what correcting it needs, compressed


class Damaged(Exception):
    pass


class Index:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._run = connection.execute

    @contextmanager
    def transaction(self, writes: bool = True) -> Iterator[None]:
        self._run("BEGIN IMMEDIATE" if writes else "BEGIN")
        try:
            yield
            self._run("COMMIT")
        except BaseException:
            with suppress(sqlite3.Error):  # on a full disk SQLite has rolled back by itself
                self._run("ROLLBACK")
            raise

    # Searching

    def narrow(self, query: Query) -> Iterator[tuple[str, int, int, bytes, bytes]]:
        """Yield each page that may match: its path and number, its reading's id, lattice, text."""
        every_word = " AND ".join(f"({_express(word)})" for word in query.words)
        expression = " OR ".join(
            f"({each})" for each in (_express(query.phrase), every_word) if each
        )
        rows = self._run(
            f"SELECT id, readings.checksum, lattice, text, fingerprint, {_PLACE}"
            " FROM readings CROSS JOIN pages USING (fingerprint) CROSS JOIN files USING (digest)"
            " WHERE id IN (SELECT rowid FROM pairs WHERE pairs MATCH ?)",
            [expression],
        )
        for number, checksum, lattice, text, fingerprint, *place in rows:
            _verify(checksum, _sum_reading, fingerprint, lattice, text)
            yield *_to_place(fingerprint, *place), number, lattice, text

    def list_places(self, fingerprint: str) -> Iterator[tuple[str, int]]:
        """Yield the path and the number of each page that has this reading."""
        query = f"SELECT {_PLACE} FROM pages JOIN files USING (digest) WHERE fingerprint = ?"
        for place in self._run(query, [fingerprint]).fetchall():
            yield _to_place(fingerprint, *place)

    def get_boxes(self, number: int) -> bytes:
        return self._run("SELECT boxes FROM readings WHERE id = ?", [number]).fetchone()[0]

    # Files and their pages

    def list_files(self) -> dict[str, File]:
        return {file.path: file for file in map(_to_file, self._run("SELECT * FROM files"))}

    def get_file(self, path: Path) -> File | None:
        row = self._run("SELECT * FROM files WHERE path = ?", [os.fsencode(path)]).fetchone()
        return _to_file(row) if row else None

    def put_file(self, file: File) -> None:
        path = os.fsencode(file.path)
        row = path, *file[1:-1], encode(file.fault), _sum_file(path, file.digest)
        self._run("REPLACE INTO files VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def drop_file(self, path: str) -> None:
        self._run("DELETE FROM files WHERE path = ?", [os.fsencode(path)])

    def has_content(self, digest: str) -> bool:
        return bool(self._run("SELECT 1 FROM files WHERE digest = ?", [digest]).fetchone())

    def list_done(self, edition: str) -> dict[tuple[str, int], str]:
        """Return, by digest and number, the fault of each page that needs no reading, or ''."""
        rows = self._run("SELECT digest, number, fault FROM pages WHERE edition = ?", [edition])
        return {(digest, number): _decode(fault) for digest, number, fault in rows}

    def list_fingerprints(self, digest: str) -> dict[int, str]:
        rows = self._run("SELECT number, fingerprint FROM pages WHERE digest = ?", [digest])
        return dict(rows)

    def put_page(
        self, digest: str, number: int, fingerprint: str, edition: str, fault: str
    ) -> None:
        row = (
            digest,
            number,
            fingerprint,
            edition,
            encode(fault),
            _sum_page(digest, number, fingerprint),
        )
        self._run("REPLACE INTO pages VALUES (?, ?, ?, ?, ?, ?)", row)

    def expire(self) -> None:
        """Have every page read again. Until it is, its old reading is found."""
        for table in ("pages", "readings"):
            self._run(f"UPDATE {table} SET edition = ''")
        self._run("UPDATE files SET stamp = ''")

    # Readings

    def get_reading(self, fingerprint: str) -> IndexedReading | None:
        query = f"SELECT {_READING} FROM readings WHERE fingerprint = ?"
        row = self._run(query, [fingerprint]).fetchone()
        return _to_reading(row) if row else None

    def list_corrected(self) -> dict[str, str]:
        """Return the revision of each reading that has one, by its fingerprint."""
        return dict(self._run("SELECT fingerprint, revision FROM readings WHERE revision != ''"))

    def put_reading(self, reading: IndexedReading) -> None:
        self._drop_reading(reading.fingerprint)
        lattice, text = encode(reading.lattice), encode(reading.text)
        row = (
            *reading[:3],
            _sum_reading(reading.fingerprint, lattice, text),
            lattice,
            text,
            *reading[5:],
        )
        added = self._run(f"INSERT INTO readings ({_READING}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
        tokens = added.lastrowid, _tokenize(reading.lattice)
        self._run("INSERT INTO pairs (rowid, tokens) VALUES (?, ?)", tokens)
        self._run("DELETE FROM seal")

    # Upkeep

    def sweep(self) -> None:
        """Delete what no file has any more, and leave no trace of it."""
        self._run("DELETE FROM pages WHERE digest NOT IN (SELECT digest FROM files)")
        unused = "SELECT fingerprint FROM readings EXCEPT SELECT fingerprint FROM pages"
        for (fingerprint,) in self._run(unused).fetchall():
            self._drop_reading(fingerprint)
        if not self._run("SELECT 1 FROM seal").fetchone():
            # Until its segments are merged, FTS5 only marks a token as deleted.
            self._run("INSERT INTO pairs (pairs) VALUES ('optimize')")
            self._run("INSERT INTO seal VALUES (?)", [self._sum_pairs()])

    def check(self) -> None:
        """Raise unless all of it is as it was written."""
        if self._run("PRAGMA integrity_check(1)").fetchone() != ("ok",):
            raise Damaged
        self.list_files()
        for *page, checksum in self._run("SELECT digest, number, fingerprint, checksum FROM pages"):
            _verify(checksum, _sum_page, *page)
        for *row, checksum in self._run(
            "SELECT fingerprint, lattice, text, checksum FROM readings"
        ):
            _verify(checksum, _sum_reading, *row)
        if any(seal != self._sum_pairs() for (seal,) in self._run("SELECT * FROM seal").fetchall()):
            raise Damaged

    def salvage(self) -> Iterator[IndexedReading]:
        """Yield the readings that are whole. A damaged part hides only what lies in it."""
        last = 0
        for query in ("SELECT max(id) FROM readings", "SELECT count(*) FROM pages"):
            with suppress(*_SIGNS_OF_DAMAGE):
                last = max(last, self._run(query).fetchone()[0])
        for number in range(1, min(last, 10**7) + 1):
            with suppress(*_SIGNS_OF_DAMAGE):
                row = self._run(f"SELECT {_READING} FROM readings WHERE id = ?", [number])
                reading = _to_reading(row.fetchone())
                for compressed in (reading.boxes, reading.origin):
                    zlib.decompress(compressed)  # which has a checksum of its own
                yield reading

    def _drop_reading(self, fingerprint: str) -> None:
        if old := self.get_reading(fingerprint):
            self._run(
                "INSERT INTO pairs (pairs, rowid, tokens)"
                " SELECT 'delete', id, ? FROM readings WHERE fingerprint = ?",
                [_tokenize(old.lattice), fingerprint],
            )
            self._run("DELETE FROM readings WHERE fingerprint = ?", [fingerprint])
            self._run("DELETE FROM seal")

    def _sum_pairs(self) -> int:
        """Record 1 is left out: it holds counts, which FTS5 writes only as it commits."""
        checksum = 0
        for table in ("pairs_data WHERE id != 1", "pairs_idx"):
            for row in self._run(f"SELECT * FROM {table}"):
                parts = (x if isinstance(x, bytes) else b"%a" % x for x in (checksum, *row))
                checksum = zlib.crc32(b"".join(parts))
        return checksum


_SIGNS_OF_DAMAGE = Damaged, sqlite3.DatabaseError, zlib.error, TypeError, UnicodeDecodeError
_KINDS = {
    sqlite3.SQLITE_FULL: ErrorKind.DISK_FULL,
    sqlite3.SQLITE_IOERR: ErrorKind.OTHER,
    sqlite3.SQLITE_BUSY: ErrorKind.OTHER,
    sqlite3.SQLITE_PERM: ErrorKind.DENIED,
    sqlite3.SQLITE_CANTOPEN: ErrorKind.DENIED,
    sqlite3.SQLITE_READONLY: ErrorKind.READ_ONLY,
}


@contextmanager
def open_index(path: Path) -> Iterator[Index]:
    """Make it if it is not there. Whatever goes wrong with it in the block is a `FileError`."""
    try:
        if not path.exists():
            os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))  # its journal gets this too
        with closing(sqlite3.connect(path, _PATIENCE, isolation_level=None)) as connection:
            index = Index(connection)
            for setting in ("secure_delete = ON", "temp_store = MEMORY"):
                connection.execute(f"PRAGMA {setting}")
            if not _get_version(connection):
                with index.transaction():
                    for statement in () if _get_version(connection) else _SCHEMA:
                        connection.execute(statement)
            if _get_version(connection) != _VERSION:
                raise Damaged
            yield index
    except OSError as error:
        raise FileError.from_os_error(error.filename or path, error) from error
    except (Damaged, sqlite3.DatabaseError, zlib.error, UnicodeDecodeError) as error:
        if kind := _KINDS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
            raise FileError(path, str(error), kind) from error
        cause = "the index is damaged, or of another version; `heullim index` mends it"
        raise FileError(path, cause, ErrorKind.DAMAGED) from error


def _decode(content: bytes) -> str:
    if not isinstance(content, bytes):
        raise Damaged
    return decode(content)


def _get_version(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def _to_file(row: Sequence[Any]) -> File:
    path, stamp, device, digest, count, fault, checksum = row
    _verify(checksum, _sum_file, path, digest)
    return File(os.fsdecode(path), stamp, device, digest, count, _decode(fault))


def _to_reading(row: Sequence[Any]) -> IndexedReading:
    fingerprint, edition, revision, checksum, lattice, text, boxes, origin = row
    _verify(checksum, _sum_reading, fingerprint, lattice, text)
    return IndexedReading(
        fingerprint, edition, revision, decode(lattice), decode(text), boxes, origin
    )


def _to_place(
    fingerprint: str, path: bytes, digest: str, number: int, of_file: int, of_page: int
) -> tuple[str, int]:
    _verify(of_file, _sum_file, path, digest)
    _verify(of_page, _sum_page, digest, number, fingerprint)
    return os.fsdecode(path), number


def _sum_file(path: bytes, digest: str) -> int:
    return zlib.crc32(b"%b%a" % (path, digest))


def _sum_page(digest: str, number: int, fingerprint: str) -> int:
    return zlib.crc32(b"%a%a%a" % (digest, number, fingerprint))


def _sum_reading(fingerprint: str, lattice: bytes, text: bytes) -> int:
    return zlib.crc32(b"%a%b%b" % (fingerprint, lattice, text))


def _verify(checksum: int, sum_up: Callable[..., int], *values: object) -> None:
    try:
        is_whole = checksum == sum_up(*values)
    except TypeError:  # a changed byte may change a value's type
        is_whole = False
    if not is_whole:
        raise Damaged


def _spell(pair: str) -> str:
    """A token is made of code points, so nothing that a user writes is ever FTS5's syntax."""
    return "".join(f"{ord(character):x}x" for character in pair)


def _tokenize(lattice: str) -> str:
    return " ".join(map(_spell, pairs_in(lattice)))


def _express(term: Term) -> str:
    if len(term.text) == 1:
        return _spell(term.text) + "*"
    return " OR ".join(f"({_join_all(pairs)})" for pairs in term.required_pairs())


def _join_all(pairs: Iterable[str]) -> str:
    return " AND ".join(map(_spell, sorted(set(pairs))[:8]))  # more would narrow it no further
