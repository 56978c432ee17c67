"""Real stylus words, brought to the size at which people write on the pad."""

import json

import numpy as np

FILL = 0.62  # of a row's height
WORD_GAP = 0.5
SIGNS = {".": [[0.0, 0.0]], ",": [[0.02, -0.03], [0.015, 0.03], [-0.03, 0.1]]}


class Word:
    """One list of strokes to a character, in a row of height 1 and starting at x = 0."""

    def __init__(self, record, sign="", fill=FILL):
        cells = [[np.array(stroke)[:, :2] for stroke in cell] for cell in record["cells"]]
        points = np.concatenate([stroke for cell in cells for stroke in cell])
        corner, scale = points.min(axis=0), fill / np.ptp(points[:, 1])
        self.text, self.width = record["label"] + sign, np.ptp(points[:, 0]) * scale
        self.cells = [[moved((s - corner) * scale, 0, (1 - fill) / 2) for s in c] for c in cells]
        if sign:  # the data has none, so these are drawn
            self.cells.append([moved(SIGNS[sign], self.width + 0.12, (1 + fill) / 2 - 0.04)])
            self.width += 0.18


def records_of(path):
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def moved(stroke, x, y=0):
    return np.add(stroke, (x, y))


def centred(strokes, x):
    """Return the strokes of a character with their middle at `x`."""
    across = np.concatenate(strokes)[:, 0]
    return [moved(stroke, x - (across.min() + across.max()) / 2) for stroke in strokes]
