"""How often the inspector names a slip of stroke order that was put into real ink."""

from random import Random

from prototypes.writer.copybook import model_strokes
from recognizer.online.stroke_order import find_slips
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import print_table

EVERY = 3


def main():
    rng, count, clean, reversals, moves = Random(0), 0, 0, 0, 0
    for word in words("mouse")[::EVERY]:
        strokes = list(word.cells[0].strokes)
        model = [stroke.points for stroke in model_strokes(word.label)]
        if len(strokes) != len(model):
            continue
        count += 1
        if any(find_slips(strokes, model)):
            continue
        clean += 1
        n = rng.randrange(len(strokes) - 1)
        before, after = strokes[:n], strokes[n + 1 :]
        slips = find_slips([*before, strokes[n][::-1], *after], model)
        reversals += slips == ([n], [], [], [])
        slips = find_slips([*before, *after, strokes[n]], model)
        named = slips.early + slips.late
        moves += len(named) == 1 and n in named[0] and not slips.backwards
    row = count, clean, f"{reversals / clean:.1%}", f"{moves / clean:.1%}"
    header = ["syllables", "with no slip", "a reversed stroke is named", "one moved to the end"]
    print_table("Mouse syllables with the standard number of strokes", header, [row])


if __name__ == "__main__":
    main()
