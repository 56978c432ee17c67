import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prototypes.loaders.language import load_language_model
from recognizer import hangul
from recognizer.scan.recognition.alphabet import BLANK, CHARACTER, HEIGHT, SPACE, STRIDE, Alphabet
from recognizer.scan.recognition.decode import Slot, find_slots, in_context
from recognizer.scan.results import Guess

ALPHABET = Alphabet("abl1.")


@pytest.fixture(scope="module")
def language():
    return load_language_model()


def frames_of(text, repeats=2):
    """What a perfect network gives: each character for some frames, then a blank one."""
    starts = np.cumsum((0, *ALPHABET.heads))
    logits = np.zeros((len(text), repeats + 1, starts[-1]), np.float32)
    logits[:, -1, BLANK] = 30
    for frames, character in zip(logits[:, :-1], text, strict=True):
        frames[:, SPACE if character == " " else CHARACTER] = 30
        if character != " ":
            for start, code in zip(starts[1:], ALPHABET.encode(character), strict=False):
                frames[:, start + max(code, 0)] = 30
            frames[:, -2:] = ((0, repeats) - np.arange(0.5, repeats)[:, None]) * STRIDE / HEIGHT
    return logits.reshape(-1, starts[-1])


def slots_of(*choices):
    return [
        Slot(0, 0, tuple(map(Guess._make, ({c: 1.0} if isinstance(c, str) else c).items())))
        for c in choices
    ]


def text_of(slots):
    return "".join(slot.guesses[0].text for slot in slots)


def test_every_syllable_has_a_code_of_its_own():
    codes = np.array([ALPHABET.encode(syllable) for syllable in hangul.SYLLABLES])
    assert "".join(ALPHABET.decode(*codes.T)) == "".join(hangul.SYLLABLES)


@given(st.lists(st.text("abl1.가똠힣", min_size=1), min_size=1).map(" ".join), st.integers(1, 3))
def test_perfect_frames_give_their_text_doubled_letters_included(text, repeats):
    assert text_of(find_slots(frames_of(text, repeats), ALPHABET)) == text


def test_a_slot_knows_its_columns():
    assert [(s.left, s.right) for s in find_slots(frames_of("가a"), ALPHABET)] == [(0, 8), (12, 20)]


def test_a_doubt_about_one_grapheme_gives_both_syllables():
    (slot,) = find_slots((frames_of("갈") + frames_of("감")) / 2, ALPHABET)
    assert dict(slot.guesses[:2]) == pytest.approx({"갈": 0.5, "감": 0.5}, abs=0.01)


def test_later_characters_settle_an_earlier_doubt(language):
    slots = slots_of({"태": 0.6, "대": 0.4}, *"한민국")
    assert text_of(in_context(slots, language, 0.5)) == "대한민국"
    assert text_of(in_context(slots, language, 0)) == "태한민국"


def test_a_clear_rare_syllable_is_not_corrected(language):
    slots = slots_of(*"대한민", {"귺": 0.995, "국": 0.005})
    assert text_of(in_context(slots, language, 0.35)) == "대한민귺"


def test_context_leaves_probabilities(language):
    slots = slots_of(
        "학", {"교": 0.5, "고": 0.3, "": 0.2}, {" ": 0.5, "": 0.5}, {"에": 0.7, "애": 0.3}
    )
    for slot in in_context(slots, language, 0.6):
        assert sum(guess.confidence for guess in slot.guesses) == pytest.approx(1)
