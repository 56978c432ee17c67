import numpy as np
import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt

from app.documents.model import Place
from app.inspector.coding import CodingView
from app.inspector.matching import MatchingView
from app.inspector.panel import Inspector
from app.inspector.replay import STROKE_TIME, ReplayView
from app.inspector.scores import ScoresView
from app.inspector.search import SearchView, rows_of
from app.ui.stroke_order import number_places
from app.ui.theme import DARK, LIGHT, apply_theme
from recognizer.online.options import Charset, Engine, Options
from recognizer.online.strings.coding import spell
from recognizer.online.strings.trace import Node
from tests.app.pad.hand import read, write
from tests.app.teaching.conftest import PATIENCE
from tests.ink import textbook

VIEWS = CodingView, MatchingView, SearchView, ScoresView, ReplayView


@pytest.fixture
def pad(pad):
    pad.worker.failed.connect(pytest.fail)
    return pad


@pytest.fixture
def inspector(qtbot, pad):
    inspector = Inspector(pad)
    qtbot.addWidget(inspector)
    inspector.resize(420, 420)
    inspector.advanced.click()
    inspector.show()
    return inspector


@pytest.fixture
def inspect(qtbot, pad, inspector):
    """Writes strokes, if any, and returns one view of the cell at the cursor."""

    def inspect(view, strokes=(), index=0):
        write(pad, strokes, index)
        read(pad, PATIENCE / 1000)
        qtbot.waitUntil(
            lambda: bool(
                inspector.inspection and inspector.inspection.texts[0] == pad.editor.cell.text
            ),
            timeout=30_000,
        )
        inspector.views.setCurrentIndex(VIEWS.index(view))
        return inspector.views.currentWidget()

    return inspect


def labels(plot):
    items = plot.getPlotItem().items
    return [item.toPlainText().strip() for item in items if isinstance(item, pg.TextItem)]


def lines_in(curve):
    return np.count_nonzero(np.isnan(curve.getData()[0]))


def curves(plot):
    return [item for item in plot.getPlotItem().items if isinstance(item, pg.PlotCurveItem)]


def plain(label):
    document = pg.QtGui.QTextDocument()
    document.setHtml(label.text())
    return document.toPlainText()


def test_it_follows_the_cursor(qtbot, pad, inspector, inspect):
    assert inspector.hint.isVisible()
    inspect(CodingView, textbook("한").strokes)
    inspect(CodingView, textbook("글").strokes, index=1)
    assert (inspector.choices.button(0).text(), inspector.hint.isVisible()) == ("글", False)
    pad.editor.pick(Place(0, 0))
    qtbot.waitUntil(lambda: inspector.choices.button(0).text() == "한")
    pad.editor.pick(Place(0, 3))
    qtbot.waitUntil(inspector.hint.isVisible)


def test_out_of_sight_it_does_no_work_and_then_catches_up(pad, inspector, inspect):
    inspector.hide()
    write(pad, textbook("한").strokes)
    read(pad, PATIENCE / 1000)
    assert inspector.inspection is None
    inspector.show()
    assert "ㅎ[" in plain(inspect(CodingView).string)


def test_every_segment_and_symbol_is_shown(inspector, inspect):
    view = inspect(CodingView, textbook("각").strokes)
    symbols = inspector.inspection.trace.coding.symbols
    assert [lines_in(curve) for curve in curves(view.ink)] == [4, 4]
    assert [lines_in(c) for c in curves(view.segments)] == np.bincount(symbols // 16).tolist()
    words = plain(view.string).replace("]", "").split()
    assert [word for word in words if "[" in word] == ["ㄱ[", "ㅏ[", "ㄱ["]
    assert [word for word in words if "[" not in word] == [*spell(symbols), "Δ"]


def test_choosing_a_rival_shows_its_prototypes_and_edit_paths(qtbot, pad, inspector, inspect):
    view = inspect(MatchingView, textbook("각").strokes)
    assert [labels(plot)[0][0] for plot in view.overlays] == list("ㄱㅏㄱ")
    pad.correct("카")
    inspect(MatchingView)
    assert [labels(plot)[0][0] for plot in view.overlays if plot.isVisible()] == list("ㅋㅏ")
    qtbot.mouseClick(inspector.choices.button(1), Qt.MouseButton.LeftButton)
    rival = inspector.inspection.trace.alignments[inspector.choices.button(1).text()]
    for alignment, overlay, path in zip(rival, view.overlays, view.paths, strict=False):
        assert labels(overlay)[0][0] == alignment.prototype.grapheme
        assert sum(map(lines_in, curves(path)[1:])) == len(alignment.steps)


def test_the_tree_shows_what_alpha_pruned(inspector, inspect):
    view = inspect(SearchView, textbook("흘").strokes)
    trace = inspector.inspection.trace
    assert labels(view.tree) == [f"{node.text} {node.cost:.1f}" for node in trace.tree]
    pruned = [node for node in trace.tree if node.pruned]
    assert min(node.cost for node in pruned) >= trace.alpha
    assert f"{len(pruned)} pruned by α = {trace.alpha:.1f}" in plain(view.legend)


def test_no_two_leaves_of_the_tree_share_a_row():
    shape = [(1, 5, None), (1, 2, None), (2, 4, 1), (2, 3, 1), (3, 3, 3), (3, 6, 3)]
    assert rows_of([Node("", *node, pruned=False) for node in shape]) == [3, 0, 2, 0, 0, 1]


def test_the_scores_are_those_of_the_reading_on_the_page(pad, inspect):
    view = inspect(ScoresView, textbook("한").strokes)
    candidates = pad.reader.reading_of(pad.editor.cell).candidates[:6]
    assert labels(view.bars)[::2] == [candidate.text for candidate in candidates]
    bars = [
        item.opts for item in view.bars.getPlotItem().items if isinstance(item, pg.BarGraphItem)
    ]
    totals = sum(bar["x1"] - bar["x0"] for bar in bars)
    assert totals == pytest.approx([candidate.scores.total for candidate in candidates])


def test_both_stroke_orders_play_side_by_side(qtbot, inspect):
    first, *rest = textbook("가").strokes
    view = inspect(ReplayView, [*rest, first[:9], first[8:]])
    assert "3 in the standard, 4 in yours" in plain(view.legend)
    view.slider.setValue(round(1.5 * STROKE_TIME))
    for stage in view.standard, view.own:
        assert (lines_in(stage.done), lines_in(stage.current)) == (1, 1)
    assert view.standard.done.getData()[0][0] < 0 < view.own.done.getData()[0][0]
    view.slider.setValue(view.slider.maximum() - 200)
    qtbot.mouseClick(view.play, Qt.MouseButton.LeftButton)
    assert view.play.text() == "Pause"
    qtbot.waitUntil(lambda: view.play.text() == "Play")
    assert (lines_in(view.standard.done), lines_in(view.own.done)) == (3, 4)


def test_the_standard_order_is_called_right(inspect):
    view = inspect(ReplayView, textbook("가").strokes)
    assert plain(view.legend).endswith("Their order and directions are right.")


def test_a_stroke_out_of_order_or_backwards_is_named(inspect):
    first, stem, tick = textbook("가").strokes
    said = plain(inspect(ReplayView, [stem[::-1], tick, first]).legend)
    assert "Stroke 1 (in ㄱ) came too late: it belongs before stroke 2." in said
    assert said.endswith("Stroke 2 (in ㅏ) was drawn backwards.")


def test_numbers_of_strokes_that_start_together_stay_apart():
    strokes = [np.array([(0.0, 0), (9, 0)])] * 2
    assert np.linalg.norm(np.subtract(*number_places(strokes, radius=1))) > 1.4


@pytest.mark.parametrize(
    ("options", "text"),
    [
        (Options(charset=Charset.DIGITS), "<"),
        (Options(engine=Engine.STRINGS), "★"),
        (Options(engine=Engine.CLASSIC), "가"),
        (Options(), "닭"),
    ],
)
def test_every_view_draws_a_mere_dash_whatever_it_is_said_to_be(
    pad, inspector, inspect, options, text
):
    pad.set_options(options)
    inspect(CodingView, [[(0.4, 0.5), (0.6, 0.5)]])
    pad.correct(text)
    for view in VIEWS:
        assert plain(inspect(view).legend)
        inspector.grab()


def test_another_engine_can_be_inspected_without_reading_the_page_again(
    qtbot, pad, inspector, inspect
):
    inspect(MatchingView, textbook("한").strokes)
    before = inspector.inspection
    inspector.engines.setCurrentIndex(inspector.engines.findData("classic"))
    qtbot.waitUntil(lambda: inspector.inspection is not before, timeout=PATIENCE)
    shown = {each.prototype for each in inspector.inspection.trace.alignments["한"]}
    assert len(shown) == 3 and shown <= set(pad.worker.recognizer.strings.classic())
    assert before.candidates[0].scores.network != inspector.inspection.candidates[0].scores.network
    assert pad.reader.options.engine is Engine.FULL


def test_the_deeper_views_and_the_other_engines_are_only_under_advanced(inspector, inspect):
    inspect(SearchView, textbook("한").strokes)
    inspector.advanced.click()
    views = inspector.views
    shown = [type(views.widget(n)) for n in range(views.count()) if views.isTabVisible(n)]
    assert shown == [CodingView, ReplayView] and type(views.currentWidget()) in shown
    assert not (inspector.engines.isVisible() or inspector.choices.button(0).isVisible())


def test_it_changes_with_the_theme(qtbot, inspect):
    view = inspect(CodingView, textbook("가").strokes)
    for theme, colours in (("dark", DARK), ("light", LIGHT)):
        apply_theme(theme)
        qtbot.waitUntil(lambda colours=colours: view.ink.backgroundBrush().color() == colours.paper)
