"""`heullim mirror`: a searchable PDF, or Markdown, of every file in a folder."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from app import library
from app.cli.arguments import add_jobs, add_library
from app.cli.console import FAILURE, SUCCESS, showing_pages, warn

SUMMARY = "keep a folder of searchable PDFs or Markdown in step with a folder of notes"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="your notes")
    parser.add_argument("target", metavar="MIRROR", type=Path, help="the folder for the copies")
    parser.add_argument("--format", choices=("pdf", "markdown"), default="pdf", help="default: pdf")
    add_jobs(parser)
    add_library(parser)


def run(arguments: Namespace) -> int:
    from app.library.mirror import Mirror

    what = arguments.folder, arguments.target, arguments.format, library.locate(arguments.library)
    with showing_pages() as (show, tell):
        mirror = Mirror(*what, arguments.profile, arguments.jobs, show, tell)
        mirror.update()
    warn(f"written: {mirror.written:,}; current already: {mirror.current:,}")
    return FAILURE if mirror.has_failed else SUCCESS
