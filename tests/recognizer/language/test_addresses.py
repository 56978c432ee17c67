import pytest

from prototypes.loaders.language import load_language_model
from recognizer.language.addresses import rescore_address
from recognizer.language.spacing import is_space

LOOK_ALIKE = {"o": "0ㅇO", "l": "1I", "0": "oO", "1": "lㅣ", "c": "C(", ".": ",", "-": "ㅡ"}


@pytest.fixture(scope="module")
def language():
    return load_language_model()


@pytest.mark.parametrize("text", ["hello@gmail.com", "www.seoul.go.kr", "010-2011-3050"])
def test_look_alikes_that_lead_on_ink_give_way(language, text):
    slots = [[*((other, 0.0) for other in LOOK_ALIKE.get(c, "")), (c, 0.3)] for c in text]
    assert rescore_address(slots, language.pair_costs).words[0].text == text


@pytest.mark.parametrize("broken", ["010-1234|-5678", "번호 010-12|34", "kim@naver.|com", "kim|@n"])
def test_a_break_within_one_is_no_space(language, broken):
    assert not is_space(language, *broken.split("|"))
