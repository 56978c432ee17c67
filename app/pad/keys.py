"""Moving about the paper with the keyboard."""

from PySide6.QtCore import QPointF, Qt

from app.documents.model import Place
from app.pad.paper.layout import Layout


def moved_by_key(layout: Layout, cursor: Place, key: int) -> Place | None:
    """Return where an arrow, Home or End takes the cursor, and None for any other key."""
    number, index = cursor
    end = len(layout.line(number).cells)
    match key:
        case Qt.Key.Key_Left if index < 0 < number:
            return Place(number - 1, len(layout.line(number - 1).cells))
        case Qt.Key.Key_Left:
            return Place(number, max(-1, index - 1))
        case Qt.Key.Key_Right if index >= end and number + 1 < len(layout.page.lines):
            return Place(number + 1, 0)
        case Qt.Key.Key_Right:
            return Place(number, min(end, index + 1))
        case Qt.Key.Key_Home:
            return Place(number, -1)
        case Qt.Key.Key_End:
            return Place(number, end)
        case Qt.Key.Key_Up | Qt.Key.Key_Down:
            step = layout.pitch if key == Qt.Key.Key_Down else -layout.pitch
            return layout.place_at(layout.cell_rect(cursor).center() + QPointF(0, step))
    return None
