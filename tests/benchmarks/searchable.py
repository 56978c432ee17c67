"""Whether the words that a note app hid in its PDF can still be found in our searchable copy.

A word counts if it is in the labels, has two characters or more, and the original has it.
"""

import io
import re
import shutil
import subprocess
from collections import Counter
from contextlib import closing

from app.documents.reading import FileReader, ReadingOptions
from recognizer.export import EXPORT_FORMATS
from recognizer.sheet import Source
from tests.benchmarks.notes import text_of
from tests.benchmarks.pages import labelled_pages
from tests.benchmarks.report import print_table, squeeze
from tests.data import DATA


def text_by_poppler(content):
    return subprocess.check_output(["pdftotext", "-q", "-", "-"], input=content).decode()


def main():
    viewers = {"PDFium": text_of} | (
        {"Poppler": text_by_poppler} if shutil.which("pdftotext") else {}
    )
    counts = {viewer: Counter() for viewer in viewers}
    with closing(FileReader(ReadingOptions(format="pdf"))) as reader:
        for name, path, truth in labelled_pages(DATA / "notes"):
            named = reader.read(Source(path), 1)
            EXPORT_FORMATS["pdf"].write([named], copy := io.BytesIO())
            for viewer, extract in viewers.items():
                before, after = (
                    extract(x).casefold() for x in (path.read_bytes(), copy.getvalue())
                )
                words = {word for word in re.findall(r"\w{2,}", truth.casefold()) if word in before}
                if lost := sorted(word for word in words if word not in after):
                    print(f"{name}, {viewer}: lost {' '.join(lost)}")
                counts[viewer].update(
                    words=len(words),
                    unread=sum(word not in named.page.text.casefold() for word in words),
                    lost=len(lost),
                    read=len(squeeze(named.page.text)) * bool(before.strip()),
                    copied=len(squeeze(after)) * bool(before.strip()),
                )
    header = "viewer", "words", "not in our reading", "lost", "copied text, against our reading"
    rows = [
        [viewer, c["words"], c["unread"], c["lost"], f"{c['copied'] / c['read']:.0%}"]
        for viewer, c in counts.items()
    ]
    print_table("Words of the note apps' hidden text", header, rows)


if __name__ == "__main__":
    main()
