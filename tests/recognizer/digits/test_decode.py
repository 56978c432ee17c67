from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from recognizer.digits.decode import Decoding, find_readings, vote
from recognizer.digits.network import SYMBOLS
from recognizer.scan.recognition.alphabet import BLANK, CHARACTER, Alphabet

ALPHABET = Alphabet(SYMBOLS, syllables=False)


def logits(frames):
    """Each frame maps characters to their probabilities. The rest of it is blank."""
    probabilities = np.full((len(frames), sum(ALPHABET.heads)), 1e-9, np.float32)
    for row, frame in zip(probabilities, frames, strict=True):
        row[CHARACTER] += sum(frame.values())
        row[BLANK] += 1 - sum(frame.values())
        for character, probability in frame.items():
            row[ALPHABET.heads[0] + SYMBOLS.index(character)] = probability
    return np.log(probabilities)


def look(**probabilities):
    """Keywords are texts, after an underscore and with `p` for a point."""
    texts = {name[1:].replace("p", "."): probability for name, probability in probabilities.items()}
    return [
        Decoding(text, probability, np.zeros((len(text), 2))) for text, probability in texts.items()
    ]


def test_the_search_sums_every_alignment():
    frames = [{"1": 0.6, "7": 0.1}, {"1": 0.5}, {"1": 0.3, "7": 0.4}]
    exact = Counter()
    for path in product(*([*frame.items(), ("", 1 - sum(frame.values()))] for frame in frames)):
        characters, probabilities = zip(*path, strict=True)
        exact["".join(character for character, _ in groupby(characters))] += np.prod(probabilities)
    found = {
        reading.text: reading.probability for reading in find_readings(logits(frames), ALPHABET)
    }
    assert found == pytest.approx(dict(exact), abs=1e-3)


def test_labels_and_closing_strokes_are_left_out():
    frames = [frame for character in "??1??2.-" for frame in ({character: 1}, {})]
    (reading,) = find_readings(logits(frames), ALPHABET)
    assert reading.text == "1?2"
    assert len(reading.spans) == 3


def test_doubt_about_a_point_does_not_split_the_vote_on_the_digits():
    slots = vote([look(_1p5=0.35, _15=0.25, _75=0.4)])
    assert "".join(slot.guesses[0].text for slot in slots) == "1.5"


def test_rivals_are_offered_in_their_place():
    first, second = vote([look(_15=1.0), look(_15=0.5, _16=0.5)])
    assert first.guesses == (("1", 1.0),)
    assert second.guesses == (("5", 0.75), ("6", 0.25))


def test_a_digit_that_may_be_missing_casts_doubt():
    slots = vote([look(_25=0.6, _215=0.4)])
    assert min(slot.guesses[0].confidence for slot in slots) == pytest.approx(0.6)
