"""`heullim search`: the lines of the library that hold some words, best first."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from functools import cache

from app import library
from app.cli.arguments import add_library, positive
from app.cli.console import SUCCESS
from app.library.index import NAME
from app.library.search import Hit, search
from recognizer.errors import ErrorKind, FileError
from recognizer.language.matching import LONGEST_QUERY

SUMMARY = "find words in the library"

_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", nargs="+", help="words that are all on one page")
    parser.add_argument(
        "--json", action="store_true", help="an object to a line, with the box and the probability"
    )
    parser.add_argument("--limit", metavar="N", type=positive, help="only the best N hits")
    add_library(parser)


def run(arguments: Namespace) -> int:
    query = _as_utf8(" ".join(arguments.query))
    if not query.strip() or len(query) > LONGEST_QUERY:
        arguments.parser.error(f"a query has 1 to {LONGEST_QUERY} characters")
    library.require(folder := library.locate(arguments.library))
    if not (folder / NAME).exists():
        raise FileError(folder, "it has no index; `heullim index` makes one", ErrorKind.MISSING)
    hits = search(folder, query, arguments.limit, boxes=arguments.json)
    # Not through `emit`, since a path that is composed anew may name no file.
    sys.stdout.write("".join(map(_to_json if arguments.json else _to_line, hits)))
    return SUCCESS


def _to_line(hit: Hit) -> str:
    return f"{_escape(hit.path)}\t{hit.page}\t{hit.text}{' (?)' * hit.doubtful}\n"


def _to_json(hit: Hit) -> str:
    import json

    fields = {"file": _as_utf8(hit.path), "page": hit.page, "text": hit.text, "box": hit.boxes[0]}
    fields |= {"probability": float(f"{hit.probability:.3g}"), "doubtful": hit.doubtful}
    return json.dumps(fields, ensure_ascii=False) + "\n"


@cache
def _escape(path: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], _as_utf8(path))


def _as_utf8(text: str) -> str:
    """In an ASCII locale, Korean arrives from the system as loose bytes."""
    is_loose = sys.getfilesystemencoding() == "ascii"
    return os.fsencode(text).decode(errors="surrogateescape") if is_loose else text
