"""What Qt leaves undone on macOS. PyObjC is installed only there, so it is imported late."""

from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget


def is_in_use() -> bool:
    return QGuiApplication.platformName() == "cocoa"


def report_every_move() -> None:
    """AppKit merges the pen's events before Qt sees them."""
    import AppKit

    AppKit.NSEvent.setMouseCoalescingEnabled_(False)


def keep_inactive(tool: QWidget) -> None:
    """Have a click on a tool window, which Qt makes an NSPanel, leave the other program active."""
    import AppKit

    panel = _native_window(tool)
    panel.setStyleMask_(panel.styleMask() | AppKit.NSWindowStyleMaskNonactivatingPanel)
    # AppKit tells the window server of that style only as it makes a panel.
    if panel.respondsToSelector_("_setPreventsActivation:"):
        panel._setPreventsActivation_(True)


def raise_inactive(widget: QWidget) -> None:
    """Qt's own `raise_` activates the application."""
    _native_window(widget).orderFrontRegardless()


def _native_window(widget: QWidget) -> Any:
    import objc

    return objc.objc_object(c_void_p=int(widget.winId())).window()
