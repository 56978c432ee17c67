"""Real stylus words, written with a pen through the X server and mended with the pen alone."""

import pytest

from tests.app.stylus import tablet
from tests.app.stylus.words import Word, records_of
from tests.app.stylus.writer import Writer, left_of, right_of
from tests.data import DATA, needs_data

pytestmark = [
    needs_data,
    pytest.mark.skipif(not tablet.AVAILABLE, reason="needs Xorg with its dummy video driver"),
]

CURSIVE = "변수 일련의 변동계수 측정단위가 절대적인 변화지만, 경험법칙은 실험을 체비셰프 적용가능."
NEAT = "잘못 예측한 데이터에 가중치 부여를 통해, 오류를 개선해 나가면서 학습하는 방식."


@pytest.fixture(scope="module")
def writer():
    with tablet.Tablet() as desktop:
        settings = '{"version": 1, "language": "en", "cell_size": 64, "pause": 200, "height": 680}'
        desktop.write(".config/heullim/settings.json", settings)
        yield Writer(desktop)


def ink(text, hand):
    records = reversed(records_of(DATA / "ink" / "stylus.jsonl"))
    written = {record["label"]: record for record in records if record["writer"] == hand}
    return [Word(written[w.rstrip(".,")], w[-1] if w[-1] in ".," else "") for w in text.split()]


def test_a_cursive_paragraph_in_the_grid_with_every_kind_of_slip(writer):
    wrong, *words = ink(f"평균 {CURSIVE}", "D")
    left_out, parted, run_together = words[1:4]
    cells = [*words[0].cells, None, *parted.cells[:2], None, *parted.cells[2:], None]
    cells += [*wrong.cells, None, *run_together.cells]
    cells += [cell for word in words[4:] for cell in (*word.cells, None)]
    writer.write_in_cells(cells)
    shown = writer.look()["characters"]
    assert {character["pressure"] for character in shown} == {tablet.PRESSED}

    writer.strike_out(shown[6], shown[7])
    writer.make_room(shown[2], left_of(shown[2]) - 10)
    writer.write_in_cells(left_out.cells, slot=3)
    writer.pen.draw([shown[0]["reading"]])  # which closes what is left of the room
    writer.pen.draw([(right_of(shown[1]) + 30, shown[1]["reading"][1])])  # and this the popup
    assert writer.mend(words) == CURSIVE
    assert writer.mends.count("space") >= 2
    words[-1].text = words[-1].text.replace("능.", "늄!")  # which no candidate will be
    assert writer.mend(words) == CURSIVE.replace("능.", "늄!") and "speller" in writer.mends


def test_a_paragraph_on_ruled_lines(writer):
    writer.press("New page")
    writer.press("Ruled lines")
    words = ink(NEAT, "F")
    writer.write_freely(words)
    assert writer.mend(words) == NEAT
