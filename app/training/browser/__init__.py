"""Looking through the prototypes, shipped and personal."""

from app.training.browser.dialog import PrototypeBrowser

__all__ = ["PrototypeBrowser"]
