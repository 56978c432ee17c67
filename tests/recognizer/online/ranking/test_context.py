import pytest

from recognizer.ink.model import Character, Grid
from recognizer.online.options import Charset, Options
from recognizer.online.ranking.fusion import ranked
from recognizer.online.results import Candidate, Reading, Scores
from tests.ink import text_of, textbook


def wavering(*texts):
    """A cell whose ink slightly favours the first text."""
    scores = [Scores(network=0.3 * rank) for rank in range(len(texts))]
    return ranked([Candidate(text, 0) for text in texts], scores)


def leading(lead, *texts):
    """A cell whose ink favours the first text by so many nats."""
    scores = [Scores(network=lead * bool(rank)) for rank in range(len(texts))]
    return ranked([Candidate(text, 0) for text in texts], scores)


def fixed(text):
    return [Reading.certain(character) for character in text]


def test_an_earlier_cell_corrects_a_later_one(recognizer):
    assert text_of(recognizer.in_context([*fixed("대한민"), wavering("극", "국")])) == "대한민국"


def test_a_later_cell_corrects_an_earlier_one(recognizer):
    cell = wavering("강", "감")
    assert text_of(recognizer.in_context([cell, *fixed("사합니다")])) == "감사합니다"
    assert text_of(recognizer.in_context([cell, *fixed("아지")])) == "강아지"


def test_a_fixed_cell_never_changes(recognizer):
    readings = recognizer.in_context(
        [*fixed("강"), *map(recognizer.read, map(textbook, "사합니다"))]
    )
    assert text_of(readings) == "강사합니다"


def test_context_can_be_switched_off(recognizer):
    readings = [*fixed("대한민"), wavering("극", "국")]
    assert text_of(recognizer.in_context(readings, Options(context=False))) == "대한민극"


@pytest.mark.parametrize("text", ["똠방각하", "김슭은 펲시를", "대한민귝"])
def test_a_clearly_written_rare_syllable_survives(recognizer, text):
    assert text_of(recognizer.read_record(Grid(tuple(map(textbook, text))))) == text


@pytest.mark.parametrize("text", ["2010년", "hello", "BOOK"])
def test_neighbours_settle_rings_and_bars(recognizer, text):
    assert text_of(recognizer.read_record(Grid(tuple(map(textbook, text))))) == text


def test_a_long_text_keeps_its_probabilities(recognizer):
    readings = recognizer.in_context([wavering("뷁", "쀍")] * 600)
    assert all(0.3 < reading.candidates[0].confidence < 1 for reading in readings)


def test_a_run_without_spaces_is_corrected_throughout(recognizer):
    readings = [*fixed("대한민"), wavering("극", "국"), *fixed("은")] * 5
    assert text_of(recognizer.in_context(readings)) == "대한민국은" * 5


def test_the_next_word_corrects_the_last_cell_of_this_one(recognizer):
    cell = wavering("한", "할")
    assert text_of(recognizer.in_context([cell, *fixed(" 수 있다")])) == "할 수 있다"


def test_a_name_is_not_bent_into_a_word(recognizer):
    name = [leading(6.5, *pair) for pair in ("핛학", "꾜교", "엫에")]
    assert text_of(recognizer.in_context([*name, *fixed(" ")])) == "핛꾜엫 "
    unclear = [leading(1, *pair) for pair in ("핛학", "꾜교", "엫에")]
    assert text_of(recognizer.in_context([*unclear, *fixed(" ")])) == "학교에 "


def test_a_code_is_not_bent_into_a_word(recognizer):
    code = [leading(4, *pair) for pair in ("HM", "0O", "QD", "3E", "7L")]
    assert text_of(recognizer.in_context([*code, *fixed(" ")])) == "H0Q37 "


def test_an_english_word_is_spelt_from_the_word_list(recognizer):
    cells = [*fixed("gradi"), wavering("a", "e"), *fixed("nt를")]
    assert text_of(recognizer.in_context(cells)) == "gradient를"


def test_a_confirmed_word_is_known_with_any_ending(recognizer):
    cells = [*fixed("김"), wavering("숙", "슭"), *fixed("에게 ")]
    assert text_of(recognizer.in_context(cells)) == "김숙에게 "
    assert text_of(recognizer.taught([], words=["김슭은"]).in_context(cells)) == "김슭에게 "


def test_whole_words_are_offered_best_first(recognizer):
    cells = [wavering("사", "시"), wavering("간", "건"), *fixed("이")]
    words = recognizer.word_candidates(cells, "많은 ")
    assert [word.text for word in words[:2]] == ["시간이", "사건이"]
    assert len({word.text for word in words}) == len(words)
    assert sum(word.confidence for word in words) == pytest.approx(1, abs=0.01)
    assert recognizer.word_candidates(fixed("학교에")) == recognizer.word_candidates([]) == []


@pytest.mark.parametrize(("judge", "text"), [("network", "학고"), ("personal", "학교")])
def test_adaptation_that_only_agrees_makes_no_lead_that_stands(recognizer, judge, text):
    rival = Candidate("교", 0.01, scores=Scores(strings=3.0, **{judge: 2.6}))
    cells = [Reading.certain("학"), Reading((Candidate("고", 0.99), rival)), Reading.certain(" ")]
    assert "".join(each.text for each in recognizer.in_context(cells)).strip() == text


def test_rarity_counts_for_more_once_the_user_has_written_ordinary_text(recognizer):
    def margin(usage):
        common, rare = recognizer.context_model.with_usage(usage).lone_costs("을읅")
        return rare - common

    assert margin("우리나라" * 50) > 2 * margin("")
    assert margin("우리뷁쀍" * 50) < margin("우리나라" * 50) / 2


def test_an_address_is_told_from_its_sentence_and_offered_whole(recognizer):
    address = [*fixed("jiw"), wavering("ㅇ", "o"), wavering("0", "o"), *fixed("92@gmail.com")]
    read = recognizer.in_context([*fixed("메일 "), *address, *fixed("으로")])
    assert text_of(read) == "메일 jiwoo92@gmail.com으로"
    offered = [word.text for word in recognizer.word_candidates([*address, *fixed("으로")])]
    assert offered[:2] == ["jiwoo92@gmail.com으로", "jiwo092@gmail.com으로"]


def test_clear_ink_outweighs_a_usual_host(recognizer):
    for lead, host in ((2, "naver"), (9, "navel")):
        readings = [*fixed("kim@nave"), leading(lead, "l", "r"), *fixed(".com")]
        assert text_of(recognizer.in_context(readings)) == f"kim@{host}.com"


def test_the_address_mode_reads_an_underscore(recognizer):
    low = Character.of([[(0.25, 0.84), (0.5, 0.85), (0.75, 0.84)]], 1)
    grid = Grid((*map(textbook, "kim"), low, *map(textbook, "lo")))
    assert text_of(recognizer.read_record(grid, Options(charset=Charset.ADDRESS))) == "kim_lo"
