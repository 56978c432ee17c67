"""`heullim scan`: the text of any file that Heullim opens, in any format."""

import gc
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from app.cli.arguments import add_jobs
from app.cli.console import FAILURE, SUCCESS, progress, warn
from app.cli.output_file import reason_to_keep
from recognizer.errors import ErrorKind, FileError

if TYPE_CHECKING:
    from app.documents.reading import FileReader
    from recognizer.export import Content, NamedPage
    from recognizer.sheet import Source

SUMMARY = "read pictures, PDFs, notebooks and documents, and export them"
_FORMATS = (
    "text",
    "markdown",
    "json",
    "hocr",
    "alto",
    "pdf",
    "png",
    "csv",
    "tables",
    "inkml",
    "jsonl",
)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="FILE",
        type=Path,
        nargs="+",
        help="any that the window opens; - is standard input",
    )
    parser.add_argument(
        "--kind",
        choices=("auto", "print", "hand", "digits"),
        default="auto",
        help="read all as printed text, handwritten Hangul or handwritten numbers (default: auto,"
        " which decides line by line, and reads a PDF's pen strokes as ink and its text as it is)",
    )
    parser.add_argument(
        "--engine",
        choices=("full", "classic"),
        default="full",
        help="classic: the published methods alone (default: full)",
    )
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        help="default: what the name of --output ends in, or else text",
    )
    parser.add_argument("--output", metavar="PATH", type=Path, help="default: standard output")
    parser.add_argument(
        "--pages", metavar="1-3,7", type=page_ranges, help="of each file; 5- runs to the end"
    )
    parser.add_argument(
        "--force",
        action="store_true",
        help="add text to an encrypted or signed PDF, though the copy then is neither",
    )
    add_jobs(parser)


def run(arguments: Namespace) -> int:
    from app.cli.scan_batch import plan, read_in_order
    from app.documents.destination import open_export
    from app.documents.reading import FileReader, ReadingOptions
    from recognizer.export import EXPORT_FORMATS, write_pdf

    output = None if arguments.output == Path("-") else arguments.output
    by_suffix = {format.suffix: name for name, format in EXPORT_FORMATS.items()}
    format = arguments.format or by_suffix.get(output.suffix.lower() if output else "", "text")
    if output and (kept := reason_to_keep(output, arguments.files)):
        arguments.parser.error(f"--output would overwrite {output}, {kept}; give another name")
    if format in ("pdf", "png") and not output and sys.stdout.isatty():
        arguments.parser.error(f"a {format.upper()} cannot be shown on a terminal; give --output")

    failures: set[str] = set()
    reader = FileReader(ReadingOptions(arguments.kind, arguments.engine, arguments.profile, format))
    with closing(reader), open_export(format, output) as (write, file):
        tasks = plan(arguments.files, arguments.pages, reader)
        sources = [task.source for task in tasks if not isinstance(task, FileError)]
        content = EXPORT_FORMATS[format].content
        if format == "png" and len(sources) > 1:
            arguments.parser.error("a PNG holds one page; give one file, and choose with --pages")
        if format == "pdf":
            write = partial(write_pdf, whole=() if arguments.pages else set(sources))
            for source in () if arguments.force else dict.fromkeys(sources):
                _check_unprotected(reader, source)
        with closing(read_in_order(tasks, reader, arguments.jobs)) as outcomes:
            pages = _reported(
                progress(outcomes, "page", len(tasks)), arguments.kind, content, failures, file
            )
            if first := next(pages, None):
                gc.freeze()  # or the exit would walk through all of numba's objects
                write(chain([first], pages), file)
                file.flush()
            elif output:
                raise FileError(output, "not written, since no page could be read")
    return FAILURE if failures else SUCCESS


def page_ranges(text: str) -> list[range]:
    """Parse a list such as 1-3,7,10-. It stays as ranges, however many pages they span."""
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r"(\d{1,9})(?:([-–~])(\d{1,9})?)?", "".join(part.split()))
        if found:
            first, dash, last = found.groups()
            ranges.append(range(int(first), int(last or (10**9 if dash else first)) + 1))
        if not found or not ranges[-1] or ranges[-1].start < 1:
            raise ArgumentTypeError(f"{part!r} is not a page or a range; write 1-3,7, from 1 up")
    return ranges


def _check_unprotected(reader: "FileReader", source: "Source") -> None:
    try:
        reader.check_unprotected(source)
    except FileError as error:
        is_protected = error.kind in (ErrorKind.ENCRYPTED, ErrorKind.SIGNED)
        advice = "; --force writes the copy all the same" if is_protected else ""
        raise FileError(error.path, error.cause + advice, error.kind) from error


def _reported(
    outcomes: Iterable["NamedPage | FileError"],
    kind: str,
    content: "Content",
    failures: set[str],
    file: BinaryIO,
) -> Iterator["NamedPage"]:
    """Pass the pages on, and tell of each failure, doubtful number and file with no text."""
    has_text: dict[str, bool] = {}
    is_empty = True
    for outcome in outcomes:
        if isinstance(outcome, FileError):
            if str(outcome) not in failures:  # a changed file fails each page
                warn(outcome)
            failures.add(str(outcome))
            continue
        yield outcome
        file.flush()  # the page has been written: let the next program in a pipe start on it
        name, page, _ = outcome
        has_text[name] = has_text.get(name) or bool(page.blocks)
        is_empty = is_empty and not content.is_on(outcome)
        for number, line in enumerate(page.lines if kind == "digits" else (), 1):
            for word in line.words:
                if any(glyph.unsure for glyph in word.glyphs):
                    warn(f"{name}: page {page.number}, line {number}: doubtful number {word.text}")
    for name in (name for name, found in has_text.items() if not found):
        warn(f"{name}: no handwriting or text was found in it")
    if has_text and is_empty and content.lack is not ErrorKind.NO_TEXT:
        warn(f"no {content.name} was found, so the output is empty")
