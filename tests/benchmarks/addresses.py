"""E-mail addresses, URLs and telephone numbers, put together from real letters and digits."""

import json
from collections import defaultdict
from functools import cache
from unittest.mock import patch

import numpy as np

from prototypes.pen import load_recognizer
from recognizer.ink.model import Character, Grid
from recognizer.online.options import Charset, Options
from recognizer.online.placement import usual_place
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import print_table
from tests.data import DATA
from tests.ink import free_line, text_of, written

# Half have a host that the address model does not know.
SETS = {
    "e-mail addresses": "minsu.kim@naver.com jiwoo92@gmail.com hello@daum.net sy_lee07@kakao.com "
    "cloud9love@hanmail.net park-js@nate.com yuna@snu.ac.kr info@bluefox.co.kr kdh1004@lotte.net "
    "sales@qzone.io choi.eun@kaist.edu hjlim85@samsung.com",
    "URLs": "www.naver.com https://github.com/heullim www.seoul.go.kr/news http://bit.ly/3xk9",
    "telephone numbers": "010-2741-9358 010-5016-1107 02-880-5114 031-701-6420 01093410275",
}


@cache
def real_shapes():
    """By writer and character. The @ and the / are anyone's."""
    shapes = defaultdict(lambda: defaultdict(list))
    for word in words("alnum-uji"):
        shapes[word.writer][word.label].append(word.cells[0])
    lines = (DATA / "ink" / "symbols-detexify.jsonl").read_text("utf-8").splitlines()
    for record in (json.loads(line) for line in lines if line[10] in "@/"):
        for own in shapes.values():
            own[record["label"]].append(Character.of(record["cells"][0]))
    return shapes


def spelled(text, writer, rng):
    """The set has lost size and aspect, so each gets its usual ones. Signs are synthetic."""
    cells = []
    for character in text:
        if not (own := real_shapes()[writer].get(character)):
            (sign,) = written(character.replace("_", "-"), int(rng.integers(1000)))
            drop = 0, 0.33 * (character == "_")
            cells.append(Character.of((stroke + drop for stroke in sign.strokes), 1))
            continue
        shape, usual = own[rng.integers(len(own))], usual_place(character)
        low, extent = shape.points.min(axis=0), np.ptp(shape.points, axis=0).clip(1e-6)
        size = np.array([usual.width, usual.bottom - usual.top]) * rng.normal(1, 0.12, 2)
        corner = rng.normal((0.5, usual.middle), 0.04) - size / 2
        strokes = [(stroke[:, :2] - low) / extent * size + corner for stroke in shape.strokes]
        cells.append(Character.of(strokes, 1))
    return tuple(cells)


def main():
    recognizer, rng, rows = load_recognizer(), np.random.default_rng(0), []

    def right(samples, charset):
        readings = recognizer.read_records((ink for _, ink in samples), Options(charset=charset))
        texts = (text_of(each).replace(" ", "") for each in readings)
        return (
            f"{np.mean([text == want for text, (want, _) in zip(texts, samples, strict=True)]):.0%}"
        )

    for name, texts in SETS.items():
        inks = [(text, spelled(text, w, rng)) for w in real_shapes() for text in texts.split()]
        for paper, record in (("in cells", Grid), ("on a line", free_line)):
            samples = [(text, record(cells)) for text, cells in inks]
            with patch("recognizer.online.ranking.context._addresses", lambda *_: ()):
                as_prose = right(samples, Charset.ALL)
            modes = right(samples, Charset.ALL), right(samples, Charset.ADDRESS)
            rows.append([f"{len(samples)} {name}, {paper}", as_prose, *modes])
    print_table("Read exactly", ["", "as prose", "any character", "address mode"], rows)


if __name__ == "__main__":
    main()
