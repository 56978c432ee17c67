"""Windows programs under Wine, with Notepad to type into. Wine is not Windows."""

import json
import os

from tests.desktops.desktop import WIDTH, Openbox, wait_for

PYTHON = os.environ.get("HEULLIM_WINDOWS_PYTHON", "")
# Qt and numpy call functions that Wine 8 lacks. Nothing is to ask for Mono or Gecko.
OVERRIDES = "mscms,ucrtbase=n,b;mscoree,mshtml="
# Prints Notepad's text for each line of its input, or null while there is no Notepad.
READER = """
import ctypes, json, sys
user, text = ctypes.windll.user32, ctypes.create_unicode_buffer(9999)
for _ in sys.stdin:
    window = user.FindWindowW("Notepad", None)
    edit = window and user.FindWindowExW(window, None, "Edit", None)
    user.SendMessageW(edit, 13, len(text), text)  # WM_GETTEXT
    print(json.dumps(text.value if edit else None), flush=True)
"""


class Wine(Openbox):
    name = "Windows under Wine"
    needs = (*Openbox.needs, "wine", "wineserver", PYTHON or "HEULLIM_WINDOWS_PYTHON")
    python = "wine", PYTHON

    def begin(self):
        super().begin()
        self.environment |= {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": OVERRIDES}
        self.environment["WINEPREFIX"] = os.environ.get("WINEPREFIX", str(self.home / "wine"))
        self.callback(self.run, "wineserver", "--kill")
        self.start("wine", "winecfg", "-v", "win10").wait()

    def start(self, *command, **variables):
        if command[0] == "wine":  # there, Python does not start with a file as a standard stream
            command = "bash", "-c", 'exec "$@" 2> >(cat >&2)', "-", *command
        return super().start(*command, **variables)

    def open_editor(self):
        self.editor = self.start("wine", "notepad")
        reader = self.start(*self.python, "-c", READER)

        def text():
            print(file=reader.stdin, flush=True)
            found = json.loads(reader.stdout.readline())
            return found and found.replace("\r\n", "\n")

        assert wait_for(lambda: text() is not None and self.xdotool("getactivewindow"))
        self.xdotool("mousemove", WIDTH // 2, 200, "click", 1)
        return text
