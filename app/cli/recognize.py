"""`heullim recognize`: one line of text for each record of ink."""

import gc
import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.console import emit, progress, warn
from app.cli.ink_files import InkFiles, add_ink_arguments
from recognizer.errors import FileError
from recognizer.online.options import DEFAULTS, Charset, Cursiveness, Engine, Options

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer
    from recognizer.online.results import Reading

SUMMARY = "print the text of pen ink, one line for each record"


def configure(parser: ArgumentParser) -> None:
    add_ink_arguments(parser)
    parser.add_argument(
        "--json", action="store_true", help="one object for each record, with the candidates"
    )
    for flag, default, purpose in (
        ("--engine", DEFAULTS.engine, "strings: no network or context; classic: nor embedding"),
        ("--cursive", DEFAULTS.cursiveness, "how many prototypes take part"),
        ("--charset", DEFAULTS.charset, "what the ink may be read as"),
    ):
        choices = [choice.value for choice in type(default)]
        explained = f"{purpose} (default: {default})"
        parser.add_argument(flag, choices=choices, default=default.value, help=explained)
    parser.add_argument(
        "--overlaid", action="store_true", help="each line's characters were written on one spot"
    )
    parser.add_argument("--no-context", action="store_true", help="read every cell on its own")
    parser.add_argument(
        "--adapt", action="store_true", help="read all the input as one hand, in two passes"
    )


def run(arguments: Namespace) -> int:
    options = Options(
        engine=Engine(arguments.engine),
        cursiveness=Cursiveness(arguments.cursive),
        charset=Charset(arguments.charset),
        context=not arguments.no_context,
    )
    show = _as_json if arguments.json else _as_text
    files, recognizer = InkFiles(arguments.files, arguments.overlaid), None
    inputs = list(files) if arguments.adapt else files
    if arguments.adapt and (everything := [record for _, records in inputs for record in records]):
        from recognizer.online.adaptation.self_training import adapted_to

        recognizer = _load(arguments.profile, files)
        recognizer = adapted_to(recognizer, progress(everything, "record"), options)
    for name, records in inputs:
        if not records:
            warn(f"{name}: it holds no handwriting")
            continue
        recognizer = recognizer or _load(arguments.profile, files)
        try:
            for readings in recognizer.read_records(progress(records, "record"), options):
                emit(show(readings))
        except MemoryError as error:
            files.fail(FileError.from_fault(name, error))
    return files.status


def _load(folder: Path, files: InkFiles) -> "Recognizer":
    from prototypes.pen import load_recognizer
    from prototypes.profile.digest import personal_recognizer
    from prototypes.profile.store import Profile

    try:
        contents = Profile(folder, warn).load()
    except FileError as error:
        files.fail(FileError(error.path, f"{error.cause}; reading without your lessons"))
        recognizer = load_recognizer()
    else:
        recognizer = personal_recognizer(folder, contents)
    gc.freeze()  # or each full collection would walk through numba's objects
    return recognizer


def _as_text(readings: Sequence["Reading"]) -> str:
    return "".join(reading.text for reading in readings)


def _as_json(readings: Sequence["Reading"]) -> str:
    characters = [
        {"candidates": [{"text": c.text, "confidence": _cut(c.confidence)} for c in r.candidates]}
        for r in readings
    ]
    return json.dumps({"text": _as_text(readings), "characters": characters}, ensure_ascii=False)


def _cut(confidence: float) -> float:
    """Six decimals, rounded down so that a cell's confidences never add up to more than one."""
    return int(confidence * 1e6) / 1e6
