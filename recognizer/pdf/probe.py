"""Copies of a page for PDFium to draw, such as with chosen paths repainted."""

import io
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import count
from typing import Any

import numpy as np
import pikepdf
import pypdfium2
from numpy.typing import NDArray
from pikepdf import Dictionary, Name

from recognizer.pdf.content import Content
from recognizer.pdf.file import user_unit
from recognizer.pdf.graphics import CONTENT, Address
from recognizer.pdf.objects import appearance, entries, entry, named_form
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import PDFIUM, render_rgb

Repainting = Mapping[Address, float | None]
"""The new grey of each path, or None if it is not to be painted."""

_DO = pikepdf.Operator("Do")
_PAGE_KEYS = ("/MediaBox", "/CropBox", "/Rotate", "/Group", "/Resources", "/Contents")
_LINKS = ("/P", "/Parent", "/Popup", "/IRT", "/A", "/AA", "/Dest")  # they lead to other pages


def render_repainted(
    page: ShownPage, repaintings: Sequence[Repainting], scale: float, annotations: Container[int]
) -> Iterator[NDArray[np.uint8]]:
    """Yield the page for each repainting, with only the `annotations` at these places."""
    with pikepdf.new() as probe:
        painter, original = _Painter(probe, repaintings), copy_page(probe, page)
        addresses = _by_step({address for each in repaintings for address in each}, 0)
        resources = original.get("/Resources")
        contents = painter.repaint(original, resources, addresses[CONTENT], 1)
        repainted = [
            painter.repaint_annotation(annotation, resources, addresses[index])
            for index, annotation in copy_annotations(probe, page, annotations)
        ]
        for at, (content, used) in enumerate(contents):
            own = {"/Contents": probe.make_stream(content), "/Resources": used}
            own["/Annots"] = pikepdf.Array([copies[at] for copies in repainted])
            leaf = probe.make_indirect(Dictionary(entries(original) | own))
            probe.pages.append(pikepdf.Page(leaf))
        file = saved(probe)
    for index in range(len(repaintings)):
        with opened_in_pdfium(file, index) as copy:
            pixels = render_rgb(copy, scale * user_unit(page.leaf))
        yield pixels


def copy_page(probe: pikepdf.Pdf, page: ShownPage) -> pikepdf.Object:
    """Copy what it draws, and the state of its optional content, but not its annotations."""
    leaf = page.leaf.obj
    probe.Root.OCProperties = _copy(probe, page, entries(page.document.Root.get("/OCProperties")))
    own = {key: leaf[key] for key in _PAGE_KEYS if key in leaf}
    copy = _copy(probe, page, own)
    copy.Type = Name.Page
    return copy


def copy_annotations(
    probe: pikepdf.Pdf, page: ShownPage, only: Container[int] | None = None
) -> Iterator[tuple[int, pikepdf.Object]]:
    for index, annotation in page.annotations():
        if only is None or index in only:
            own = {key: value for key, value in annotation.items() if key not in _LINKS}
            yield index, _copy(probe, page, own)


def saved(probe: pikepdf.Pdf) -> bytes:
    level = pikepdf.StreamDecodeLevel.none
    probe.save(file := io.BytesIO(), compress_streams=False, stream_decode_level=level)
    return file.getvalue()


@contextmanager
def opened_in_pdfium(content: bytes, index: int) -> Iterator[pypdfium2.PdfPage]:
    with PDFIUM, closing(pypdfium2.PdfDocument(content)) as pdf:
        yield pdf[index]


def _copy(probe: pikepdf.Pdf, page: ShownPage, own: dict[str, Any]) -> pikepdf.Object:
    return probe.copy_foreign(page.document.make_indirect(Dictionary(own)))


class _Painter:
    """Each method returns one copy for each repainting."""

    def __init__(self, probe: pikepdf.Pdf, repaintings: Sequence[Repainting]) -> None:
        self._probe, self._repaintings = probe, repaintings
        self._names = (f"/HeullimProbe{number}" for number in count())

    def repaint(
        self, owner: pikepdf.Object, resources: object, addresses: list[Address], depth: int
    ) -> list[tuple[bytes, Dictionary]]:
        """Return content and its resources. A form is copied, since it may be drawn twice."""
        content = Content(owner)
        calls = (each for each in content.instructions if each.operator == _DO)
        drawn = {str(call.operands[0]) for call in calls if call.operands}
        # Pages may share one list of all the pictures in the file.
        known = entry(resources, "/XObject")
        used = {name: found for name in drawn if (found := entry(known, name)) is not None}
        copies: list[tuple[list[bytes], dict[str, Any]]]
        copies, done = [([], dict(used)) for _ in self._repaintings], 0
        for index, inner in sorted(_by_step(addresses, depth).items()):
            before = content.unparse(done, index)
            instruction, done = content.instructions[index], index + 1
            if instruction.operator == _DO:
                name, form = next(self._names), named_form(resources, instruction.operands[0])
                forms = self._repaint_form(form, resources, inner, depth + 1)
                for (pieces, objects), copy in zip(copies, forms, strict=True):
                    pieces += before, f"{name} Do".encode()
                    objects[name] = copy
            else:
                for (pieces, _), greys in zip(copies, self._repaintings, strict=True):
                    pieces += before, _painting(str(instruction.operator), inner[0], greys)
        rest = content.unparse(done)
        return [
            (b"\n".join([*pieces, rest]), Dictionary(entries(resources) | {"/XObject": objects}))
            for pieces, objects in copies
        ]

    def repaint_annotation(
        self, annotation: pikepdf.Object, resources: object, addresses: list[Address]
    ) -> list[pikepdf.Object]:
        if not addresses:
            return [annotation] * len(self._repaintings)
        changes: list[dict[str, Any]]
        if (form := appearance(annotation)) is not None:
            forms = self._repaint_form(form, resources, addresses, 1)
            changes = [{"/AP": {"/N": copy}} for copy in forms]
        else:
            changes = [_inking(annotation, addresses[0], each) for each in self._repaintings]
        return [self._probe.make_indirect(Dictionary(entries(annotation) | x)) for x in changes]

    def _repaint_form(
        self, form: Any, resources: object, addresses: list[Address], depth: int
    ) -> list[pikepdf.Object]:
        kept = {key: form[key] for key in ("/Subtype", "/BBox", "/Matrix", "/Group") if key in form}
        copies = self.repaint(form, form.get("/Resources", resources), addresses, depth)
        return [self._probe.make_stream(x, kept | {"/Resources": used}) for x, used in copies]


def _painting(operator: str, address: Address, greys: Repainting) -> bytes:
    if address not in greys:
        return operator.encode()
    if (grey := greys[address]) is None:
        return b"n"
    return f"q {grey:.4f} g {grey:.4f} G {operator} Q".encode()


def _inking(annotation: pikepdf.Object, address: Address, greys: Repainting) -> dict[str, Any]:
    """For an ink annotation with no appearance, which PDFium draws only if it has a width."""
    changes: dict[str, Any] = {} if entry(annotation.get("/BS"), "/W") else {"/BS": {"/W": 1}}
    if address in greys:
        changes |= {"/CA": 0} if (grey := greys[address]) is None else {"/C": [float(grey)] * 3}
    return changes


def _by_step(addresses: Any, depth: int) -> dict[int, list[Address]]:
    groups = defaultdict(list)
    for address in addresses:
        groups[address[depth]].append(address)
    return groups
