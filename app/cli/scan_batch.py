"""Reading many pages on all cores: in order, a few at a time, and past any bad one."""

import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from app.documents.model import Document, Page
from app.documents.reading import FileReader, ReadingOptions
from app.documents.unread import is_unread
from app.tasks.process import Job, count_cores, past_crashes
from recognizer.errors import ErrorKind, FileError, cause_of_fault
from recognizer.export import NamedPage
from recognizer.files import MEGABYTE, hash_file, read_limited
from recognizer.sheet import Source

Outcome = NamedPage | FileError

_LARGEST_PIPED = 256 * MEGABYTE  # it is held in memory, as no file is


class Task(NamedTuple):
    source: Source  # with what came down a pipe, or else the hash of the file when it was counted
    number: int
    is_read: bool = False  # it is a page of a document that has its text


def plan(
    paths: Sequence[Path], wanted: Sequence[range] | None, reader: FileReader
) -> list[Task | FileError]:
    """Return the pages to read, with an error in the place of each file that has none."""
    tasks: list[Task | FileError] = []
    for path in paths:
        try:
            content = _piped(path)
            source = Source(path, content, hash_file(path) if content is None else None)
            if isinstance(file := reader.open(source), Document):
                every = [Task(source, n, _is_read(page)) for n, page in enumerate(file.pages, 1)]
            else:
                every = [Task(source, n) for n in file.numbers]
        except FileError as error:
            tasks.append(error)
            continue
        chosen = [task for task in every if not wanted or any(task.number in r for r in wanted)]
        none = FileError(path, f"it has none of the pages asked for; its last is {len(every)}")
        tasks += reader.take_faults()
        tasks += chosen or [none]
    return tasks


def read_in_order(
    tasks: Sequence[Task | FileError], reader: FileReader, jobs: int | None
) -> Generator[Outcome, None, None]:
    """Yield each page, after what was wrong with it. A model that cannot be loaded raises."""
    unread = sum(isinstance(task, Task) and not task.is_read for task in tasks)
    if (workers := min(jobs or count_cores(), unread)) > 1:
        reader.close()
        yield from _in_parallel(tasks, reader.settings, workers)
        return
    if unread and jobs == 1:
        import cv2

        cv2.setNumThreads(1)
    for task in tasks:
        yield from _read(reader, task)


def _is_read(page: Page) -> bool:
    return not (page.unread or any(map(is_unread, page.lines)))


def _read(reader: FileReader, task: Task | FileError) -> list[Outcome]:
    if isinstance(task, FileError):
        return [task]
    outcome: Outcome
    try:
        outcome = reader.read(task.source, task.number)
    except FileError as error:
        if error.kind is ErrorKind.BAD_MODEL:
            raise
        outcome = error
    except Exception as error:  # whatever one page does, the others are still read
        outcome = FileError(task.source.path, f"page {task.number}: {cause_of_fault(error)}")
    return [*reader.take_faults(), outcome]


def _piped(path: Path) -> bytes | None:
    if path == Path("-") and sys.stdin:
        return read_limited(path, _LARGEST_PIPED, sys.stdin.buffer)
    return read_limited(path, _LARGEST_PIPED) if _is_pipe(path) else None


def _is_pipe(path: Path) -> bool:
    with suppress(OSError):  # opening it will say what is wrong
        return path.is_fifo()
    return False


def _in_parallel(
    tasks: Sequence[Task | FileError], settings: ReadingOptions, workers: int
) -> Iterator[Outcome]:
    jobs = [_job(task, settings) for task in tasks]
    with closing(past_crashes(jobs, workers)) as results:
        for task, outcomes in zip(tasks, results, strict=True):
            if isinstance(task, FileError):
                yield task
            else:
                cause = f"page {task.number} crashed its reader, or ran out of memory"
                yield from outcomes or [FileError(task.source.path, cause, ErrorKind.CRASHED)]


def _job(task: Task | FileError, settings: ReadingOptions) -> Job[list[Outcome]]:
    path = task.path if isinstance(task, FileError) else task.source.path
    return Job(partial(_read_in_child, settings, task), Path(path))


_reader_of_this_process = cache(FileReader)


def _read_in_child(settings: ReadingOptions, task: Task | FileError) -> list[Outcome]:
    return _read(_reader_of_this_process(settings), task)
