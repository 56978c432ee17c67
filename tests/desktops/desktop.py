"""A desktop of its own: a display, a session bus, a home folder and perhaps an input method.

Wayland compositors run nested in Xvfb, so xdotool is the user's hand on all of them.
"""

import getpass
import os
import platform
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]
WIDTH, HEIGHT = 1280, 720
SYSTEM_PYTHON = "/usr/bin/python3"
PATIENCE = 60  # seconds
NOBODY = 65534
PORTAL, PORTAL_NAME = "/usr/libexec/xdg-desktop-portal", "org.freedesktop.portal.Desktop"
GNOME_PORTAL = f"{PORTAL}-gnome"
KDE_PORTAL = f"/usr/lib/{platform.machine()}-linux-gnu/libexec/xdg-desktop-portal-kde"

# A bus that starts no services: a desktop would otherwise bring up a dozen.
BUS = """<busconfig><type>session</type><listen>unix:path={}</listen><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


def wait_for(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return result


def lacking(*parts):
    """Return what these desktops and input methods, and the editor, need and do not find."""
    names = [name for part in parts for name in part.needs]
    missing = [name for name in (*names, SYSTEM_PYTHON) if not shutil.which(name)]
    missing = [name for name in missing if not (Path(name).is_absolute() and Path(name).exists())]
    gtk = SYSTEM_PYTHON, "-c", "import gi; gi.require_version('Gtk', '3.0')"
    if not missing and subprocess.run(gtk, capture_output=True).returncode:
        return ["python3-gi with GTK 3"]
    return missing


class Desktop(ExitStack):
    """Xvfb and nothing on it. Leaving the block stops all that was started."""

    needs = ("Xvfb", "xdotool")
    python = (sys.executable,)

    def __enter__(self):
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            self.home = Path(self.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
            self.environment = {
                "HOME": str(self.home),
                "XDG_RUNTIME_DIR": str(self.home),
                "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.home}/bus",
                "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.home}/bus",
                "PATH": os.environ["PATH"],
                "LC_ALL": "C.UTF-8",
                "GSETTINGS_BACKEND": "keyfile",
                "NO_AT_BRIDGE": "1",
            }
            server = self.start(*self.server_command(), "-displayfd", "1", "-noreset")
            self.display = self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
            self.begin()
            on_failure.pop_all()
        return self

    def server_command(self):
        return "Xvfb", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"

    def begin(self):
        """Start the window manager or the compositor."""

    def start(self, *command, user=None, **variables):
        with (self.home / "log").open("a") as log:
            process = subprocess.Popen(
                command,
                env=self.environment | variables,
                cwd=ROOT,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                encoding="utf-8",
                start_new_session=True,
                user=user,
                group=user,
            )
        self.enter_context(process)
        self.callback(stop, process)
        return process

    def run(self, *command, **variables):
        return subprocess.run(
            [*map(str, command)],
            env=self.environment | variables,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE,
        ).stdout

    def xdotool(self, *words):
        return self.run("xdotool", *words, DISPLAY=self.display, XAUTHORITY="")

    def click(self, x, y):
        """A compositor tells a new window of the pointer only once that moves."""
        moves = "mousemove", x + 1, y, "sleep", 0.1, "mousemove", x, y, "sleep", 0.1
        self.xdotool(*moves, "click", 1, "sleep", 0.1)

    def write(self, name, text):
        (path := self.home / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
        return path

    def start_bus(self):
        if not (self.home / "bus").exists():
            config = f"--config-file={self.write('bus.conf', BUS.format(self.home / 'bus'))}"
            assert self.start("dbus-daemon", config, "--print-address").stdout.readline()

    def start_service(self, name, *command, **variables):
        self.start(*command, **variables)
        self.run("gdbus", "wait", "--session", name)

    def open_editor(self, python=SYSTEM_PYTHON, script="editor.py"):
        """Return a function that gives the text of a new editor, which has the focus."""
        (path := self.home / "text").unlink(missing_ok=True)
        self.editor = self.start(python, Path(__file__).with_name(script), path)

        def clicked():
            self.click(WIDTH // 2, 200)
            return wait_for(path.exists, 1)

        assert wait_for(clicked), "the editor never had the focus"
        return lambda: path.read_text("utf-8")

    def clipboard(self):
        return self.run("xclip", "-out", "-selection", "clipboard")


def stop(process):
    """End a program and its children. An X server needs a moment to clear its socket away."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            process.wait(2)
        os.killpg(process.pid, signal.SIGKILL)


class Openbox(Desktop):
    name, needs = "X11 (Openbox)", (*Desktop.needs, "openbox")

    def begin(self):
        assert self.start("openbox", "--sm-disable", "--startup", "echo ready").stdout.readline()


class GnomeX11(Desktop):
    name, needs = "GNOME on X11", (*Desktop.needs, "gnome-shell")
    flags = ("--x11",)

    def begin(self):
        self.environment |= {"XDG_CURRENT_DESKTOP": "GNOME", "LP_NUM_THREADS": "1"}
        self.write(
            ".config/glib-2.0/settings/keyfile",
            "[org/gnome/desktop/interface]\nenable-animations=false\nenable-hot-corners=false\n"
            "[org/gnome/desktop/background]\npicture-options='none'\n"
            "[org/gnome/shell]\nwelcome-dialog-last-shown-version='999'\n",
        )
        self.start_bus()
        # With no ibus-daemon on its PATH, the shell leaves the input method to us.
        shell, size = shutil.which("gnome-shell"), f"{WIDTH}x{HEIGHT}"
        (self.home / "bin").mkdir()
        for program in filter(None, map(shutil.which, ("Xwayland", "setxkbmap", "xkbcomp"))):
            (self.home / "bin" / Path(program).name).symlink_to(program)
        self.start(
            shell, "--sm-disable", *self.flags,
            PATH=str(self.home / "bin"), MUTTER_DEBUG_DUMMY_MODE_SPECS=size,
        )  # fmt: skip
        assert wait_for(lambda: "GNOME Shell started" in (self.home / "log").read_text())
        self.xdotool("mousemove", WIDTH // 2, 200, "key", "Escape")  # it starts in the overview


class Wayland(Desktop):
    def adopt(self, wayland, x11):
        self.environment |= {"XDG_SESSION_TYPE": "wayland", "WAYLAND_DISPLAY": wayland}
        self.environment["DISPLAY"] = x11

    def start_portal(self, name, program, **variables):
        self.start_service(f"org.freedesktop.impl.portal.desktop.{name}", program, **variables)
        self.start_service(PORTAL_NAME, PORTAL)

    def clipboard(self):
        return self.run("wl-paste", "--no-newline")


class GnomeWayland(Wayland, GnomeX11):
    name = "GNOME on Wayland"
    needs = (*GnomeX11.needs, "Xwayland", "wl-paste", "gdbus", PORTAL, GNOME_PORTAL)
    flags = ("--nested", "--wayland")

    def begin(self):
        super().begin()
        log = (self.home / "log").read_text()
        self.adopt("wayland-0", log.partition("Using public X11 display ")[2].partition(",")[0])
        self.environment["XAUTHORITY"] = str(next(self.home.glob(".mutter-Xwaylandauth*")))
        self.start_portal("gnome", GNOME_PORTAL, GSK_RENDERER="cairo")

    def consent(self):
        """Turn on "Allow remote interaction" in the portal's question, and press Share."""
        self.xdotool("sleep", 5, "mousemove", 820, 300, "sleep", 0.3, "click", 1, "sleep", 1)
        self.xdotool("mousemove", 842, 249, "sleep", 0.3, "click", 1)


class PlasmaX11(Desktop):
    """KWin and Klipper. The shell's panel and wallpaper have no part in typing."""

    name, needs = "KDE Plasma on X11", (*Desktop.needs, "kwin_x11", "klipper", "gdbus")

    def begin(self):
        self.environment |= {"XDG_CURRENT_DESKTOP": "KDE", "KDE_SESSION_VERSION": "5"}
        self.start_bus()
        self.start_kwin()
        self.start_service("org.kde.klipper", "klipper")

    def start_kwin(self):
        self.start_service("org.kde.KWin", "kwin_x11", KWIN_COMPOSE="N")


class PlasmaWayland(Wayland, PlasmaX11):
    name = "KDE Plasma on Wayland"
    needs = (*PlasmaX11.needs, "kwin_wayland", "Xwayland", "wl-paste", PORTAL, KDE_PORTAL)

    def start_kwin(self):
        told = self.home / "displays"
        tell = self.write("tell", f"#!/bin/sh\necho $WAYLAND_DISPLAY $DISPLAY > {told}\n")
        tell.chmod(0o755)
        # A copy has no file capability, which a container may refuse to grant.
        kwin = shutil.copy(shutil.which("kwin_wayland"), self.home)
        size = f"--width={WIDTH}", f"--height={HEIGHT}"
        self.start(kwin, "--xwayland", "--no-lockscreen", *size, tell, KWIN_COMPOSE="Q")
        assert wait_for(lambda: told.exists() and told.read_text()), "KWin did not start"
        self.adopt(*told.read_text().split())
        self.start_portal("kde", KDE_PORTAL, QT_QUICK_BACKEND="software")

    def consent(self):
        """Plasma 5 asks only on behalf of a program in a sandbox."""


class Sway(Wayland):
    name, needs = "sway", (*Desktop.needs, "sway", "Xwayland", "xhost", "wl-paste")

    def begin(self):
        self.environment["XDG_CURRENT_DESKTOP"] = "sway"
        told = self.home / "displays"
        config = self.write(
            "sway.conf",
            f"xwayland force\noutput * mode {WIDTH}x{HEIGHT}\nswaybg_command -\n"
            f"exec xhost +si:localuser:{getpass.getuser()} && "  # for when sway is another user
            f"echo $WAYLAND_DISPLAY $DISPLAY > {told}\n",
        )
        user = None if os.geteuid() else NOBODY  # sway is not to be run by root
        if user:
            os.chown(self.home, user, user)
        self.start("sway", "--config", config, user=user, WLR_BACKENDS="x11", WLR_RENDERER="pixman")
        assert wait_for(lambda: told.exists() and told.read_text()), "sway did not start"
        self.adopt(*told.read_text().split())
