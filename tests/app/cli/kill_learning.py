"""Kill `heullim learn` at random moments, and print what it had confirmed and what is stored.

A program of its own, since forking is quick, but not safe in a test run that has started Qt.
"""

import json
import os
import random
import signal
import sys
import time
from pathlib import Path

import recognizer.online.adaptation.forced_alignment  # noqa: F401 (imported here once, not by every child)
from app.cli import learn, run
from prototypes.profile.store import Profile

FILES = 60  # more than a child gets through
LONGEST_WAIT = 0.01  # seconds: a few saves


def learn_until_killed(profile, paths, wait):
    """Return the files that the command said it had learnt."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        sys.stderr = os.fdopen(writing, "w")
        os._exit(run(["learn", "--profile", str(profile), *map(str, paths)]))
    os.close(writing)
    with os.fdopen(reading) as messages:
        first = messages.readline()
        time.sleep(wait)
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        return [Path(line.split(": ")[1]).stem for line in (first, *messages) if "learnt" in line]


def main(folder, kills):
    learn._SHARE_OF_SAVING = 1  # so that most kills fall within a save
    rng, paths = random.Random(0), [folder / f"{chr(ord('가') + n)}.jsonl" for n in range(FILES)]
    for path in paths:
        path.write_text(json.dumps({"label": path.stem, "cells": [[[[0, 0], [5, 9]]]]}))
    for kill in range(kills):
        warnings = []
        profile = Profile(folder / str(kill // 5), warnings.append)  # most starts follow a kill
        before = [lesson.text for lesson in profile.load().lessons]
        rest = [path for path in paths if path.stem not in before] or paths
        confirmed = learn_until_killed(profile.folder, rest, rng.uniform(0, LONGEST_WAIT))
        after = [lesson.text for lesson in profile.load().lessons]
        print(json.dumps([before, confirmed, after, list(map(str, warnings))]), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
