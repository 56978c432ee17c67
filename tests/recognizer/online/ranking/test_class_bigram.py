import pytest

from recognizer.online.ranking.class_bigram import script_change_costs


def cost(recognizer, before, text):
    surprisal = recognizer.context_model.surprisal
    return sum(surprisal([before + text[:at]], [text[at]]).item() for at in range(len(text)))


@pytest.mark.parametrize("word", ["♡", "□", "λ", "^^", "ㅎㅎ"])
def test_a_sign_costs_little_more_than_a_short_word(recognizer, word):
    assert cost(recognizer, "고마워 ", f"{word} ") < cost(recognizer, "고마워 ", "오 ") + 2


def test_an_address_goes_on_as_addresses_do(recognizer):
    assert cost(recognizer, "https", "://") < 4.5
    assert cost(recognizer, "비율", "://") > 12


def test_a_particle_may_follow_a_letter_but_a_letter_seldom_follows_a_syllable():
    costs = script_change_costs(["분포", "for", "분포 "], ["o", "를"])
    assert (costs > 0).tolist() == [[True, False], [False, False], [False, False]]
