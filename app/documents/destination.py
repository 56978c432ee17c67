"""Where an export goes: one file, and for Markdown a folder of pictures beside it."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from app.documents.importing import measure_spacing
from recognizer.export import EXPORT_FORMATS, NamedPage
from recognizer.export.markdown import write_markdown
from recognizer.export.picture_folder import PictureFolder
from recognizer.files import replacing

Writer = Callable[[Iterable[NamedPage], BinaryIO], None]


@contextmanager
def open_export(format: str, path: Path | None) -> Iterator[tuple[Writer, BinaryIO]]:
    """Without a path it is standard output. What was at `path` stays unless the block ends well."""
    write = EXPORT_FORMATS[format].write
    with ExitStack() as stack:
        if format == "markdown":
            write = partial(write_markdown, spacing=measure_spacing)
            if path and _is_file(path):
                write = partial(write, store=stack.enter_context(PictureFolder(path)).store)
            elif not path and sys.stdout.isatty():
                write = partial(write, store=lambda _: "")  # pictures would fill the screen
        yield write, stack.enter_context(replacing(path)) if path else sys.stdout.buffer


def _is_file(path: Path) -> bool:
    """A pipe or a device has no folder beside it, even where it leads to a file."""
    return (path.is_file() or not path.exists()) and not path.match("/dev/std*")
