"""The engines that cut first: `python -m tests.benchmarks.classic_print`.

Real pages, and then each paper's comparison on synthetic print, which needs Debian's Korean fonts.
"""

import gzip
from collections import Counter
from dataclasses import replace
from itertools import cycle, islice

import cv2
import numpy as np

from prototypes.loaders.classic_print import load_classic_reader
from prototypes.scanning import load_page_reader
from prototypes.synthetic.degradation import Degradation
from prototypes.synthetic.fonts import fonts_of
from prototypes.synthetic.lines.line_texts import COMMON_SYLLABLES
from prototypes.synthetic.lines.printed_glyphs import damaged_glyphs
from prototypes.train.scan.classic_print import (
    ASCII,
    AXES,
    CHARACTERS,
    DIMENSIONS,
    SHRINKAGE,
    common_transform,
    learn_templates,
)
from recognizer.scan.classic.bayes import Gaussians
from recognizer.scan.classic.cuts import distinct_paths
from recognizer.scan.classic.features import crop, describe, tree_level
from recognizer.scan.classic.similar import SET_SIZE, Space, similar_sets
from recognizer.scan.classic.strip import SIZE, make_strip
from recognizer.scan.classic.templates import Templates, Trim, digit_bitmap
from recognizer.scan.results import Line
from tests.benchmarks.pages import heullim, labelled_pages, space_errors
from tests.benchmarks.report import character_errors, print_table, squeeze
from tests.data import DATA

SEED = 7  # not that of the shipped model
FAMILIES = (
    *("Nanum Myeongjo", "Noto Serif CJK", "Un Batang", "Baekmuk Batang", "Un Shinmun"),
    *("Un Gungseo", "Nanum Gothic", "Nanum Barun Gothic", "Noto Sans CJK", "Un Dotum"),
    *("Baekmuk Dotum", "Baekmuk Gulim"),
)
EM = 42  # pixels: 10 points at 300 dpi


def twelve_fonts():
    """The regular weight of each family."""
    return [min(fonts_of(name), key=lambda f: ("Bold" in f.path.name, f.path)) for name in FAMILIES]


def corpus():
    return gzip.decompress((DATA / "text" / "constitution.txt.gz").read_bytes()).decode()


def real_pages(kind):
    reader, rows = load_page_reader(kind, "classic"), []
    reader.lines.read(twelve_fonts()[0].line("가나", EM))  # compiling is not timed
    for name, path, truth in labelled_pages(DATA / kind):
        text, seconds = heullim(reader, path)
        errors = character_errors(text, truth), space_errors(text, truth)
        rows.append([name, len(squeeze(truth)), *errors, seconds])
    rows.append(["all", *map(sum, list(zip(*rows, strict=True))[1:])])
    print_table(
        f"Real pages, --kind {kind} --engine classic",
        ["page", "characters", "errors", "space errors", "seconds"],
        [[name, n, f"{wrong / n:.1%}", spaces, f"{s:.1f}"] for name, n, wrong, spaces, s in rows],
    )


def photocopied(page, damage):
    """The toner spreads with ragged edges, and the scanner blurs it into its neighbours."""
    ink = cv2.GaussianBlur(1 - page.astype(np.float32) / 255, (0, 0), 0.9)
    toner = np.clip(3 * (ink * (1 + 0.15 * damage.noise(ink.shape, 1)) - 0.15), 0, 1)
    scanned = cv2.GaussianBlur(toner, (0, 0), 1.1) + 0.02 * damage.noise(ink.shape, 0.5)
    return (235 - 210 * scanned).clip(0, 255).astype(np.uint8)


def straight_cuts(strip):
    """The peer: binarise, and cut straight down at every low valley of the projection."""
    binary = (strip.darkness > 0.5).astype(np.float32)
    heights = np.pad(binary.sum(axis=0), 1)
    here = heights[1:-1]
    valleys = np.flatnonzero((here <= heights[:-2]) & (here <= heights[2:]) & (here < 0.3 * SIZE))
    return distinct_paths(binary, np.repeat(valleys[:, None], len(binary), axis=1))


def cutting(count=36):
    reader, damage, rows = load_classic_reader(), Degradation(SEED), []
    lines = (line[:24].strip() for line in corpus().splitlines() if len(line) > 24)
    texts = list(islice((line for line in lines if set(line) <= {*CHARACTERS, " "}), count))
    for spacing in (0, -4, -7, -12):
        errors = np.zeros(3)
        for text, font in zip(texts, cycle(twelve_fonts())):
            line = photocopied(font.line(text, EM, spacing / 100), damage)
            strip = make_strip(line)
            binary = replace(strip, darkness=(strip.darkness > 0.5).astype(np.float32))
            straight = (reader.read_between(each, straight_cuts(strip)) for each in (strip, binary))
            errors += [character_errors(Line(w).text, text) for w in (reader.read(line), *straight)]
        length = len(squeeze("".join(texts)))
        rows.append([f"{spacing}%", *(f"{1 - wrong / length:.1%}" for wrong in errors)])
    header = ["letter spacing", "nonlinear, grey", "straight, read in grey", "straight, binary"]
    print_table(f"Characters right of {length}, synthetic photocopies", header, rows)


def printed_sets(characters, rounds, damage):
    """Return the images and classes of so many prints of all characters in each font."""
    prints = (damaged_glyphs(font, characters, damage) for font in twelve_fonts() * rounds)
    texts, images = zip(*(glyph for each in prints for glyph in each), strict=True)
    return images, np.array([characters.index(text) for text in texts])


def papers_features(images):
    """Return the 36 and the 324 numbers: four directions, in 9 regions and in their 81 children."""
    children = [2 * parent + child for parent in range(3) for child in range(3)]
    fine = np.array([tree_level(image, 2) for image in images])
    fine = (fine[..., :4] + fine[..., 4:])[:, children][:, :, children]
    coarse = fine.reshape(-1, 3, 3, 3, 3, 4).sum(axis=(2, 4))
    return coarse.reshape(len(images), -1), fine.reshape(len(images), -1)


def by_class(features, labels):
    return [features[labels == label] for label in range(labels.max() + 1)]


def nearest_mean(samples, points, norm):
    means = np.array([rows.mean(axis=0) for rows in samples])
    return np.array([np.linalg.norm(means - point, norm, axis=1).argmin() for point in points])


def stages(samples, points, axes, shrinkage):
    """Yield the name and the answers of each method that learns a spread."""
    transform = common_transform(samples, samples[0].shape[1])
    projected = [rows @ transform for rows in samples]
    yield "one global transform", nearest_mean(projected, points @ transform, 2)
    gaussians = Gaussians.fit(samples, axes, shrinkage)
    winners = gaussians.nearest(points, 1, 100)[0][:, 0]
    yield "Bayes alone", winners
    sets = similar_sets([gaussians.nearest(rows[::3], SET_SIZE, 60)[0] for rows in samples])
    spaces = [Space.of(gaussians, classes) for classes in sets]
    answers = []
    for point, space in zip(points, (spaces[winner] for winner in winners), strict=True):
        distances = space.distances(point, gaussians.means[space.classes])
        answers.append(space.classes[distances.argmin()])
    yield "two stages", np.array(answers)


def similar_characters():
    """As in the paper: 715 classes in 12 fonts, five prints to learn from and one to read."""
    counts = Counter(c for c in corpus() if c in COMMON_SYLLABLES)
    syllables = sorted(COMMON_SYLLABLES, key=lambda syllable: -counts[syllable])[:628]
    characters, damage = "".join(syllables) + ASCII[:87], Degradation(SEED)
    (learnt, labels), (read, truth) = (printed_sets(characters, n, damage) for n in (5, 1))
    (coarse, fine), (coarse_read, fine_read) = papers_features(learnt), papers_features(read)
    results = [
        ("city-block", 36, nearest_mean(by_class(coarse, labels), coarse_read, 1)),
        ("city-block", 324, nearest_mean(by_class(fine, labels), fine_read, 1)),
    ]
    results += [(n, 36, a) for n, a in stages(by_class(coarse, labels), coarse_read, 36, 0.01)]
    ours = describe(learnt)
    transform = common_transform(by_class(ours, labels), DIMENSIONS)
    samples, points = by_class(ours @ transform, labels), describe(read) @ transform
    results += [
        (name, "ours", answers) for name, answers in stages(samples, points, AXES, SHRINKAGE)
    ]
    rows = [[name, size, f"{np.mean(answers == truth):.1%}"] for name, size, answers in results]
    title = f"715 classes, {len(truth):,} synthetic prints, by shape alone"
    print_table(title, ["method", "features", "right"], rows)


def scanned_digit(font, digit, damage):
    """Blurred until its gaps nearly close, and binarised with stray pixels on its edges."""
    ink = 1 - font.line(digit, 2 * EM).astype(np.float32) / 255
    shift = np.float32([[0.5, 0, damage.random.random()], [0, 0.5, damage.random.random()]])
    small = cv2.warpAffine(cv2.GaussianBlur(ink, (0, 0), 3.5), shift, (2 * EM, 2 * EM))
    grain = 1 + 0.3 * damage.noise(small.shape, 0.5)
    return crop((small * grain > damage.random.uniform(0.15, 0.4) * small.max()).astype(np.float32))


def look_alike_digits(count=100):
    """As in the paper, each font has its template, and a digit may be taken for any of the ten."""
    damage, fonts, rows = Degradation(SEED), twelve_fonts(), []
    scans = {
        (font, digit): [scanned_digit(font, digit, damage) for _ in range(count)]
        for font in fonts
        for digit in "0689"
    }
    methods = (
        ("plain", Trim.NONE, 0),
        ("one line trimmed", Trim.ONE_LINE, 0),
        ("one line trimmed, weighted (the paper's)", Trim.ONE_LINE, 3),
        ("trimmed by ink", Trim.BY_INK, 0),
        ("trimmed by ink, weighted (shipped)", Trim.BY_INK, Templates.emphasis),
    )
    for name, trim, emphasis in methods:
        right = Counter()
        for (font, digit), images in scans.items():
            templates = replace(learn_templates([font], trim), emphasis=emphasis)
            bitmaps = np.array([digit_bitmap(image, trim) for image in images])
            right[digit] += (templates.distances(bitmaps).argmin(axis=1) == int(digit)).sum()
        shares = np.array(list(right.values())) / (count * len(fonts))
        rows.append([name, *(f"{share:.2%}" for share in (*shares, shares.mean()))])
    title = f"Templates, {count} synthetic scans of each digit in each of 12 fonts"
    print_table(title, ["matching", *"0689", "all"], rows)


def main():
    real_pages("print")
    real_pages("hand")
    cutting()
    similar_characters()
    look_alike_digits()


if __name__ == "__main__":
    main()
