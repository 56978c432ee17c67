from recognizer.ink.model import Character
from recognizer.online.lines.formulas import with_formulas_marked
from recognizer.online.lines.written import SPACE, WrittenCharacter
from recognizer.online.results import Candidate, Reading


def line_of(text, confidence):
    """All that is not Hangul looks like a formula."""
    return [
        SPACE
        if each == " "
        else WrittenCharacter(
            Character.of([[(at, 0)]]),
            (at,),
            Reading((Candidate(each, confidence),)),
            float(each.isascii()),
        )
        for at, each in enumerate(text)
    ]


def text_of(line):
    return "".join(each.reading.text for each in line)


def test_an_unsure_formula_becomes_one_unsure_mark_that_keeps_its_ink():
    marked = with_formulas_marked(line_of("확률은 P(x) 여 =f1 이다", 0.5))
    assert text_of(marked) == "확률은 � 이다"
    assert marked[4].reading.unsure and marked[4].strokes == (4, 5, 6, 7, 9, 11, 12, 13)


def test_a_sure_formula_and_a_short_one_stay():
    for text, confidence in (("답은 1 + 1 = 2 이다", 0.97), ("x1 의 값", 0.2)):
        assert text_of(with_formulas_marked(line_of(text, confidence))) == text
