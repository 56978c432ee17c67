"""The virtual keyboard, against a stand-in compositor. The desktop matrix has a real one."""

import os
import re
import socket
import struct
import tempfile
from contextlib import closing, suppress
from copy import copy
from threading import Thread

import pytest

from app.send.backends import fcitx, spare_keys, wayland
from app.send.backends.base import NoFocus, Unsupported

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs Unix sockets")

KEYBOARDS, WINDOWS = "zwp_virtual_keyboard_manager_v1", "zwlr_foreign_toplevel_manager_v1"
WINDOW = 0xFF000000


def words(*numbers):
    return struct.pack(f"{len(numbers)}I", *numbers)


class Compositor(Thread):
    """Keeps the code and the keysym of each key that goes down."""

    def __init__(self, listener, interfaces, window_state):
        super().__init__(daemon=True)
        self.listener, self.interfaces, self.window_state = listener, interfaces, window_state
        self.objects, self.keymap, self.pressed = {}, "", []

    def run(self):
        with suppress(OSError):
            while True:
                Thread(
                    target=copy(self).serve, args=self.listener.accept()[:1], daemon=True
                ).start()

    def serve(self, client):
        self.objects = {1: "display"}
        with closing(client) as self.client, suppress(ConnectionError):
            while (received := socket.recv_fds(self.client, 8, 1))[0]:
                target, word = struct.unpack("II", received[0])
                body = self.client.recv((word >> 16) - 8)
                self.obey(self.objects[target], word & 0xFFFF, memoryview(body).cast("I"), received)

    def obey(self, kind, opcode, arguments, received):
        if (kind, opcode) == ("display", 0):
            self.tell(arguments[0], 0, words(0))
        elif kind == "display":
            self.objects[arguments[0]] = "registry"
            for number, name in enumerate(self.interfaces):
                text = name.encode().ljust(len(name) // 4 * 4 + 4, b"\0")
                self.tell(arguments[0], 0, words(number, len(name) + 1) + text + words(1))
        elif kind == "registry":
            self.objects[arguments[-1]] = name = self.interfaces[arguments[0]]
            assert name.encode() in bytes(arguments)
            if name == WINDOWS:
                self.tell(arguments[-1], 0, words(WINDOW))
                self.tell(WINDOW, 4, words(4, self.window_state))
        elif kind == KEYBOARDS:
            self.objects[arguments[1]] = "keyboard"
        elif opcode == 0:
            self.keymap = os.pread(received[1][0], arguments[1], 0).decode()
            os.close(received[1][0])
        elif arguments[2]:
            name = re.search(rf"(<\w+>) = {arguments[1] + 8};", self.keymap)[1]
            keysym = re.search(rf"key {name} {{\[(\w+)", self.keymap)[1]
            self.pressed.append((arguments[1], int(keysym, 16)))

    def tell(self, sender, opcode, body):
        self.client.sendall(words(sender, (8 + len(body)) << 16 | opcode) + body)


@pytest.fixture
def start(monkeypatch):
    # Not in tmp_path, which can be too long for the name of a socket.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)
        monkeypatch.setenv("WAYLAND_DISPLAY", "compositor")
        monkeypatch.setattr(spare_keys, "LOAN", 0)
        monkeypatch.setattr(fcitx, "DRAIN", 0)

        def start(*interfaces, window_state=2):
            listener.bind(f"{folder}/compositor")
            listener.listen()
            compositor = Compositor(listener, ("wl_seat", *interfaces), window_state)
            compositor.start()
            return compositor

        yield start


def test_characters_come_on_keys_that_no_input_method_reads(start):
    compositor, text = start(KEYBOARDS, WINDOWS), "다람쥐헌쳇바퀴에타고파키스의유조건은다😀"
    wayland.Wayland().type(f"{text}é \b\n")
    *characters, space, backspace, enter = compositor.pressed
    assert [keysym for _, keysym in characters] == [0x1000000 + ord(c) for c in text] + [0xE9]
    assert {code for code, _ in characters} == set(range(183, 195))
    assert (space, backspace, enter) == ((57, 0x20), (14, 0xFF08), (28, 0xFF0D))


def test_with_no_active_window_nothing_is_typed(start):
    compositor = start(KEYBOARDS, WINDOWS, window_state=0)
    with pytest.raises(NoFocus):
        wayland.Wayland().type("가")
    assert not compositor.pressed


def test_no_compositor_or_no_such_protocol_leaves_it_to_the_next_back_end(start):
    with pytest.raises(Unsupported):
        wayland.Wayland().type("가")
    start()
    with pytest.raises(Unsupported):
        wayland.Wayland().type("가")
