import pytest

from app.startup import plugins

XWAYLAND = {"WAYLAND_DISPLAY": "wayland-0", "DISPLAY": ":0"}
THROUGH_IBUS = {"QT_IM_MODULES": "ibus", "QT_IM_MODULE": "ibus", "IBUS_USE_PORTAL": "1"}


@pytest.mark.parametrize(
    ("environment", "platform"),
    [
        (XWAYLAND, "xcb;wayland"),
        (XWAYLAND | {"QT_QPA_PLATFORM": "wayland;xcb"}, "xcb;wayland"),
        (XWAYLAND | {"QT_QPA_PLATFORM": "offscreen"}, None),
        ({"WAYLAND_DISPLAY": "wayland-0"}, None),
        ({"DISPLAY": ":0"}, None),
    ],
)
def test_the_panel_prefers_xwayland(environment, platform):
    assert plugins.for_panel(environment).get("QT_QPA_PLATFORM") == platform


@pytest.mark.parametrize(
    ("environment", "changes"),
    [
        ({"QT_IM_MODULE": "fcitx"}, THROUGH_IBUS),
        ({"XMODIFIERS": "@im=fcitx5"}, THROUGH_IBUS),
        ({"QT_IM_MODULES": "wayland;fcitx"}, THROUGH_IBUS | {"QT_IM_MODULES": "wayland;ibus"}),
        ({"XMODIFIERS": "@im=ibus"}, {"QT_IM_MODULE": "ibus"}),
        (XWAYLAND | {"XMODIFIERS": "@im=fcitx"}, {}),
        ({"QT_IM_MODULE": "kime", "XMODIFIERS": "@im=fcitx"}, {}),
        ({}, {}),
    ],
)
def test_fcitx_is_reached_as_ibus(tmp_path, environment, changes):
    assert plugins.for_input_method(environment, tmp_path) == changes


def test_a_qt_with_its_own_plug_in_for_fcitx_is_left_alone(tmp_path):
    (tmp_path / "platforminputcontexts").mkdir()
    (tmp_path / "platforminputcontexts" / "libfcitx5platforminputcontextplugin.so").touch()
    assert plugins.for_input_method({"QT_IM_MODULE": "fcitx"}, tmp_path) == {}
