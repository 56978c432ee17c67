"""Looking through the prototypes, shipped and personal."""

from app.teaching.browser.dialog import PrototypeBrowser

__all__ = ["PrototypeBrowser"]
