"""Opening an ink file of any format. Its content decides which, never its name."""

import gzip
import io
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, BinaryIO

from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited
from recognizer.formats.checks import (
    LEFT_OUT,
    MAX_BYTES,
    MAX_FAULTS,
    Faults,
    Malformed,
    check_lines,
)
from recognizer.formats.inkml.pages import parse_inkml
from recognizer.formats.jsonl import parse_jsonl
from recognizer.formats.markup import parse_xml
from recognizer.formats.text import decode_text
from recognizer.formats.unipen import parse_unipen
from recognizer.formats.xournal import parse_xournal
from recognizer.ink.model import Record
from recognizer.pdf.sniff import is_pdf

SUFFIXES = (".jsonl", ".ndjson", ".json", ".inkml", ".xml", ".unp", ".dat", ".xopp", ".xoj")
"""For file dialogs."""

_NOT_INK = "it is not ink in JSON Lines, InkML, UNIPEN, Xournal++ or PDF form"
_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"

OnError = Callable[[FileError], object]


def read_ink(
    path: Path | str, stream: BinaryIO | None = None, on_error: OnError | None = None
) -> list[Record]:
    """Return the records of a file, or of the `stream` of that name; or raise a `FileError`.

    A bad record raises too, unless `on_error` is there to hear of it. It then becomes an empty
    line, so that the others keep their places.
    """
    faults = Faults(MAX_FAULTS if on_error else 0)
    try:
        content = read_limited(path, MAX_BYTES, stream)
        if is_pdf(content):
            return _parse_pdf(path, content, on_error)
        records = _parse(content, faults)
        check_lines(records)
        if faults.found and records.count(LEFT_OUT) == len(records):
            raise faults.found[0]
    except Malformed as error:
        raise FileError(path, str(error), error.kind) from error
    except MemoryError as error:
        cause = "there is not enough memory to read it"
        raise FileError(path, cause, ErrorKind.OUT_OF_MEMORY) from error
    if on_error:
        for fault in faults.found:
            on_error(FileError(path, f"{fault}; it is left out", ErrorKind.BAD_RECORD))
    return records


def _parse(content: bytes, faults: Faults) -> list[Record]:
    content = _unpacked(content)
    # The first character, past any byte-order mark and the zero bytes of a wide encoding.
    opening = re.match(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+(.?)", content, re.DOTALL)
    match opening and opening[1]:
        case b"":
            raise Malformed("the file is empty", ErrorKind.EMPTY)
        case b"{" | b"[":
            return _parse_json(content, faults)
        case b"<":
            return _parse_markup(decode_text(content), faults)
    if re.search(rb"\.PEN_DOWN\s++[-+\d]", content.replace(b"\0", b"")):
        # Old collections have Latin-1 in their comments.
        return parse_unipen(decode_text(content, last_resort="latin-1"), faults)
    if re.search(rb'"(cells|strokes)"\s*+:\s*+\[', content):  # only its first line is bad
        return _parse_json(content, faults)
    raise Malformed(_NOT_INK, ErrorKind.NOT_INK)


def _parse_json(content: bytes, faults: Faults) -> list[Record]:
    """Bytes that are no text spoil only the record that they are in."""
    return parse_jsonl(decode_text(content, errors="surrogateescape"), faults)


def _parse_pdf(path: Path | str, content: bytes, on_error: OnError | None) -> list[Record]:
    from recognizer.formats.pdf.records import written_pages  # slow to import
    from recognizer.pdf.file import PdfFile

    with PdfFile(path, io.BytesIO(content)) as pdf:
        return [line for lines in written_pages(pdf, on_error) for line in lines]


def _unpacked(content: bytes) -> bytes:
    """Return what a gzip file or a Xournal++ archive holds, and anything else as it is."""
    if not content.startswith((_GZIP, _ZIP)):
        return content
    try:
        with _open_packed(content) as file:
            content = file.read(MAX_BYTES + 1)
    except (Malformed, MemoryError):
        raise
    except Exception as error:  # zipfile, gzip and zlib share no narrower base class
        raise Malformed("the archive is damaged, locked or cut short") from error
    if len(content) > MAX_BYTES:
        raise Malformed(
            f"unpacked, it is larger than the limit of {MAX_BYTES // MEGABYTE} MB",
            ErrorKind.TOO_LARGE,
        )
    return content


def _open_packed(content: bytes) -> gzip.GzipFile | IO[bytes]:
    if content.startswith(_GZIP):
        return gzip.GzipFile(fileobj=io.BytesIO(content))
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "content.xml" not in archive.namelist():
        raise Malformed(_NOT_INK, ErrorKind.NOT_INK)
    # The other methods unpack a whole block at once, however large it is.
    if archive.getinfo("content.xml").compress_type > zipfile.ZIP_DEFLATED:
        raise Malformed(
            "the archive is packed in a way that Xournal++ does not use", ErrorKind.UNSUPPORTED
        )
    return archive.open("content.xml")


def _parse_markup(text: str, faults: Faults) -> list[Record]:
    root = parse_xml(text)
    if root.tag == "ink":
        return parse_inkml(root, faults)
    if root.tag == "xournal":
        return parse_xournal(root, faults)
    raise Malformed(_NOT_INK, ErrorKind.NOT_INK)
