"""How the cost of pen notes grows: with leftward strokes, with pages, and with too many paths."""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pikepdf

from prototypes.pen import load_recognizer
from recognizer.ink.layout.lines import cut_into_lines
from tests.benchmarks.report import print_table, timed
from tests.notes_pdf import form_of, handwriting, pdf_of, stroked

MAIN = Path(__file__).parents[2] / "main.py"
USUAL_SYLLABLES, USUAL_PAGES = 30, 10
MEASURED = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True);"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); print(sum(used[:2]), used.ru_maxrss)"
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB"


def leftward(count):
    """One line, each syllable to the left of the one before."""
    return [s for n in range(count) for s in handwriting("흘림글씨"[n % 4], left=-21 * n)]


def cost(*words):
    """Processor seconds and peak megabytes of a command."""
    command = [sys.executable, "-c", MEASURED, sys.executable, MAIN, *words]
    seconds, kilobytes = map(float, subprocess.check_output(command).split())
    return Cost(seconds, kilobytes / 1024)


def main():
    recognizer, rows = load_recognizer(), []
    recognizer.read_line(leftward(2))
    lines = leftward(USUAL_SYLLABLES), leftward(10 * USUAL_SYLLABLES)
    for name, work in (("finding", cut_into_lines), ("reading", recognizer.read_line)):
        seconds = (timed(lambda line=line, work=work: work(line))[1] for line in lines)
        rows.append([f"{name} a leftward line of 30 syllables", *(f"{s:.2f} s" for s in seconds)])
    with tempfile.TemporaryDirectory() as folder:
        page = stroked(handwriting("오늘 회의는 취소") + handwriting("다음 주에 만나요", top=70))
        books = [Path(folder, f"{count}.pdf") for count in (USUAL_PAGES, 10 * USUAL_PAGES)]
        for book in books:
            pdf_of(*[page] * int(book.stem)).save(book)
        for words in (["recognize"], ["scan", "--jobs", "1", "--output", f"{folder}/out.pdf"]):
            rows.append([f"`{words[0]}`, 10 short pages", *(cost(*words, book) for book in books)])
        print_table("Cost of pen notes", ["what", "usual", "ten times that"], rows)
        heavy = pdf_of("/Many Do " * 3000)
        many = form_of(heavy, "0 0 m 1 1 l S\n" * 3000)
        heavy.pages[0].Resources.XObject = pikepdf.Dictionary(Many=many)
        heavy.save(books[0])
        print(f"\nRefusing nine million paths: {cost('recognize', books[0])}.")


if __name__ == "__main__":
    main()
