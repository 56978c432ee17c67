"""Reading many pages on all cores: in order, a few at a time, and past any bad one."""

import os
import sys
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from app.assets import FONT
from app.tasks.process import Job, in_parallel
from prototypes.scanning import load_page_reader
from recognizer.errors import ErrorKind, FileError, cause_of_fault
from recognizer.export import NamedPage
from recognizer.files import MEGABYTE, hash_file, read_limited
from recognizer.formats.file import SheetFile
from recognizer.formats.table import open_file
from recognizer.pdf.sniff import is_pdf, is_pdf_file
from recognizer.sheet import Source

Outcome = NamedPage | FileError

_LARGEST_PIPED = 256 * MEGABYTE  # it is held in memory, as no file is


class Task(NamedTuple):
    path: Path
    number: int
    content: bytes | None = None  # what came down a pipe, which cannot be opened again
    digest: str | None = None  # of the file when its pages were counted

    @property
    def is_pdf(self) -> bool:
        return is_pdf_file(self.path) if self.content is None else is_pdf(self.content)


@dataclass(frozen=True)
class Settings:
    kind: str
    engine: str
    profile: Path | None
    keep_images: bool


class Worker:
    """Reads page after page. It keeps its last file open, since opening one visits every page."""

    def __init__(self, settings: Settings) -> None:
        self._reader = load_page_reader(settings.kind, settings.engine, settings.profile)
        self._keep_images = settings.keep_images
        self._document: SheetFile | None = None

    def read(self, task: Task | FileError) -> Outcome:
        if isinstance(task, FileError):
            return task
        try:
            if self._document is None or self._document.source.path != task.path:
                self.close()
                self._document = open_file(Source(task.path, task.content, task.digest), font=FONT)
            page = self._reader.read(self._document.sheet(task.number, bool(self._reader.layers)))
        except FileError as error:
            return error
        except Exception as error:  # whatever one page does, the others are still read
            return FileError(task.path, f"page {task.number}: {cause_of_fault(error)}")
        if task.is_pdf or not self._keep_images:  # an image with no channels still has its size
            page = replace(page, image=np.empty((*page.image.shape[:2], 0), np.uint8))
        return NamedPage(str(task.path), page)

    def close(self) -> None:
        if self._document is not None:
            self._document.close()
        self._document = None


def plan(paths: Sequence[Path], wanted: Sequence[range] | None) -> list[Task | FileError]:
    """Return the pages to read, with an error in the place of each file that has none."""
    tasks: list[Task | FileError] = []
    for path in paths:
        try:
            content = _piped(path)
            digest = hash_file(path) if content is None else None
            with open_file(Source(path, content)) as document:
                count = len(document)
        except FileError as error:
            tasks.append(error)
            continue
        numbers = (n for n in range(1, count + 1) if not wanted or any(n in r for r in wanted))
        none = FileError(path, f"it has none of the pages asked for; its last is {count}")
        tasks.extend([Task(path, number, content, digest) for number in numbers] or [none])
    return tasks


def read_in_order(
    tasks: Sequence[Task | FileError], settings: Settings, jobs: int | None
) -> Generator[Outcome, None, None]:
    """Yield each task's outcome. A model that cannot be loaded raises FileError."""
    pages = sum(isinstance(task, Task) for task in tasks)
    workers = min(jobs or _cores(), pages)
    if workers > 1:
        yield from _in_parallel(deque(tasks), settings, workers)
    elif workers:
        if jobs == 1:
            cv2.setNumThreads(1)
        with closing(Worker(settings)) as worker:
            yield from map(worker.read, tasks)
    else:
        yield from (task for task in tasks if isinstance(task, FileError))


def _piped(path: Path) -> bytes | None:
    if path == Path("-") and sys.stdin:
        return read_limited(path, _LARGEST_PIPED, sys.stdin.buffer)
    return read_limited(path, _LARGEST_PIPED) if _is_pipe(path) else None


def _is_pipe(path: Path) -> bool:
    with suppress(OSError):  # opening it will say what is wrong
        return path.is_fifo()
    return False


def _in_parallel(
    left: deque[Task | FileError], settings: Settings, workers: int
) -> Iterator[Outcome]:
    while left:
        try:
            with closing(in_parallel([_job(task, settings) for task in left], workers)) as outcomes:
                for outcome in outcomes:
                    left.popleft()
                    yield outcome
        except FileError as error:
            if error.kind is not ErrorKind.CRASHED:
                raise
            yield _alone(left.popleft(), settings)  # memory may suffice without the others


def _alone(task: Task | FileError, settings: Settings) -> Outcome:
    if isinstance(task, FileError):
        return task
    try:
        (outcome,) = in_parallel([_job(task, settings)], 1)
    except FileError as error:
        if error.kind is not ErrorKind.CRASHED:
            raise
        cause = f"page {task.number} crashed its reader, or ran out of memory"
        return FileError(task.path, cause, error.kind)
    return outcome


def _job(task: Task | FileError, settings: Settings) -> Job[Outcome]:
    return Job(partial(_read, settings, task), Path(task.path))


_worker_of_this_process = cache(Worker)


def _read(settings: Settings, task: Task | FileError) -> Outcome:
    return _worker_of_this_process(settings).read(task)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
