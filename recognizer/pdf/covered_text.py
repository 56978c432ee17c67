"""Removing typed glyphs that a viewer does not show, without moving those around them.

A copy of the page has each glyph shown by an operator of its own, and marked with its number.
PDFium then says of each whether it shows, and how far it moves the next.
"""

import ctypes
import re
from collections.abc import Callable, Iterator
from itertools import count, pairwise
from typing import Any, NamedTuple

import pikepdf
from pikepdf import ContentStreamInstruction, Dictionary, Name, Operator
from pypdfium2 import PdfObject, raw

from recognizer.pdf.glyph_visibility import PlacedGlyph, find_shown, is_outlined
from recognizer.pdf.graphics import SHOWING_TEXT
from recognizer.pdf.objects import entries, entry, members, named_form, number
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import address, drawn_objects
from recognizer.pdf.probe import copy_annotations, copy_page, opened_in_pdfium, saved

_MARK = "Heullim"
_MIXED_LENGTHS = re.compile("KSC|GB|RKSJ|B5|EUC")  # CMaps whose ASCII takes one byte

_Shown = list[bytes | float]
"""The operand of `TJ`, with each code apart."""
_Change = Callable[[_Shown], list[ContentStreamInstruction] | None]


class _Run(NamedTuple):
    """What is still to be rewritten, and how."""

    pdf: pikepdf.Pdf
    change: _Change
    open_forms: frozenset[tuple[int, int]] = frozenset()


def remove_covered_text(page: ShownPage) -> None:
    """A page that shows all its text stays as it is."""
    with pikepdf.new() as probe:
        leaf = copy_page(probe, page)
        leaf.Annots = [each for _, each in copy_annotations(probe, page)]
        marker = _Marker()
        if not _rewrite_page(leaf, _Run(probe, marker)) or len(marker.kernings) == 1:
            return
        probe.pages.append(pikepdf.Page(leaf))
        content = saved(probe)
    if not (gaps := _measure_hidden(content, page.leaf, marker.kernings)):
        return
    numbers = count()

    def remove(shown: _Shown) -> list[ContentStreamInstruction] | None:
        kept = [gaps.get(next(numbers), x) if isinstance(x, bytes) else x for x in shown]
        return None if kept == shown else [_show(kept)]

    _rewrite_page(page.leaf.obj, _Run(page.document, remove))


class _Marker:
    def __init__(self) -> None:
        self.kernings = [0.0]
        """The sum of the numbers that stand before each glyph, since the one before it."""

    def __call__(self, shown: _Shown) -> list[ContentStreamInstruction]:
        marked = []
        for each in shown:
            if isinstance(each, bytes):
                name = Name(f"/{_MARK}{len(self.kernings) - 1}")
                marked += [_instruction("BMC", name), _show([each]), _instruction("EMC")]
                self.kernings.append(0.0)
            else:
                marked.append(_show([each]))
                self.kernings[-1] += each
        return marked


def _measure_hidden(content: bytes, leaf: pikepdf.Page, kernings: list[float]) -> dict[int, float]:
    """Return, for each glyph that is hidden, the number in `TJ` that moves as far as it does."""
    with opened_in_pdfium(content, 0) as page:
        drawn = list(drawn_objects(page))
        texts = {at: (thing, matrix) for thing, matrix in drawn for at in _numbers(thing)}
        glyphs = {}
        for at, (thing, matrix) in texts.items():
            left, bottom, right, top = box = matrix.on_rect(*thing.get_bounds())
            mode = raw.FPDFTextObj_GetTextRenderMode(thing)
            # A space has no ink, and text that clips shows through what is painted next.
            if left < right and bottom < top and mode < raw.FPDF_TEXTRENDERMODE_FILL_CLIP:
                _, b, c, _, _, _ = thing.get_matrix().multiply(matrix).get()
                is_tight = is_outlined(thing) and not (b or c or mode)
                glyphs[at] = PlacedGlyph(address(thing.raw), box, is_tight)
        shown = find_shown(page, leaf, drawn, list(glyphs.values()))
        following = dict(pairwise(sorted(texts)))
        return {
            at: _advance(texts[at][0], texts[after][0]) - sum(kernings[at + 1 : after + 1])
            for at, is_shown in zip(glyphs, shown, strict=True)
            if not is_shown
            for after in [following.get(at, at)]
        }


def _numbers(thing: PdfObject) -> Iterator[int]:
    """Yield the number that a glyph was marked with. Its own mark is the innermost."""
    if thing.type == raw.FPDF_PAGEOBJ_TEXT and (marks := raw.FPDFPageObj_CountMarks(thing)) > 0:
        name, size = (ctypes.c_ushort * 32)(), ctypes.c_ulong()
        raw.FPDFPageObjMark_GetName(raw.FPDFPageObj_GetMark(thing, marks - 1), name, 64, size)
        if found := re.match(rf"{_MARK}(\d+)", bytes(name).decode("utf-16-le", "replace")):
            yield int(found[1])


def _advance(glyph: PdfObject, following: PdfObject) -> float:
    """In thousandths of the font size, backwards. If the next is placed anew, it does no harm."""
    a, b, c, d, x, y = glyph.get_matrix().get()
    *_, next_x, next_y = following.get_matrix().get()
    raw.FPDFTextObj_GetFontSize(glyph, size := ctypes.c_float())
    if not (scale := (a * d - b * c) * size.value):
        return 0.0
    across, up = next_x - x, next_y - y
    # Text runs either across or down, so one of the two terms is nothing.
    return float(-1000 * ((across * d - up * c) + (up * a - across * b)) / scale)


def _rewrite_page(leaf: pikepdf.Object, run: _Run) -> bool:
    if rewritten := _rewrite(leaf, leaf.get("/Resources"), None, run):
        leaf.Contents, leaf.Resources = run.pdf.make_stream(rewritten[0]), rewritten[1]
    return rewritten is not None


def _rewrite(
    content: pikepdf.Object, resources: object, font: object, run: _Run
) -> tuple[bytes, Dictionary] | None:
    """Return new content and resources, if any. A form is copied, since it may show elsewhere."""
    if not _may_show_text(content, resources):
        return None
    written: list[Any] = []
    fonts, forms, is_changed = [font], {}, False
    for instruction in pikepdf.parse_content_stream(content):
        operator, operands = str(instruction.operator), list(instruction.operands)
        new = None
        if operator == "q":
            fonts.append(fonts[-1])
        elif operator == "Q":
            del fonts[max(len(fonts) - 1, 1) :]
        elif operator == "Tf" and operands:
            fonts[-1] = entry(entry(resources, "/Font"), operands[0])
        elif operator in SHOWING_TEXT and operands:
            new = run.change(list(_split(operands[-1], fonts[-1])))
            if new is not None and operator in "'\"":  # they begin a line first
                new.insert(0, _instruction(operator, *operands[:-1], b""))
        elif operator == "Do" and operands:
            form = named_form(resources, operands[0])
            if (
                form is not None
                and (copy := _rewrite_form(form, resources, fonts[-1], run)) is not None
            ):
                forms[name := f"/{_MARK}Form{copy.objgen[0]}"] = copy
                new = [_instruction("Do", Name(name))]
            elif (found := entry(entry(resources, "/XObject"), operands[0])) is not None:
                forms[str(operands[0])] = found
        is_changed |= new is not None
        written += [instruction] if new is None else new
    if not is_changed:
        return None
    used = Dictionary(entries(resources) | {"/XObject": forms})
    return pikepdf.unparse_content_stream(written), used


def _may_show_text(content: pikepdf.Object, resources: object) -> bool:
    """Much quicker than going through all the paths of a page of notes."""
    for instruction in pikepdf.parse_content_stream(content, " ".join([*SHOWING_TEXT, "Do"])):
        for last in list(instruction.operands)[-1:]:
            is_text = any(isinstance(each, bytes) for each in _split(last, None))
            if is_text or (isinstance(last, Name) and named_form(resources, last) is not None):
                return True
    return False


def _rewrite_form(
    form: pikepdf.Object, resources: object, font: object, run: _Run
) -> pikepdf.Object | None:
    if form.objgen in run.open_forms:
        return None
    inner = run._replace(open_forms=run.open_forms | {form.objgen})
    if not (rewritten := _rewrite(form, form.get("/Resources", resources), font, inner)):
        return None
    kept = {key: x for key, x in form.items() if key not in ("/Filter", "/DecodeParms", "/Length")}
    return run.pdf.make_stream(rewritten[0], kept | {"/Resources": rewritten[1]})


def _split(operand: object, font: object) -> Iterator[bytes | float]:
    encoding = str(entry(font, "/Encoding")) if entry(font, "/Subtype") == "/Type0" else None
    if encoding is None:
        code = rb"."
    elif _MIXED_LENGTHS.match(encoding, 1):
        code = rb"[\x81-\xff].|."
    else:
        code = rb"..?"
    for each in members(operand):
        if isinstance(each, pikepdf.String):
            yield from re.findall(code, bytes(each), re.DOTALL)
        else:
            yield number(each, 0.0)


def _show(shown: _Shown) -> ContentStreamInstruction:
    return _instruction("TJ", pikepdf.Array(shown))


def _instruction(operator: str, *operands: Any) -> ContentStreamInstruction:
    return ContentStreamInstruction(list(operands), Operator(operator))
