"""Markdown as a real parser reads it, and the folder of its pictures."""

import base64
import io
import re
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from PIL import Image

from recognizer.errors import FileError
from recognizer.export import NamedPage
from recognizer.export.markdown import escape, format_outline, write_markdown
from recognizer.export.picture_folder import PictureFolder
from recognizer.scan.results import Box, Graphic, GraphicKind
from recognizer.scan.structure.elements import Heading, ListItem, Paragraph, TableText
from recognizer.scan.structure.outline import find_outline
from tests.pages import read_as

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
BOX = Box(0, 0, 1, 1)
PIECES = [
    *"\\`*_[]()<>#+-=|~$^%&!:;.a가1",
    "<b>",
    "[[x]]",
    "&amp;",
    "&#35;",
    "1.",
    "2)",
    "---",
    "```",
]
WORDS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=4).map("".join)
LINES = st.lists(WORDS, min_size=1, max_size=3).map(" ".join)
TEXTS = st.lists(LINES, min_size=1, max_size=3).map("\n".join)


def parse(markdown):
    """Return the tags round each piece of text, and that text. Any inline markup fails."""
    found, tags = [], []
    for token in PARSER.parse(markdown):
        if token.type == "inline":
            assert {child.type for child in token.children} <= {"text", "hardbreak"}
            text = "".join("\n" if e.type == "hardbreak" else e.content for e in token.children)
            found.append((" ".join(tags), text))
        else:
            assert token.nesting, token
            tags = [*tags, token.tag] if token.nesting > 0 else tags[:-1]
    return found


@settings(max_examples=300)
@given(LINES, TEXTS)
@example("a #", "a|b\n:-|-\n===\n1. x\n[a]: b")
def test_text_stays_text_in_every_element(line, text):
    outline = [
        Heading(BOX, (line,), 2),
        Paragraph(BOX, (text,)),
        ListItem(BOX, (text,)),
        ListItem(BOX, (text,), 1, 12),
        TableText(BOX, (((line,),), ((line,),))),
    ]
    assert parse(format_outline(outline, str)) == [
        ("h2", line),
        ("p", text),
        ("ul li p", text),
        ("ul li ol li p", text),
        ("table thead tr th", line),
        ("table tbody tr td", line),
    ]


@settings(max_examples=100)
@given(st.lists(st.tuples(st.integers(0, 6), LINES), min_size=1, max_size=5))
def test_no_page_loses_a_letter_or_gains_inline_markup(lines):
    text = "\n".join(" " * indent + line for indent, line in lines)
    shown = "".join(each for _, each in parse(format_outline(find_outline(read_as(text)), str)))
    assert re.findall("[a가]", shown) == re.findall("[a가]", text)


def test_what_obsidian_and_github_add_is_escaped_too():
    assert escape("$a$ ==b== %%c%% [[d]] #e ^f www.g") == (
        r"\$a\$ \=\=b\=\= \%\%c\%\% \[\[d]] \#e \^f www\.g"
    )
    assert escape("user_id = 5% & more") == "user_id = 5% & more"


@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from([None, 1, 2, 3, 10])), min_size=1))
def test_a_viewer_shows_each_item_at_its_depth_and_with_its_own_number(steps):
    items = []
    for depth, number in steps:
        items.append(ListItem(BOX, ("a",), min(depth, items[-1].depth + 1) if items else 0, number))
    shown, counters = [], []
    for token in PARSER.parse(format_outline(items, str)):
        if token.tag in ("ul", "ol"):
            start = token.attrs.get("start", 1) if token.tag == "ol" else None
            counters = [*counters, start] if token.nesting > 0 else counters[:-1]
        elif token.type == "list_item_open":
            shown.append((len(counters) - 1, counters[-1]))
            counters[-1] = counters[-1] and counters[-1] + 1
    assert shown == [(item.depth, item.number) for item in items]


def test_without_a_folder_the_pictures_are_in_the_text_and_a_rule_parts_pages():
    image = np.full((400, 400), 255, np.uint8)
    image[100:200, 50:250] = 0
    drawing = Graphic(GraphicKind.DRAWING, Box(50, 100, 250, 200))
    pages = read_as(""), replace(read_as(""), image=image, graphics=(drawing,)), read_as("끝")
    write_markdown((NamedPage("a", page) for page in pages), file := io.BytesIO())
    pattern = r"!\[\]\(data:image/png;base64,(\S+)\)\n\n---\n\n끝\n"
    png = base64.b64decode(re.fullmatch(pattern, file.getvalue().decode())[1])
    assert np.array_equal(Image.open(io.BytesIO(png)), image[91:209, 41:259])


def export(path, *pictures):
    with PictureFolder(path) as folder:
        links = [folder.store(picture) for picture in pictures]
        path.write_text("\n".join(f"![]({link})" for link in links), "utf-8")
    return [path.parent / unquote(link) for link in links]


def test_an_address_leads_to_its_picture_whatever_the_name(tmp_path):
    export(path := tmp_path / "수업 (1) #2 100%.md", b"one")
    ((image,),) = (
        token.children for token in PARSER.parse(path.read_text("utf-8")) if token.children
    )
    assert (tmp_path / unquote(image.attrs["src"])).read_bytes() == b"one"


def test_another_run_clears_its_own_pictures_and_only_those(tmp_path):
    stale, painted, kept = export(path := tmp_path / "a.md", b"stale", b"painted", b"kept")
    painted.write_bytes(b"the user has drawn on it")
    (own := kept.with_name("holiday.png")).write_bytes(b"the user's")
    again, _ = export(path, b"painted", b"kept")
    assert set(kept.parent.iterdir()) == {painted, again, kept, own} and not stale.exists()
    assert (painted.read_bytes(), again.read_bytes()) == (b"the user has drawn on it", b"painted")


def test_a_renamed_export_keeps_its_pictures_and_an_empty_folder_goes(tmp_path):
    (picture,) = export(path := tmp_path / "a.md", b"one")
    older = path.rename(tmp_path / "older.md")
    export(path)
    assert picture.exists()
    older.unlink()
    export(path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_export_leaves_the_folder_as_it_was(tmp_path):
    (picture,) = export(path := tmp_path / "a.md", b"one")
    with pytest.raises(ZeroDivisionError), PictureFolder(path) as folder:
        folder.store(b"two")
        raise ZeroDivisionError
    assert list(picture.parent.iterdir()) == [picture]


def test_a_file_in_the_place_of_the_folder_is_named_and_kept(tmp_path):
    (tmp_path / "a.assets").write_text("mine")
    with pytest.raises(FileError, match=r"a\.assets"):
        export(tmp_path / "a.md", b"one")
    assert (tmp_path / "a.assets").read_text() == "mine"
