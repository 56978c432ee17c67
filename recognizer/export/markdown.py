"""Markdown: CommonMark, with the tables and check boxes of GitHub and Obsidian."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import BinaryIO, NamedTuple

from recognizer.export.crops import Crops, to_data_url
from recognizer.export.pages import NamedPage, writable
from recognizer.scan.results import Box, Page
from recognizer.scan.structure.elements import (
    Element,
    Heading,
    Illustration,
    ListItem,
    Paragraph,
    Spans,
    TableText,
    join_spans,
    spans_of,
)

_MARKUP = re.compile(
    r"""[\\`*\[<|~#$^]
    | (?<![^\W_])_ | _(?![^\W_])       # within a word it is no emphasis
    | &(?=\#|\w+;)
    | =(?==) | (?<==)= | %(?=%) | (?<=%)%   # Obsidian's highlights and comments
    | :(?=//) | (?<=www)\.             # links without brackets
    """,
    re.VERBOSE,
)
_BLOCK_START = re.compile(r"^(?:\d+(?=[.)](?: |$))|(?=[-+=>]|:-))")
_LINE_BREAK = "  \n"  # a backslash would show in editors that are older than CommonMark

Link = Callable[[Box], str]


class _List(NamedTuple):
    indent: str  # of the text of its latest item
    number: int | None
    delimiter: str


def write_markdown(
    pages: Iterable[NamedPage],
    file: BinaryIO,
    store: Callable[[bytes], str] = to_data_url,
    spacing: Callable[[str, str], float] = lambda *_: 1.0,
) -> None:
    """`store` keeps a PNG and returns its address. `spacing` joins the lines of a paragraph."""
    from recognizer.scan.structure.outline import find_outline  # which is slow to import

    def link(crops: Crops, box: Box) -> str:
        return f"![]({store(crops.cut(box))})"

    rule = ""
    for named in pages:
        if text := format_outline(find_outline(named.page, spacing), partial(link, Crops(named))):
            file.write(f"{rule}{text}".encode())
            rule = "\n---\n\n"


def has_crops(page: Page) -> bool:
    from recognizer.scan.structure.outline import find_outline

    return "\0" in format_outline(find_outline(page), lambda _: "\0")  # which no text can hold


def format_outline(outline: Sequence[Element], link: Link) -> str:
    lists: list[_List] = []
    parts = []
    for element in outline:
        if isinstance(element, ListItem):
            parts.append(_format_item(element, lists, link))
        else:
            parts += [f"\n{block}\n" for block in _format_blocks(element, link)]
            lists.clear()
    return "".join(parts).lstrip("\n")


def escape(text: str) -> str:
    """Return text that shows as it is, anywhere but at the start of a line."""
    return _MARKUP.sub(r"\\\g<0>", writable(text))


def _format_blocks(element: Element, link: Link) -> Iterator[str]:
    match element:
        case Heading(_, spans, level):
            yield f"{'#' * level} {_format_inline(spans, link)}"
        case Paragraph(_, spans):
            yield _format_lines(spans, link)
        case TableText(_, rows):
            head, *body = ([_format_inline(cell, link) for cell in row] for row in rows)
            yield "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *body))
        case Illustration(box, labels):
            yield link(box)
            if parts := [span for label in labels for span in (" · ", *spans_of(label))]:
                yield _format_lines(join_spans(parts[1:]), link)


def _format_item(item: ListItem, lists: list[_List], link: Link) -> str:
    """Return it with any empty line that it needs ahead, and make it the latest of `lists`."""
    before = lists[item.depth] if item.depth < len(lists) else None
    is_first = not lists
    del lists[item.depth :]
    marker, delimiter = "- ", ""
    if item.number is not None:
        delimiter = before.delimiter if before and before.delimiter else "."
        # A viewer counts on from a list's first number, so after a jump another list must begin.
        if before and before.number not in (None, item.number - 1):
            delimiter = ".)"[delimiter == "."]
        marker = f"{item.number}{delimiter} "
    # Only a list that begins with 1 may interrupt the text above it.
    is_apart = is_first or (
        before.delimiter != delimiter if before else item.number not in (None, 1)
    )
    outer = lists[-1].indent if lists else ""
    lists.append(_List(indent := outer + " " * len(marker), item.number, delimiter))
    box = {None: "", False: "[ ] ", True: "[x] "}[item.is_checked]
    text = _format_lines(item.spans, link).replace("\n", f"\n{indent}")
    return "\n" * is_apart + f"{outer}{marker}{box}{text}\n"


def _format_lines(spans: Spans, link: Link) -> str:
    lines = (line.strip() for line in _format_inline(spans, link).split("\n"))
    return _LINE_BREAK.join(_BLOCK_START.sub(r"\g<0>\\", line) for line in lines if line)


def _format_inline(spans: Spans, link: Link) -> str:
    return "".join(
        "\n".join(map(escape, span.split("\n"))) if isinstance(span, str) else link(span)
        for span in spans
    )
