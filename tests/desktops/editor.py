"""A GTK text editor to type into, which keeps its text in a file. It runs on the system Python."""

import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk  # noqa: E402

path = Path(sys.argv[1])
window, view = Gtk.Window(title="Notes"), Gtk.TextView(wrap_mode=Gtk.WrapMode.CHAR)


def keep(*_):
    draft = path.with_suffix(".draft")
    draft.write_text(view.get_buffer().props.text, "utf-8")
    draft.replace(path)


view.get_buffer().connect("changed", keep)
view.connect("focus-in-event", keep)
window.add(view)
window.set_default_size(1000, 600)
window.show_all()
Gtk.main()
