from recognizer.scan.recognition.voting import most_agreed
from recognizer.scan.results import Box, Glyph, Guess, Word


def word(text, left, confidence=0.7):
    boxes = (Box(x, 0, x + 10, 10) for x in range(left, left + 10 * len(text), 10))
    return Word(
        tuple(Glyph(box, (Guess(c, confidence),)) for c, box in zip(text, boxes, strict=True))
    )


def test_each_word_comes_from_the_readings_that_agree_on_it():
    readings = [
        [word("하늘", 0), word("바디", 50, confidence=0.9)],
        [word("하늘", 0), word("바다", 50)],
        [word("하는", 0, confidence=0.9), word("바다", 50)],
    ]
    assert [w.text for w in most_agreed(readings)] == ["하늘", "바다"]


def test_what_only_one_reading_saw_is_dropped():
    readings = [[word("산", 0), word(".", 80)], [word("산", 0)], [word("산", 0)]]
    assert [w.text for w in most_agreed(readings)] == ["산"]
    assert most_agreed([[], []]) == ()
