"""The `heullim` command. Only opening the window imports Qt."""

import os
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from app.cli import console, wildcards
from recognizer.errors import FileError, cause_of_fault

COMMANDS = "recognize", "learn", "scan", "index", "search", "mirror"
"""Each is a module with a `SUMMARY`, `configure(parser)` and `run(arguments)`.

Only the one that is called is imported, since `search` has no time for the others' libraries.
"""


def run(argv: Sequence[str]) -> int:
    """Carry out a command line and return the exit status. Nothing is raised."""
    console.speak_utf8()
    try:
        try:
            return _dispatch(list(argv))
        finally:
            sys.stdout.flush()  # a failure on exit could no longer be caught
    except SystemExit as stop:  # whoever stopped has said why
        return stop.code if isinstance(stop.code, int) else console.FAILURE
    except KeyboardInterrupt:
        return console.INTERRUPTED
    except FileError as error:
        console.warn(error)
    except OSError as error:
        console.abandon_output()
        if console.is_closed_pipe(error):
            return console.PIPE_CLOSED
        console.warn(FileError.from_os_error(error.filename or "standard output", error))
    except Exception as error:
        if os.environ.get("HEULLIM_DEBUG"):
            raise
        console.warn(cause_of_fault(error))
    return console.FAILURE


def _dispatch(argv: list[str]) -> int:
    # --profile may stand before the command word, so it is taken out first.
    common, rest = _parser("heullim", add_help=False).parse_known_args(argv)
    if not rest or rest[0] not in COMMANDS:
        return _open_window(_window_parser().parse_args(argv))
    command = import_module(f"app.cli.{rest[0]}")
    parser = _parser(f"heullim {rest[0]}", command.SUMMARY)
    command.configure(parser)
    # Intermixed parsing lets files follow flags, but before Python 3.12 it drops a "--".
    parse = parser.parse_args if "--" in rest else parser.parse_intermixed_args
    arguments = parse(rest[1:])
    arguments.parser = parser
    if rest[0] != "search":  # which reads nothing, and so needs no profile
        from prototypes.profile.folders import folder_in_use

        arguments.profile = folder_in_use(common.profile)
    if console.WINDOWS and "files" in arguments:
        arguments.files = list(wildcards.expanded(arguments.files))
    return command.run(arguments)


def _open_window(arguments: Namespace) -> int:
    if arguments.version:
        from importlib.metadata import distributions

        versions = [package.version for package in distributions(name="heullim")]
        console.emit(f"heullim {versions[0] if versions else '(not installed)'}")
        return console.SUCCESS
    words = wildcards.expanded(arguments.files) if console.WINDOWS else arguments.files
    files = [*map(Path, words)]
    if len(files) > 1 and not os.path.lexists(files[0]):  # or a script would wait on a window
        _window_parser().error(f"{files[0]} is no command and no file")
    from app.startup.launch import launch, launch_panel

    if arguments.panel:
        return launch_panel(arguments.profile)
    return launch(files, arguments.profile)


def _window_parser() -> ArgumentParser:
    parser = _parser("heullim", "Korean handwriting to text. With no command, opens the window.")
    forms = "[FILE...]", "--panel", "COMMAND ..."
    parser.usage = "\n       ".join(f"heullim [--profile DIR] {form}" for form in forms)
    parser.formatter_class = RawDescriptionHelpFormatter
    summaries = [f"  {name:15}{import_module(f'app.cli.{name}').SUMMARY}" for name in COMMANDS]
    parser.epilog = "\n".join(["commands, each with its own --help:", *summaries])
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "files", metavar="FILE", type=Path, nargs="*", default=[], help="open them as one document"
    )
    what.add_argument(
        "--panel", action="store_true", help="open only the input panel, or bring up the open one"
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    return parser


def _parser(name: str, description: str | None = None, add_help: bool = True) -> ArgumentParser:
    parser = ArgumentParser(name, description=description, add_help=add_help, allow_abbrev=False)
    parser.add_argument(
        "--profile",
        metavar="DIR",
        type=lambda text: Path(text).expanduser() if text else None,
        help="the folder of your lessons (default: $HEULLIM_PROFILE, or the one last chosen)",
    )
    return parser
