"""The input methods, each started on a desktop as its own instructions say."""

from tests.desktops.desktop import GnomeWayland, wait_for

FCITX_PROFILE = """[Groups/0]
Name=Default
Default Layout=us
DefaultIM=hangul
[Groups/0/Items/0]
Name=keyboard-us
[Groups/0/Items/1]
Name=hangul
[GroupOrder]
0=Default
"""


class NoInputMethod:
    name, needs = "none", ()

    def __init__(self, desktop):
        self.desktop = desktop

    def announce(self, module):
        self.desktop.environment |= {"QT_IM_MODULE": module, "XMODIFIERS": f"@im={module}"}
        if not isinstance(self.desktop, GnomeWayland):  # there, the shell talks to it for GTK
            self.desktop.environment["GTK_IM_MODULE"] = module


class IBus(NoInputMethod):
    name, needs = "IBus", ("ibus-daemon", "dbus-daemon", "/usr/libexec/ibus-engine-hangul")

    def __init__(self, desktop):
        super().__init__(desktop)
        desktop.start_bus()
        desktop.start("ibus-daemon", "--panel=disable", "--emoji-extension=disable", "--xim")
        self.announce("ibus")
        assert wait_for(lambda: "hangul" in desktop.run("ibus", "list-engine"))

    def choose_korean(self):
        for name in ("xkb:us::eng", "hangul"):  # a new engine, which starts in Latin mode
            assert wait_for(lambda name=name: self._engine(name) or self._engine() == name)
        self.desktop.xdotool("sleep", 0.5, "key", "shift+space")

    def _engine(self, *name):
        return self.desktop.run("ibus", "engine", *name).strip()


class Fcitx(NoInputMethod):
    name, needs = "Fcitx 5", ("fcitx5", "dbus-daemon", "/usr/share/fcitx5/addon/hangul.conf")

    def __init__(self, desktop):
        super().__init__(desktop)
        desktop.start_bus()
        desktop.write(".config/fcitx5/profile", FCITX_PROFILE)
        desktop.start("fcitx5", "--replace")
        self.announce("fcitx")
        assert wait_for(lambda: desktop.run("fcitx5-remote").strip().isdigit())

    def choose_korean(self):
        run = self.desktop.run
        assert wait_for(lambda: run("fcitx5-remote", "-o") or run("fcitx5-remote").strip() == "2")
