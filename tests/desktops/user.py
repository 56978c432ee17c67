"""Someone at a desktop, who uses Heullim through the X server."""

import json
import random
from select import select

from tests.app.pad.fake import SYLLABLES, strokes_for
from tests.desktops.desktop import PATIENCE, wait_for


class Heullim:
    def __init__(self, desktop, *arguments, **variables):
        self.desktop = desktop
        command = *desktop.python, "-m", "tests.desktops.program", *arguments
        self.process = desktop.start(*command, **variables)

    def ask(self, expression):
        print(expression, file=self.process.stdin, flush=True)
        answers = self.process.stdout
        answer = select([answers], [], [], PATIENCE)[0] and answers.readline()
        assert answer, f"no answer:\n{(self.desktop.home / 'log').read_text()[-2000:]}"
        return json.loads(answer)


class Panel(Heullim):
    def __init__(self, desktop, **variables):
        super().__init__(desktop, "--panel", **variables)
        assert wait_for(self._is_within_reach), "the panel is not where it says"

    def _is_within_reach(self):
        x, y = self.ask("places(session.panel)")["space"]
        self.desktop.xdotool("mousemove", x + 2, y, "mousemove", x, y)
        return self.has_pointer()

    def write(self, messages, step=0.0):
        """Write each message and press Enter, waiting for nothing. A move takes `step` seconds."""
        places, words = self.ask("places(session.panel)"), []
        (left, top), (size, _) = places["cell"], places["size"]

        def move(point, *then):
            words.extend(["mousemove", *map(round, point), "sleep", step, *then])

        for message in messages:
            for index, text in enumerate(message):
                for stroke in strokes_for(text) if text != " " else ():
                    points = [(left + (index + x) * size, top + y * size) for x, y in stroke]
                    move(points[0], "mousedown", 1)
                    move(points[3])
                    move(points[-1], "mouseup", 1)
            move(places["enter"], "mousedown", 1, "mouseup", 1)
        self.desktop.xdotool(*words)

    def touch(self):
        """Click on its edge, which does nothing. A click before it has then been passed on."""
        x, y = self.ask("session.panel.pos().toTuple()")
        self.desktop.click(x + 2, y + 40)
        assert wait_for(self.has_pointer)

    def has_pointer(self):
        return self.ask("session.panel.underMouse()")

    def press(self, name):
        self.desktop.click(*self.ask("places(session.panel)")[name])

    @property
    def notice(self):
        return self.ask("session.panel.notice.isVisible() and session.panel.notice_text.text()")


def messages(count):
    """The recognizer counts strokes, so one that is lost changes the text."""
    draw = random.Random(count)
    forms = "{}{}", "{} {}", "{}{}{}"
    return [draw.choice(forms).format(*draw.choices(SYLLABLES[:4], k=3)) for _ in range(count)]
