"""The tree of initials, medials and finals, as far as the search went."""

from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import Qt

from app.inspector.view import Inspection, InspectorView
from app.ui.language import tr
from app.ui.plots import TEXT, Plot, pen
from app.ui.theme import colours, faded
from recognizer.online.strings.trace import Node

ROWS_SHOWN = 18  # what fits the smallest panel; a taller tree is dragged up and down


class SearchView(InspectorView):
    def __init__(self) -> None:
        super().__init__()
        self.tree = Plot(tr("Search tree", "탐색 트리"))
        self.tree.setMouseEnabled(x=False, y=True)
        self.add_row(self.tree)

    def draw(self, inspection: Inspection, text: str) -> None:
        nodes, alpha, theme = inspection.trace.tree, inspection.trace.alpha, colours()
        rows, chosen = rows_of(nodes), _way_to(text, nodes)
        self.tree.wipe()
        self.tree.setLimits(yMin=-1, yMax=max(ROWS_SHOWN, *rows, 0) + 1)
        self.tree.frame(0.3, -1, 3.5, min(ROWS_SHOWN, max(ROWS_SHOWN / 2, *rows, 0)) + 1)
        titles = tr("initial", "초성"), tr("vowel", "중성"), tr("final", "종성")
        self.tree.axis("top", size=TEXT).setTicks([list(enumerate(titles, 1))])
        for number, node in enumerate(nodes):
            colour = theme.accent if number in chosen else theme.text
            line = pen(colour, 2) if number in chosen else pen(theme.muted)
            if node.pruned:
                colour, line = theme.unsure, pen(faded(theme.unsure, 0.7), 1, Qt.PenStyle.DotLine)
            here, fork = rows[number], node.depth - 0.5
            there = 0 if node.parent is None else rows[node.parent]
            edge = [(node.depth - 1, there), (fork, there), (fork, here), (node.depth, here)]
            self.tree.lines([edge], line).setZValue(-1 - node.pruned - (number not in chosen))
            words = f" {node.text} {node.cost:.1f} "
            self.tree.label(words, (node.depth, here), colour, fill=theme.paper)
        self._explain(nodes, alpha, text if chosen else "")

    def _explain(self, nodes: Sequence[Node], alpha: float, text: str) -> None:
        pruned, theme = sum(node.pruned for node in nodes), colours()
        keys = [
            (tr("{} explored", "탐색 {}개").format(len(nodes) - pruned), theme.text),
            (
                tr("{} pruned by α = {:.1f}", "{}개 가지치기 (α = {:.1f})").format(pruned, alpha),
                theme.unsure,
            ),
            *([(text, theme.accent)] if text else []),
        ]
        remark = tr(
            "Each number is the least that a syllable down that branch can cost.",
            "숫자는 그 가지에서 나올 수 있는 음절의 최소 비용입니다.",
        )
        if not nodes:
            keys = []
            remark = tr("This ink was not searched as a syllable.", "음절로 탐색하지 않았습니다.")
        self.explain(keys, remark)


def rows_of(nodes: Sequence[Node]) -> list[int]:
    """Give each leaf a row, cheapest branches first, and each parent that of its first child."""
    children = defaultdict(list)
    for number in sorted(range(len(nodes)), key=lambda number: nodes[number].cost):
        children[nodes[number].parent].append(number)
    rows = [0] * len(nodes)

    def place(parent: int | None, row: int) -> int:
        for number in children[parent]:
            rows[number] = row
            row = max(row + 1, place(number, row))
        return row

    place(None, 0)
    return rows


def _way_to(text: str, nodes: Sequence[Node]) -> set[int]:
    way = set()
    number = next((k for k, node in enumerate(nodes) if (node.depth, node.text) == (3, text)), None)
    while number is not None:
        way.add(number)
        number = nodes[number].parent
    return way
