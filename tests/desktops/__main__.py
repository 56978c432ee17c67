"""Try the input panel on every desktop with every input method, and print the table."""

import signal
import subprocess
import sys
from argparse import ArgumentParser
from itertools import product

from tests.desktops.desktop import (
    GnomeWayland,
    GnomeX11,
    Openbox,
    PlasmaWayland,
    PlasmaX11,
    Sway,
    lacking,
)
from tests.desktops.input_methods import Fcitx, IBus, NoInputMethod
from tests.desktops.trials import Trials
from tests.desktops.wine import Wine

DESKTOPS = Openbox, GnomeX11, GnomeWayland, PlasmaX11, PlasmaWayland, Sway
ROWS = *product(DESKTOPS, (NoInputMethod, IBus, Fcitx)), (Wine, NoInputMethod)
COLUMNS = {
    "handwritten messages": Trials.handwriting,
    "long text": Trials.sentences,
    "clipboard kept": Trials.clipboard_afterwards,
    "word replaced": Trials.replacing,
    "in Korean mode": Trials.korean_mode,
    "Korean keys after it": Trials.keyboard_afterwards,
    "Qt editor": Trials.qt_editor,
    "browser": Trials.browser,
    "second call": Trials.summons,
    "Korean into Heullim": Trials.own_window,
}
NEED_INPUT_METHOD = Trials.korean_mode, Trials.keyboard_afterwards, Trials.own_window
NEVER_TRIED = "macOS, Windows itself and a real tablet: this cannot set them up"
FAILED = "**failed**"


def attempt(name, action, *arguments):
    try:
        return action(*arguments)
    except (AssertionError, OSError, subprocess.SubprocessError) as error:
        print(f"{name}: {error!r}", file=sys.stderr)
        return FAILED


def entries(kind, method, count):
    with kind() as desktop:
        trials = Trials(desktop, method(desktop), count)
        return [
            "–"
            if method is NoInputMethod and trial in NEED_INPUT_METHOD
            else attempt(f"{kind.name}, {method.name}, {column}", trial, trials)
            for column, trial in COLUMNS.items()
        ]


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def main():
    parser = ArgumentParser("python -m tests.desktops", description=__doc__)
    parser.add_argument("words", nargs="*", help="only the rows whose names hold all of these")
    parser.add_argument("--messages", type=int, default=50, help="how many to write (default: 50)")
    arguments, skipped, failures = parser.parse_args(), [], 0
    print_row("desktop", "input method", *COLUMNS)
    print("|---" * (2 + len(COLUMNS)) + "|")
    for kind, method in ROWS:
        name = f"{kind.name}, {method.name}"
        if not all(word.lower() in name.lower() for word in arguments.words):
            skipped.append(f"{name}: not asked for")
        elif missing := lacking(kind, method, Trials):
            skipped.append(f"{name}: needs {', '.join(missing)}")
        else:
            row = attempt(name, entries, kind, method, arguments.messages)
            row = [FAILED] * len(COLUMNS) if row == FAILED else row
            print_row(kind.name, method.name, *row)
            failures += row.count(FAILED)
    print("\nSkipped:", *(f"- {reason}" for reason in [*skipped, NEVER_TRIED]), sep="\n")
    return bool(failures)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the desktop is stopped
    sys.exit(main())
