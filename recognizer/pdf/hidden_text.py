"""Removing the text that a page holds and does not show, such as an earlier recognizer's."""

from typing import Any

import pikepdf

from recognizer.pdf.covered_text import remove_covered_text
from recognizer.pdf.graphics import SHOWING_TEXT
from recognizer.pdf.objects import appearance, entries, entry, members, named_form, number
from recognizer.pdf.page import ShownPage

_INVISIBLE = 3  # the rendering mode that neither fills nor strokes
_FILLED = 0

_State = tuple[float, float]
"""The text rendering mode and the opacity of fills."""


def remove_unseen_text(pdf: pikepdf.Pdf, page: pikepdf.Page) -> None:
    """Remove invisible text, and glyphs that are covered, clipped or on a layer that is off."""
    resources = page.obj.get("/Resources")
    for annotation in members(page.obj.get("/Annots")):
        if (form := appearance(annotation)) is not None and _has_fonts(
            form.get("/Resources"), set()
        ):
            _remove_from_form(form, resources, set())
    if _has_fonts(resources, set()):  # parsing is slow, and a scan that has no font has no text
        remove_hidden_text(pdf, page)
        remove_covered_text(ShownPage(pdf, page))


def remove_hidden_text(pdf: pikepdf.Pdf, page: pikepdf.Page) -> None:
    """The page looks the same afterwards. Content that holds no such text keeps its bytes."""
    content = _without_hidden(page.obj, page.obj.get("/Resources"), (_FILLED, 1), set())
    if content is not None:
        page.obj.Contents = pdf.make_stream(content)


def _without_hidden(
    content: pikepdf.Object, resources: object, state: _State, seen: set[tuple[int, int]]
) -> bytes | None:
    """Return the new content, or None if it stays. Forms that it draws are changed in place."""
    instructions = pikepdf.parse_content_stream(content)
    saved: list[_State] = []
    hidden: list[int] = []
    trailing: list[int] = []  # showing text moves the next, so only the end of a run can go
    for index, instruction in enumerate(instructions):
        operator = str(instruction.operator)
        if operator == "q":
            saved.append(state)
        elif operator == "Q" and saved:
            state = saved.pop()
        elif operator in SHOWING_TEXT:
            trailing = [*trailing, index] if state[0] == _INVISIBLE or state == (_FILLED, 0) else []
        elif operator in ("ET", "Tm") or (operator in ("Td", "TD", "T*") and trailing):
            hidden += trailing
            trailing = []
        elif operator in ("Tr", "gs", "Do") and instruction.operands:
            state = _follow(operator, instruction.operands[0], resources, state, seen)
    if not hidden:
        return None
    for index in hidden:
        *settings, text = instructions[index].operands or [b""]
        nothing = pikepdf.Array() if isinstance(text, pikepdf.Array) else pikepdf.String("")
        showing = instructions[index].operator
        instructions[index] = pikepdf.ContentStreamInstruction([*settings, nothing], showing)
    return pikepdf.unparse_content_stream(instructions)


def _follow(
    operator: str, operand: Any, resources: object, state: _State, seen: set[tuple[int, int]]
) -> _State:
    mode, opacity = state
    if operator == "Tr":
        return number(operand, mode), opacity
    if operator == "gs":
        return mode, number(entry(entry(entry(resources, "/ExtGState"), operand), "/ca"), opacity)
    if (form := named_form(resources, operand)) is not None:
        _remove_from_form(form, resources, seen)
    return state


def _remove_from_form(form: pikepdf.Object, resources: object, seen: set[tuple[int, int]]) -> None:
    if form.objgen not in seen:
        seen.add(form.objgen)
        # Other pages may draw the form too, so it goes only by what it sets itself.
        content = _without_hidden(form, form.get("/Resources", resources), (_FILLED, 1), seen)
        if content is not None:
            form.write(content)


def _has_fonts(resources: object, seen: set[tuple[int, int]]) -> bool:
    for form in entries(entry(resources, "/XObject")).values():
        if isinstance(form, pikepdf.Stream) and form.objgen not in seen:
            seen.add(form.objgen)
            if _has_fonts(form.get("/Resources"), seen):
                return True
    return entry(resources, "/Font") is not None
