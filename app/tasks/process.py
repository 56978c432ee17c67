"""Worker processes, for work that would hold the interpreter lock or might crash. No Qt here."""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from contextvars import ContextVar
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import Generic, NamedTuple, TypeVar

from recognizer.errors import ErrorKind, FileError

Result = TypeVar("Result")

_AHEAD = 6  # jobs in hand per worker: none idles behind a slow job, and memory stays flat
_GLANCE = 0.05  # seconds between looks at whether the job is still wanted
_GRACE = 0.5  # seconds that a stopped child has to clear away a half-written file

_to_parent: ContextVar[Connection] = ContextVar("to_parent")


class Job(NamedTuple, Generic[Result]):
    work: Callable[[], Result]
    subject: Path  # the file to name if it goes wrong


class WorkerProcess:
    """A child that does one job at a time. It is started by the first, and again after a crash."""

    def __init__(self, niceness: int = 0) -> None:
        self._niceness = niceness
        self._child: tuple[BaseProcess, Connection] | None = None

    def call(
        self,
        job: Job[Result],
        progressed: Callable[[float], object] = lambda _: None,
        abandoned: Callable[[], bool] = lambda: False,
    ) -> Result:
        """Return the job's result, or raise what went wrong in it as a FileError.

        As soon as `abandoned` is true the child is stopped, which counts as a crash.
        """
        try:
            answer = self._ask(job, progressed, abandoned)
        except (EOFError, OSError) as error:
            self.stop()
            cause = "its reader crashed, or ran out of memory"
            raise FileError(job.subject, cause, ErrorKind.CRASHED) from error
        except Exception as error:  # such as an answer too large to take in
            self.stop()
            raise FileError.from_fault(job.subject, error) from error
        if isinstance(answer, _Raised):
            raise answer.error
        return answer

    def stop(self) -> None:
        """Return once the child is gone."""
        child, self._child = self._child, None
        if child:
            process, pipe = child
            process.terminate()
            process.join(_GRACE)
            process.kill()
            process.join()
            pipe.close()

    def _ask(
        self, job: Job[Result], progressed: Callable[[float], object], abandoned: Callable[[], bool]
    ) -> "Result | _Raised":
        pipe = self._pipe()
        pipe.send(job)
        while not abandoned():
            if pipe.poll(_GLANCE):
                if not isinstance(message := pipe.recv(), _Progress):
                    return message
                progressed(message.share)
        raise EOFError

    def _pipe(self) -> Connection:
        if self._child is None or not self._child[0].is_alive():
            _prepare_environment()
            # A fork would copy locks that the threads of Qt, OpenCV and numpy may be holding.
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=_serve, args=(theirs, self._niceness), daemon=True)
                process.start()
            self._child = process, ours
        return self._child[1]


def in_parallel(jobs: Iterable[Job[Result]], workers: int) -> Generator[Result, None, None]:
    """Yield the results in order, up to the first job that raises. Closing stops the workers."""
    processes = [WorkerProcess() for _ in range(workers)]
    idle: SimpleQueue[WorkerProcess] = SimpleQueue()
    for process in processes:
        idle.put(process)
    closed = Event()

    def call(job: Job[Result]) -> Result:
        process = idle.get()
        try:
            return process.call(job, abandoned=closed.is_set)
        finally:
            idle.put(process)

    callers = ThreadPoolExecutor(workers)
    started: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            started.append(callers.submit(call, job))
            if len(started) == _AHEAD * workers:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
    finally:
        closed.set()
        callers.shutdown(cancel_futures=True)
        for process in processes:
            process.stop()


def past_crashes(jobs: Iterable[Job[Result]], workers: int) -> Generator[Result | None, None, None]:
    """Yield the results in order, and None for a job that crashes even when it runs alone."""
    left = deque(jobs)
    alone = False
    while left:
        batch = [left[0]] if alone else [*left]
        try:
            with closing(in_parallel(batch, min(workers, len(batch)))) as results:
                for result in results:
                    left.popleft()
                    yield result
            alone = False
        except FileError as error:
            if error.kind is not ErrorKind.CRASHED:
                raise
            if alone:
                left.popleft()
                yield None
            alone = not alone  # memory may suffice without the others


def count_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def report(done: int, total: int) -> None:
    """From within a job, tell the parent how far it is."""
    if pipe := _to_parent.get(None):
        pipe.send(_Progress(done / max(total, 1)))


class _Progress(NamedTuple):
    share: float


class _Raised(NamedTuple):
    error: FileError


def _prepare_environment() -> None:
    """A child can be given no environment of its own, so it is ours that is changed."""
    os.environ["PYTHONSAFEPATH"] = "1"  # or a child would import from the current folder first
    for library in ("OMP", "OPENBLAS"):  # a worker has one core; numpy reads this on import
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")


def _serve(pipe: Connection, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, once
    if sys.platform != "win32":
        os.nice(niceness)
    Thread(target=_end_with_parent, daemon=True).start()
    import cv2

    cv2.setNumThreads(1)
    _to_parent.set(pipe)
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            pipe.send(_attempt(pipe.recv()))


def _attempt(job: Job[object]) -> object:
    # Stopped within a job, the child unwinds, which removes a draft. An idle one just ends.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        return job.work()
    except Exception as error:  # whatever one job does, the next is still done
        return _Raised(FileError.from_fault(job.subject, error))
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
