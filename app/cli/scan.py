"""`heullim scan`: the text of images and PDFs."""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from app.cli.console import FAILURE, SUCCESS, progress, warn
from app.cli.output_file import reason_to_keep
from recognizer.errors import ErrorKind, FileError
from recognizer.files import replacing

if TYPE_CHECKING:
    from app.cli.scan_batch import Task
    from recognizer.export import NamedPage

SUMMARY = "read the text of images and PDFs"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", type=Path, nargs="+", help="an image or a PDF; - is standard input"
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
        choices=("text", "json", "hocr", "alto", "pdf", "csv", "tables"),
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
    parser.add_argument(
        "--jobs", metavar="N", type=_positive, help="pages read at once (default: one per core)"
    )


def run(arguments: Namespace) -> int:
    from app.cli.scan_batch import Settings, plan, read_in_order
    from recognizer.export import FORMATS

    output = None if arguments.output == Path("-") else arguments.output
    by_suffix = {format.suffix: name for name, format in FORMATS.items()}
    format = arguments.format or by_suffix.get(output.suffix.lower() if output else "", "text")
    if output and (kept := reason_to_keep(output, arguments.files)):
        arguments.parser.error(f"--output would overwrite {output}, {kept}; give another name")
    if format == "pdf" and not output and sys.stdout.isatty():
        arguments.parser.error("a PDF cannot be shown on a terminal; give --output")

    images = FORMATS[format].has_images
    failures: list[FileError] = []
    with replacing(output) if output else nullcontext(sys.stdout.buffer) as file:
        tasks = plan(arguments.files, arguments.pages)
        profile = _usable_profile(tasks, arguments, failures)
        settings = Settings(arguments.kind, arguments.engine, profile, images)
        write = _pdf_writer(tasks, arguments) if format == "pdf" else FORMATS[format].write
        with closing(read_in_order(tasks, settings, arguments.jobs)) as outcomes:
            pages = _reported(progress(outcomes, "page", len(tasks)), settings.kind, failures, file)
            if format == "tables":
                pages = _checked_for_tables(pages)
            if first := next(pages, None):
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


def _usable_profile(
    tasks: Sequence["Task | FileError"], arguments: Namespace, failures: list[FileError]
) -> Path | None:
    from prototypes.scanning import check_profile

    has_pdf = any(task.is_pdf for task in tasks if not isinstance(task, FileError))
    try:
        if has_pdf or arguments.engine == "classic":  # lessons count only for a PDF's pen strokes
            check_profile(arguments.kind, arguments.engine, arguments.profile)
    except FileError as error:
        failures.append(FileError(error.path, f"{error.cause}; reading without your profile"))
        warn(failures[-1])
        return None
    return Path(arguments.profile)


def _pdf_writer(
    tasks: Sequence["Task | FileError"], arguments: Namespace
) -> Callable[[Iterable["NamedPage"], BinaryIO], None]:
    """Refuse a protected file now, before its pages are read for nothing."""
    from recognizer.export.pdf.originals import Original, check_unprotected, write_searchable

    sound = (task for task in tasks if not isinstance(task, FileError))
    originals = {str(task.path): Original(task.path, task.content, task.digest) for task in sound}
    for original in () if arguments.force else originals.values():
        try:
            check_unprotected(original)
        except FileError as error:
            is_protected = error.kind in (ErrorKind.ENCRYPTED, ErrorKind.SIGNED)
            advice = "; --force writes the copy all the same" if is_protected else ""
            raise FileError(error.path, error.cause + advice, error.kind) from error
    return partial(write_searchable, originals=originals, whole=not arguments.pages)


def _reported(
    outcomes: Iterable["NamedPage | FileError"],
    kind: str,
    failures: list[FileError],
    file: BinaryIO,
) -> Iterator["NamedPage"]:
    """Pass the pages on, and tell of each failure, doubtful number and file with no text."""
    has_text: dict[str, bool] = {}
    for outcome in outcomes:
        if isinstance(outcome, FileError):
            if not failures or failures[-1].args != outcome.args:  # a changed file fails each page
                warn(outcome)
            failures.append(outcome)
            continue
        yield outcome
        file.flush()  # the page has been written: let the next program in a pipe start on it
        source, page = outcome
        has_text[source] = has_text.get(source) or bool(page.blocks)
        for number, line in enumerate(page.lines if kind == "digits" else (), 1):
            for word in line.words:
                if any(glyph.unsure for glyph in word.glyphs):
                    place = f"{source}: page {page.number}, line {number}"
                    warn(f"{place}: doubtful number {word.text}")
    for source in (source for source, found in has_text.items() if not found):
        warn(f"{source}: no handwriting or text was found in it")


def _checked_for_tables(pages: Iterable["NamedPage"]) -> Iterator["NamedPage"]:
    count = tables = 0
    for named in pages:
        count, tables = count + 1, tables + len(named.page.tables)
        yield named
    if count and not tables:
        warn("no table was found, so the output is empty")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
