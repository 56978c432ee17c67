"""Line icons, drawn in the colour of the theme."""

from functools import cache

from PySide6.QtGui import QAction, QCursor, QIcon, QImage, QPixmap
from PySide6.QtWidgets import QAbstractButton, QApplication

from app.ui.theme import colours

# SVG paths in a box of 24.
_LENS = "M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5 21 21M7.5 10.5h6"
PATHS = {
    "open": "M3 18V6h6l2 2h8v3M3 18l3-7h16l-3 7z",
    "save": "M5 4h12l3 3v13H4V4zM8 4v5h7V4M8 20v-7h8v7",
    "undo": "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10H9",
    "redo": "m16 5 4 4-4 4m4-4H10a5 5 0 0 0 0 10h5",
    "pen": "m4 20 1-5L16 4l4 4L9 19zM13.5 6.5l4 4",
    "eraser": "m9 20-5-5L15 4l6 6-10 10zm0 0h11M9 10l6 6",
    "grid": "M4 5h16v14H4zM12 5v14M4 12h16",
    "ruled": "M4 7h16M4 13h16M4 19h16",
    "copy": "M9 9h11v11H9zM5 15H4V4h11v1",
    "space": "M4 11v5h16v-5",
    "join": "M4 10c3 8 13 8 16 0",
    "find": "M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5 21 21",
    "backspace": "M9 5h12v14H9l-6-7zM12 9.5l5 5m0-5-5 5",
    "new-line": "M20 5v6a3 3 0 0 1-3 3H4m4-4-4 4 4 4",
    "rewrite": "M19 12a7 7 0 1 1-2.5-5.4L19 9m0-5v5h-5",
    "insert": "M4 4h16v16H4zM12 8v8M8 12h8",
    "delete": "M4 4h16v16H4zM8 12h8",
    "previous": "m14 6-6 6 6 6",
    "next": "m10 6 6 6-6 6",
    "new-page": "M6 3h8l5 5v13H6zM12.5 10v7M9 13.5h7",
    "teach": "m2 9 10-5 10 5-10 5zM6 11v6q6 4 12 0v-6m4-2v6",
    "keyboard": "M3 6h18v12H3zM7 10h.1M10.3 10h.1M13.6 10h.1M17 10h.1M8 14.5h8",
    "settings": "M4 7h9m4 0h3M4 17h3m4 0h9M15 4v6M9 14v6",
    "scan": "M4 8V4h4m8 0h4v4m0 8v4h-4m-8 0H4v-4M8 9h8M8 12h8M8 15h5",
    "export": "M12 15V3M8 7l4-4 4 4M5 12v8h14v-8",
    "free": "M5 3h14v18H5zM8 15c1-5 3-6 3-3s2 2 5-3",
    "highlighter": "m9 14 7-10 4 3-7 10zM9 14l-1 4 5-1M4 21h16",
    "lasso": "M8 15c-3-1-5-3-5-5 0-3 4-6 9-6s9 3 9 6-4 6-9 6M8 13a2 2 0 1 0 .1 0M8 17c0 2-1 3-3 4",
    "paste": "M9 3h6v4H9zM9 5H5v16h14V5h-4",
    "zoom-in": f"{_LENS}M10.5 7.5v6",
    "zoom-out": _LENS,
    "move": "M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3",
    "spot": "M4 9V4h5m6 0h5v5m0 6v5h-5m-6 0H4v-5M12 10v4m-2-2h4",
    "live": "M13 3 5 14h6l-1 7 9-11h-7z",
    "up": "m6 14 6-6 6 6",
    "down": "m6 10 6 6 6-6",
    "close": "m6 6 12 12M18 6 6 18",
}
_PIXELS = 60  # a 20-pixel icon stays sharp up to scale 3

_names: dict[int, str] = {}


def icon(name: str) -> QIcon:
    return _drawn(name, colours().text.name())


def eraser_cursor() -> QCursor:
    return QCursor(icon("eraser").pixmap(24), 8, 18)


def recolour_icons() -> None:
    """Give every button and action that bears one of these icons the theme's colour."""
    for widget in QApplication.allWidgets():
        bearers: list[QAction | QAbstractButton] = [*widget.actions()]
        if isinstance(widget, QAbstractButton):
            bearers.append(widget)
        for bearer in bearers:
            if name := _names.get(bearer.icon().cacheKey()):
                bearer.setIcon(icon(name))


@cache
def _drawn(name: str, colour: str) -> QIcon:
    drawn = QIcon()
    for mode, opacity in ((QIcon.Mode.Normal, 0.85), (QIcon.Mode.Disabled, 0.28)):
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="{_PIXELS}" '
            f'height="{_PIXELS}"><path d="{PATHS[name]}" fill="none" stroke="{colour}" '
            f'opacity="{opacity}" stroke-width="1.7" stroke-linecap="round" '
            'stroke-linejoin="round"/></svg>'
        )
        drawn.addPixmap(QPixmap.fromImage(QImage.fromData(svg.encode())), mode)
    _names[drawn.cacheKey()] = name
    return drawn
