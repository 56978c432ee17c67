"""The files that the interface ships with. Importing this does not import Qt."""

from pathlib import Path

FOLDER = Path(__file__).parent
FONT = FOLDER / "NanumBarunGothic.ttf"
STYLE_SHEET = FOLDER / "style.qss"
ICON = FOLDER / "heullim.svg"
DESKTOP_ENTRY = FOLDER / "heullim.desktop"
