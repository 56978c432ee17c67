"""A child process that does one job after another, so that none can stall or crash the window."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.tasks.processes import worker_context
from app.tasks.serving import serve
from recognizer.errors import ErrorKind, FileError

Result = TypeVar("Result")

_IDLE = 60_000  # ms after which the child ends, and gives back the memory of its models
_GLANCE = 0.05  # seconds between looks at whether the job is still wanted
_GRACE = 0.5  # seconds that a stopped child has to clear away a half-written file


@dataclass(eq=False)
class Ticket:
    """A job that has been handed in."""

    work: Callable[[], object]
    subject: Path  # the file to name if it goes wrong
    done: Callable[[Any], object]
    failed: Callable[[FileError], object]
    wanted: bool = True


class ChildProcess(QObject):
    """The GUI thread only hands in and takes back. A thread talks to the child."""

    progressed = Signal(float)  # the share that is done of the present job
    _answered = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="scans")
        self._tickets: list[Ticket] = []
        self._child: tuple[BaseProcess, Connection] | None = None
        self._stopping = False
        self._idle = QTimer(self, singleShot=True, interval=_IDLE)
        self._idle.timeout.connect(self.cancel)
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def run(
        self,
        work: Callable[[], Result],
        subject: Path,
        done: Callable[[Result], object],
        failed: Callable[[FileError], object],
    ) -> Ticket:
        """Call `work` in the child, and then `done` or `failed` here, if it is still wanted."""
        ticket = Ticket(work, subject, done, failed)
        self._idle.stop()
        self._tickets.append(ticket)
        self._thread.submit(self._carry_out, ticket)
        return ticket

    def forget(self) -> None:
        """Drop every job. The one under way runs to its end, so that the models stay loaded."""
        for ticket in self._tickets:
            ticket.wanted = False

    def cancel(self) -> None:
        """Drop every job and stop the child. The next job starts another."""
        self.forget()
        self._stopping = True
        self._thread.submit(self._stop_child)

    def shut_down(self) -> None:
        """Return once the child is gone."""
        self.forget()
        self._stopping = True
        self._thread.submit(self._stop_child).result()

    def _deliver(self, ticket: Ticket, answer: Any) -> None:
        self._tickets.remove(ticket)
        if not self._tickets:
            self._idle.start()
        if ticket.wanted:
            (ticket.failed if isinstance(answer, FileError) else ticket.done)(answer)

    def _carry_out(self, ticket: Ticket) -> None:
        answer = None
        try:
            answer = self._ask(ticket) if ticket.wanted else None
        except (EOFError, OSError):
            self._stop_child()
            answer = FileError(
                ticket.subject, "its reader crashed, or ran out of memory", ErrorKind.CRASHED
            )
        except Exception as error:  # such as an answer too large to take in
            self._stop_child()
            answer = FileError.from_fault(ticket.subject, error)
        finally:
            self._answered.emit(ticket, answer)

    def _ask(self, ticket: Ticket) -> object:
        pipe = self._pipe()
        pipe.send((ticket.work, ticket.subject))
        while ticket.wanted or not self._stopping:
            if pipe.poll(_GLANCE):
                finished, value = pipe.recv()
                if finished:
                    return value
                if ticket.wanted:
                    self.progressed.emit(value)
        self._stop_child()
        return None

    def _pipe(self) -> Connection:
        if self._child is None or not self._child[0].is_alive():
            context = worker_context()
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=serve, args=(theirs,), daemon=True)
                process.start()
            self._child = process, ours
        return self._child[1]

    def _stop_child(self) -> None:
        child, self._child, self._stopping = self._child, None, False
        if child:
            process, pipe = child
            process.terminate()
            process.join(_GRACE)
            process.kill()
            process.join()
            pipe.close()
