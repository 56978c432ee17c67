"""Scoring and printing, shared by the benchmarks."""

import time

from rapidfuzz.distance import Levenshtein


def squeeze(text):
    return "".join(text.split())


def character_errors(read, truth):
    """Edits between two texts, white space left out."""
    return Levenshtein.distance(squeeze(read), squeeze(truth))


def timed(work):
    """Return the result of `work()` and the processor seconds that it took."""
    start = time.process_time()
    result = work()
    return result, time.process_time() - start


def print_table(title, header, rows):
    """Print a Markdown table, ready for the docs."""
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
