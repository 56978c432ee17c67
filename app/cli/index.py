"""`heullim index`: add to the library, remove from it, or bring it up to date."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from app import library
from app.cli.arguments import add_jobs, add_library
from app.cli.console import FAILURE, SUCCESS, showing_pages, warn
from recognizer.errors import FileError

SUMMARY = "add files and folders to the library; with none, bring it up to date"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="PATH", type=Path, nargs="*", help="a folder or a file")
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--remove", action="store_true", help="take them and their text out instead")
    what.add_argument("--list", action="store_true", help="only print what has been added")
    what.add_argument("--again", action="store_true", help="read every page anew")
    parser.add_argument(
        "--corrections", action="store_true", help="with --remove: delete your corrections too"
    )
    add_jobs(parser)
    add_library(parser)


def run(arguments: Namespace) -> int:
    from app.library import folders

    if arguments.remove and not arguments.files:
        arguments.parser.error("--remove needs the folders or files to remove")
    if (arguments.corrections and not arguments.remove) or (arguments.list and arguments.files):
        arguments.parser.error("--corrections goes with --remove, and --list takes no PATH")
    folder = library.locate(arguments.library)
    if arguments.list:
        sys.stdout.writelines(f"{path}\n" for path in folders.list_added(folder))
        return SUCCESS
    if arguments.remove or not arguments.files:
        library.require(folder)
    status = SUCCESS
    for path in arguments.files:
        try:
            _remove(folder, path, arguments) if arguments.remove else folders.add(folder, path)
        except FileError as error:
            warn(error)
            status = FAILURE
    if arguments.remove or not library.exists(folder):
        return status
    return _update(folder, arguments) or status


def _remove(folder: Path, path: Path, arguments: Namespace) -> None:
    from app.library.indexer import Indexer

    indexer = Indexer(folder, arguments.profile, arguments.jobs, on_notice=warn)
    if kept := indexer.remove(path, arguments.corrections):
        warn(f"{path}: corrected pages: {kept:,}; they are kept, unless you give --corrections")


def _update(folder: Path, arguments: Namespace) -> int:
    from app.library.indexer import Indexer

    with showing_pages() as (show, tell):
        indexer = Indexer(folder, arguments.profile, arguments.jobs, show, tell)
        summary = indexer.update(arguments.again)
    warn(f"files: {summary.files:,}; pages: {summary.pages:,}; read just now: {summary.read:,}")
    return FAILURE if summary.has_failed else SUCCESS
