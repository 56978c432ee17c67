"""Heullim as it is launched, but with the recognizer that counts strokes.

It answers each line of its input, a Python expression over `session`, with a line of JSON.
"""

import json
import sys
from threading import Thread

from PySide6.QtCore import QObject, Qt, Signal

from app import cli
from app.pad.reading import warm_up
from app.send.typist import Edit
from app.startup.base_session import BaseSession
from app.startup.compiler import Compiler
from app.teaching.profile_worker import ProfileWorker
from app.teaching.teacher import Teacher
from tests.app.pad.fake import FakeRecognizer
from tests.app.pad.hand import on_paper


class Console(QObject):
    asked = Signal(str)

    def __init__(self, session):
        super().__init__(session)
        self._names = {"session": session, "places": places, "Edit": Edit}
        self.asked.connect(self._answer, Qt.ConnectionType.QueuedConnection)
        Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        # Not sys.stdin, whose lock this thread would still hold when the program ends.
        for line in open(0, encoding="utf-8", closefd=False):  # noqa: SIM115
            self.asked.emit(line)

    def _answer(self, expression):
        answer = None
        try:
            answer = eval(expression, self._names)
        finally:
            print(json.dumps(answer), flush=True)


def places(panel):
    """Where the keys and the first cell are on the screen, and the size of a cell."""
    corner, far = on_paper(panel.pad, [(0, 0), (1, 1)])
    found = {name: key.mapToGlobal(key.rect().center()) for name, key in panel.keys.items()}
    found |= {"cell": panel.pad.canvas.mapToGlobal(corner), "size": far - corner}
    return {name: place.toTuple() for name, place in found.items()}


def main():
    def begin(session, application, original=BaseSession.__init__):
        original(session, application)
        Console(session)

    BaseSession.__init__ = begin
    Compiler.start = Compiler._announce
    Teacher.start = lambda teacher: teacher.worker.set_recognizer(FakeRecognizer())
    ProfileWorker.sync = lambda *_, **__: None  # the first save would load the real recognizer
    warm_up.warm_up = lambda _: None
    sys.exit(cli.run(sys.argv[1:]))


if __name__ == "__main__":
    main()
