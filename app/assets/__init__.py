"""The files that the interface ships with. Importing this does not import Qt."""

from pathlib import Path

FOLDER = Path(__file__).parent
ROOT = FOLDER.parents[1]
"""Of the checkout or the installation."""
FONT = FOLDER / "NanumBarunGothic.ttf"
STYLE_SHEET = FOLDER / "style.qss"
ICON = FOLDER / "heullim.svg"
DESKTOP_ENTRY = FOLDER / "heullim.desktop"
