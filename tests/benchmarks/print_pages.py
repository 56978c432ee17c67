"""Printed pages, beside Tesseract: `python -m tests.benchmarks.print_pages`."""

from prototypes.scanning import load_page_reader
from tests.benchmarks.pages import Settings, compare, wants_search
from tests.data import DATA

BEST = {  # found with --search
    "photo_anthem": Settings("kor", 3, 1),
    "photo_exam_mixed_2": Settings("kor+eng", 3, 0.5),
    "photo_label": Settings("kor+eng", 3, 1.5),
    "photo_picturebook": Settings("kor", 3, 1),
    "scan_book": Settings("kor", 6, 0.25),
    "scan_exam_p1": Settings("kor", 3, 0.5),
}


def main(search=False):
    compare("Printed pages", load_page_reader(), DATA / "print", {} if search else BEST)


if __name__ == "__main__":
    main(wants_search(__doc__))
