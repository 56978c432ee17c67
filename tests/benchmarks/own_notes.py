"""What a writer's other notes, which have no labels, do for their stylus words."""

import lzma

from prototypes.pen import load_recognizer
from recognizer.formats.table import open_file
from recognizer.online.adaptation.self_training import adapted_to
from recognizer.sheet import Source
from tests.benchmarks.lessons import count_errors, print_gains
from tests.benchmarks.pen_sets import by_writer, words
from tests.data import DATA


def main():
    recognizer, writers, before, after = load_recognizer(), by_writer(words("stylus")), 0, 0
    for path in sorted((DATA / "ink" / "own-notes").glob("*.jsonl.xz")):
        own = writers[path.name.partition(".")[0]]
        with open_file(Source(path, lzma.decompress(path.read_bytes()))) as file:
            adapted = adapted_to(recognizer, (each for batch in file.records() for each in batch))
        before += count_errors(recognizer, own)
        after += count_errors(adapted, own)
    print_gains("After learning from each writer's own notes", before, after)


if __name__ == "__main__":
    main()
