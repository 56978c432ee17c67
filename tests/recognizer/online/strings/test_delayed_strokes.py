from recognizer.ink.model import Character
from recognizer.online.strings.delayed_strokes import with_late_stroke
from tests.ink import textbook


def aligned(recognizer, character, text):
    def align(ink):
        return recognizer.strings.match(ink).weigh([text, "장"])

    return align(character), with_late_stroke(align(character), character, align)


def test_a_late_stroke_joins_its_grapheme(recognizer):
    cap, *rest = textbook("창").strokes
    character = Character.of([*rest, cap])
    as_written, restored = aligned(recognizer, character, "창")
    assert restored.costs[0] < as_written.costs[0]
    count = len(character.points)
    assert restored.parts(0)[0].spans[-1] == (count - len(cap), count)


def test_ink_in_order_is_left_alone(recognizer):
    as_written, restored = aligned(recognizer, textbook("창"), "창")
    assert (restored.costs[0], restored.parts(0)) == (as_written.costs[0], as_written.parts(0))
