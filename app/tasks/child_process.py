"""A worker process for the window: jobs are queued, report progress and can be cancelled."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.tasks.process import Job, WorkerProcess
from app.tasks.thread import WorkerThread
from recognizer.errors import FileError

Result = TypeVar("Result")

_IDLE = 60_000  # ms after which the child ends, and gives back the memory of its models
_NICENESS = 5  # when cores are short, the pen comes first


@dataclass(eq=False)
class Ticket:
    """A job that has been handed in."""

    job: Job[Any]
    wanted: bool = True
    cancelled: bool = False


class ChildProcess(QObject):
    """The GUI thread only hands in and takes back. A thread talks to the child."""

    progressed = Signal(float)  # the share that is done of the present job

    def __init__(self, parent: QObject, niceness: int = _NICENESS) -> None:
        super().__init__(parent)
        self._process = WorkerProcess(niceness)
        self._thread = WorkerThread(self, "child process")
        self._tickets: list[Ticket] = []
        self._idle = QTimer(self, singleShot=True, interval=_IDLE)
        self._idle.timeout.connect(self.cancel)

    def run(
        self,
        work: Callable[[], Result],
        subject: Path,
        done: Callable[[Result], object],
        failed: Callable[[FileError], object],
    ) -> Ticket:
        """Call `work` in the child, and then `done` or `failed` here, if it is still wanted."""
        ticket = Ticket(Job(work, subject))
        self._idle.stop()
        self._tickets.append(ticket)
        tell = partial(self._tell, ticket)
        self._thread.run(partial(self._call, ticket), partial(tell, done), partial(tell, failed))
        return ticket

    def forget(self) -> None:
        """Drop every job. The one under way runs to its end, so that the models stay loaded."""
        for ticket in self._tickets:
            ticket.wanted = False

    def cancel(self) -> None:
        """Drop every job and stop the child. The next job starts another."""
        for ticket in self._tickets:
            ticket.wanted, ticket.cancelled = False, True
        self._thread.run(self._process.stop)

    def shut_down(self) -> None:
        """Return once the child is gone."""
        self.cancel()
        self._thread.wait()

    def _call(self, ticket: Ticket) -> object:
        if not ticket.wanted:
            return None

        def progressed(share: float) -> None:
            self._thread.post(partial(self._tell_progress, ticket, share))

        return self._process.call(ticket.job, progressed, lambda: ticket.cancelled)

    def _tell_progress(self, ticket: Ticket, share: float) -> None:
        if ticket.wanted:
            self.progressed.emit(share)

    def _tell(self, ticket: Ticket, listener: Callable[[Any], object], outcome: object) -> None:
        self._tickets.remove(ticket)
        if not self._tickets:
            self._idle.start()
        if ticket.wanted:
            listener(outcome)
