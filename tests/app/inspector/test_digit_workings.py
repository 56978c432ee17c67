import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from app.inspector.workings.digits import DigitWorkings
from prototypes.loaders.digits import load_classic_digit_reader
from tests.digit_pages import paper, put, written


@pytest.fixture(scope="module")
def trace():
    field = put(put(paper(64, 200), written("25", gap=-6), 0, 0), written("3"), 80, 0)
    return load_classic_digit_reader().trace(field)


@pytest.fixture
def view(qtbot, trace):
    view = DigitWorkings()
    qtbot.addWidget(view)
    view.show_trace(trace, QPointF(40, 30))
    return view


def drawing(view):
    image = QImage(600, 192, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(3, 3)
        view.draw(painter)
    return np.array(image.constBits())


def test_the_cluster_in_focus_shows_its_type_and_rivals(view, trace):
    assert view.rivals.item(0).text().startswith("25 ")
    assert view.rivals.count() > 1
    assert f" {trace.clusters[0].touches[0].value}: " in view.account.text()
    view.show_trace(trace, QPointF(115, 30))
    assert view.rivals.item(0).text().startswith("3 ")


@pytest.mark.parametrize("layer", ["contours", "points", "candidates", "chosen"])
def test_each_layer_is_drawn_and_can_be_switched_off(qtbot, view, layer):
    before = drawing(view)
    with qtbot.waitSignal(view.changed):
        getattr(view, layer).click()
    assert not np.array_equal(drawing(view), before)


def test_picking_a_rival_draws_its_cuts(qtbot, view, trace):
    before, rivals = drawing(view), trace.clusters[0].rivals
    with qtbot.waitSignal(view.changed):
        view.rivals.setCurrentRow([r.cuts == rivals[0].cuts for r in rivals].index(False))
    assert not np.array_equal(drawing(view), before)


def test_no_trace_clears_everything(view):
    view.show_trace(None, QPointF())
    assert (view.rivals.count(), view.account.text()) == (0, "")
    assert (drawing(view) == 255).all()
