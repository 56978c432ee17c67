"""Removing the invisible text that an earlier recognizer left on a page."""

from typing import Any

import pikepdf

from recognizer.pdf.objects import entry, named_form, number

_SHOWING = {"Tj", "TJ", "'", '"'}
_INVISIBLE = 3  # the rendering mode that neither fills nor strokes
_FILLED = 0

_State = tuple[float, float]
"""The text rendering mode and the opacity of fills."""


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
        elif operator in _SHOWING:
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
    form = named_form(resources, operand)
    if form is not None and form.objgen not in seen:
        seen.add(form.objgen)
        # Other pages may draw the form too, so it goes only by what it sets itself.
        content = _without_hidden(form, form.get("/Resources", resources), (_FILLED, 1), seen)
        if content is not None:
            form.write(content)
    return state
