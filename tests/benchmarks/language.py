"""How well the language model foresees the text of real pages."""

import numpy as np

from prototypes.loaders.language import load_language_model
from recognizer.language.ngram import ORDER, UNKNOWN
from tests.benchmarks.report import print_table
from tests.data import DATA


def perplexity(model, lines, remembered):
    def history(line, place):
        return UNKNOWN + f" {line}"[max(0, place + 1 - remembered) : place + 1]

    costs = [model.costs(history(line, n), c)[0] for line in lines for n, c in enumerate(line)]
    return f"{np.exp(np.mean(costs)):.0f}"


def main():
    model, rows = load_language_model(), []
    for kind in ("print", "hand"):
        texts = (path.read_text("utf-8") for path in sorted((DATA / kind).glob("*.gt.txt")))
        lines = [" ".join(line.split()) for text in texts for line in text.splitlines()]
        figures = [perplexity(model, lines, remembered) for remembered in range(ORDER)]
        rows.append([kind, sum(map(len, lines)), *figures])
    header = ["pages", "characters", *(f"history of {n}" for n in range(ORDER))]
    print_table("Perplexity for each character", header, rows)


if __name__ == "__main__":
    main()
