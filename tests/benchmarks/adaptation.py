"""Adaptation without labels: what it gains, and that it does not drift. Nobody corrects a cell."""

from itertools import chain, zip_longest
from random import Random

from prototypes.pen import load_recognizer
from prototypes.synthetic import augmentation
from recognizer.ink.model import Character
from recognizer.online.adaptation.self_training import adapted_to, observations_in, retained
from recognizer.online.results import Reading
from tests.benchmarks.pen_sets import by_writer, words
from tests.benchmarks.report import print_table

STRETCH = 8  # words between two updates: about a minute of writing
LAPS = 5
CARELESS = 0.15  # the share of cells in which a wrong syllable is left standing, as if sure


def main():
    recognizer, writers = load_recognizer(), by_writer(words("stylus"))
    before = {name: errors(recognizer, own) for name, own in writers.items()}
    two_passes(recognizer, writers, before)

    names = sorted(before, key=before.get)[-3:]
    hardest, unadapted = [writers[name] for name in names], sum(map(before.get, names))
    shared = [word for word in chain(*zip_longest(*hardest[1:])) if word]
    in_turns, theirs, _ = in_use(recognizer, shared)
    rows = [
        ("a profile each", unadapted, sum(in_use(recognizer, own)[0] for own in hardest)),
        (
            f"careless: {CARELESS:.0%} of what is observed is wrong",
            unadapted,
            sum(in_use(recognizer, own, CARELESS)[0] for own in hardest),
        ),
        (
            f"{names[1]} and {names[2]} take turns on one profile",
            unadapted - before[names[0]],
            in_turns,
        ),
        (
            f"{names[0]} writes on their profile, and it learns no more",
            before[names[0]],
            errors(theirs, hardest[0]),
        ),
    ]
    title = f"As in the window: the most misread writers, {', '.join(names)}"
    print_table(title, ["use", "errors without", "with adaptation"], rows)
    long_run(recognizer, hardest[-1])


def errors(recognizer, some_words):
    readings = recognizer.read_records(word.grid for word in some_words)
    return sum(map(misread, some_words, readings))


def misread(word, readings):
    return sum(truth != reading.text for truth, reading in zip(word.label, readings, strict=True))


def two_passes(recognizer, writers, before):
    rows = []
    for name, own in writers.items():
        adapted = adapted_to(recognizer, [word.grid for word in own])
        rows.append([name, sum(len(w.label) for w in own), before[name], errors(adapted, own)])
    cells, *totals = (sum(column) for column in list(zip(*rows, strict=True))[1:])
    rows.append(["all", cells, *(f"{n} ({1 - n / cells:.1%} right)" for n in totals)])
    print_table(
        "Two passes, one writer at a time", ["writer", "cells", "errors", "`--adapt`"], rows
    )


def in_use(recognizer, some_words, careless=0.0, observations=()):
    """Read each word before it is observed. Return the errors, the recognizer and its store."""
    rng, count = Random(0), 0
    for start in range(0, len(some_words), STRETCH):
        standing = []
        for word in some_words[start : start + STRETCH]:
            readings = recognizer.read_record(word.grid)
            count += misread(word, readings)
            for cell, reading in zip(word.cells, readings, strict=True):
                slip = Reading.certain(reading.candidates[1].text)
                standing.append((cell, slip if rng.random() < careless else reading))
        observations = retained([*observations, *observations_in(standing)])
        recognizer = recognizer.adapted(observations)
    return count, recognizer, observations


def long_run(recognizer, own):
    """The same words lap after lap, slanted anew, so that any error can feed on itself."""
    rng, adapted, observations, rows = Random(0), recognizer, (), []

    def slanted(cell):
        return Character.of(augmentation.slant(cell.strokes, degrees=rng.uniform(-8, 8)))

    for lap in range(1, LAPS + 1):
        again = [word._replace(cells=tuple(map(slanted, word.cells))) for word in own]
        count, adapted, observations = in_use(adapted, again, observations=observations)
        if lap in (1, LAPS):
            rows.append((lap, len(observations), errors(recognizer, again), count))
    header = ["lap", "observations kept", "errors without", "with adaptation"]
    print_table(f"A long run of writer {own[0].writer}", header, rows)


if __name__ == "__main__":
    main()
