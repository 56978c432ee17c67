"""Choosing Qt's plug-ins for this desktop. Each function returns the variables to set."""

import re
from collections.abc import Mapping
from pathlib import Path


def for_panel(environment: Mapping[str, str]) -> dict[str, str]:
    """Only through Xwayland can a window stay on top, keep its place and decline the focus."""
    has_both = environment.get("WAYLAND_DISPLAY") and environment.get("DISPLAY")
    if has_both and (environment.get("QT_QPA_PLATFORM") or "wayland").startswith("wayland"):
        return {"QT_QPA_PLATFORM": "xcb;wayland"}
    return {}


def for_input_method(environment: Mapping[str, str], plugins: Path) -> dict[str, str]:
    """Qt's wheel has a plug-in for IBus and none for Fcitx, but Fcitx 5 also speaks IBus."""
    named = environment.get("QT_IM_MODULES") or environment.get("QT_IM_MODULE") or ""
    if not named and not environment.get("WAYLAND_DISPLAY"):  # there, Qt asks the compositor
        named = environment.get("XMODIFIERS", "").removeprefix("@im=")
    if "fcitx" in named and not any(plugins.glob("platforminputcontexts/*fcitx*")):
        # Without the portal's address, the plug-in gives up unless IBus itself is installed.
        modules = re.sub("fcitx5?", "ibus", named)
        return {"QT_IM_MODULES": modules, "QT_IM_MODULE": "ibus", "IBUS_USE_PORTAL": "1"}
    return {"QT_IM_MODULE": "ibus"} if named == "ibus" else {}
