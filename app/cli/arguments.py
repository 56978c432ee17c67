"""Arguments that several commands take."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", metavar="N", type=positive, help="pages read at once (default: one per core)"
    )


def add_library(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--library",
        metavar="DIR",
        type=lambda text: Path(text) if text else None,
        help="default: $HEULLIM_LIBRARY, or the one in your data folder",
    )


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)
