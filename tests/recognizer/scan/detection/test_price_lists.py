"""Menus and receipts: every number whole, and every price in its row."""

import pytest

from prototypes.scanning import load_page_reader
from recognizer.sheet import Sheet
from tests.paper import Paper
from tests.price_lists import curled, keystoned, price_list


@pytest.fixture(scope="module")
def reader():
    return load_page_reader()


def rows_of(page):
    return [line.text.split() for line in page.lines]


@pytest.mark.parametrize("side", range(4))
def test_each_price_stays_in_its_row_and_its_cell_in_perspective(reader, side):
    image, rows = price_list(side)
    page = reader.read(Sheet(keystoned(image, 0.2, side)))
    assert rows_of(page) == rows
    assert [row for table in page.tables for row in table.rows_of(page.lines)] == rows


@pytest.mark.parametrize(("bow", "twist"), [(0.8, 0), (0, 0.7)])
def test_and_on_a_curled_receipt(reader, bow, twist):
    image, rows = price_list(4)
    assert rows_of(reader.read(Sheet(curled(image, bow, twist)))) == rows


@pytest.mark.parametrize("seed", [1, 5])
def test_each_lone_count_is_found_once(reader, seed):
    image, rows = price_list(seed, counts=True, leading=1.2)
    assert rows_of(reader.read(Sheet(image))) == rows


@pytest.mark.parametrize("leader", "·.-")
def test_a_leader_is_no_sign(reader, leader):
    image, rows = price_list(3, rows=6, leader=leader)
    assert rows_of(reader.read(Sheet(image))) == rows


def test_a_minus_after_a_leader_is_kept(reader):
    rows = [["할인", "-1,500"], ["쿠폰", "-300"], ["합계", "12,000"]]
    paper = Paper(640, 200).write(30, 30, [f"{item} {'.' * 44} {n}" for item, n in rows])
    assert rows_of(reader.read(Sheet(paper.image))) == rows
