import pytest

from recognizer.hangul import SYLLABLES
from recognizer.ink.model import Character, Grid
from recognizer.online.adaptation.self_training import (
    MOST_OBSERVATIONS,
    MOST_POINTS,
    adapted_to,
    observations_in,
    retained,
)
from recognizer.online.options import Engine, Options
from recognizer.online.results import Candidate, Lesson, Reading, Scores
from tests.ink import free_line, textbook, written


def lead(recognizer, cell, text):
    """What the user's hand has added to the cost of the rivals of `text`, on average."""
    scores = {c.text: c.scores.personal for c in recognizer.read(cell).candidates}
    own = scores.pop(text)
    return sum(scores.values()) / len(scores) - own


def test_only_sure_syllables_of_a_sane_size_are_observed():
    ink, endless = textbook("가"), Character.of([[(n, n) for n in range(MOST_POINTS + 1)]])
    cells = [
        (ink, Reading((Candidate("가", 0.95),))),
        (ink, Reading((Candidate("거", 0.6),))),
        (ink, Reading.certain("o")),
        (endless, Reading.certain("나")),
        (Character(()), Reading.certain(" ")),
    ]
    assert [each.text for each in observations_in(cells)] == ["가"]


@pytest.mark.parametrize(("judge", "observed"), [("language", 1), ("personal", 0)])
def test_a_reading_that_owes_its_lead_to_adaptation_is_not_observed(judge, observed):
    rival = Candidate("거", 0.01, scores=Scores(**{judge: 5.0}))
    reading = Reading((Candidate("가", 0.98), rival))
    assert len(observations_in([(textbook("가"), reading)])) == observed


def test_the_latest_are_kept_and_no_syllable_crowds_out_the_rest():
    ink = Character(())
    kept = retained([Lesson(ink, text) for text in [*SYLLABLES[:2000], *"힣" * 100]])
    assert len(kept) == MOST_OBSERVATIONS
    assert "".join(each.text for each in kept).endswith(SYLLABLES[1999] + "힣" * 8)
    assert retained([*kept, kept[0]]) == (*kept[1:], kept[0])


@pytest.mark.parametrize("record", [Grid, free_line])
def test_a_first_pass_makes_the_same_hand_likelier(recognizer, record):
    hand = written("사람을 사람을 사람을", seed=3, cursiveness=0.5)
    adapted = adapted_to(recognizer, [record(hand[:7])])
    assert lead(adapted, hand[-2], "람") > 0 == lead(recognizer, hand[-2], "람")


def test_a_lesson_wins_over_any_number_of_observations(recognizer):
    ink = textbook("가")
    taught = recognizer.taught([Lesson(ink, "거")])
    assert taught.adapted([Lesson(ink, "가") for _ in range(50)]).read(ink) == taught.read(ink)


def test_an_engine_without_the_network_does_not_adapt(recognizer):
    records = [Grid(written("사람을"))]
    assert adapted_to(recognizer, records, Options(engine=Engine.STRINGS)) is recognizer
