"""A page as a viewer first shows it, with its optional content on or off (ISO 32000-1, 8.11)."""

from collections.abc import Iterator
from functools import cached_property

import pikepdf

from recognizer.pdf.objects import entry, members, unhidden_annotations


class ShownPage:
    def __init__(self, document: pikepdf.Pdf, leaf: pikepdf.Page) -> None:
        self.document, self.leaf = document, leaf
        self._known: dict[tuple[int, int], bool] = {}

    def annotations(self) -> Iterator[tuple[int, pikepdf.Object]]:
        """Yield those that are drawn, each with its place in `/Annots`."""
        return iter(self._annotations)

    @cached_property
    def _annotations(self) -> list[tuple[int, pikepdf.Object]]:
        listed = unhidden_annotations(self.leaf)
        return [(index, each) for index, each in listed if self.is_on(each.get("/OC"))]

    def is_on(self, optional: object) -> bool:
        """Evaluate a group, a membership dictionary or a visibility expression."""
        if not isinstance(optional, pikepdf.Dictionary | pikepdf.Array):
            return True
        if not optional.is_indirect:
            return self._evaluate(optional)
        if optional.objgen not in self._known:
            self._known[optional.objgen] = True  # an expression may refer to itself
            self._known[optional.objgen] = self._evaluate(optional)
        return self._known[optional.objgen]

    def _evaluate(self, optional: pikepdf.Object) -> bool:
        if isinstance(optional, pikepdf.Array):
            operator, *operands = members(optional) or [None]
            states = list(map(self.is_on, operands))
            return {"/Or": any(states), "/Not": not any(states)}.get(str(operator), all(states))
        if optional.get("/Type") != "/OCMD":
            return self._is_group_on(optional)
        if isinstance(expression := optional.get("/VE"), pikepdf.Array):
            return self.is_on(expression)
        states = list(map(self.is_on, members(optional.get("/OCGs"))))
        policies = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
        return not states or policies.get(str(optional.get("/P")), any(states))

    def _is_group_on(self, group: pikepdf.Object) -> bool:
        if entry(entry(group.get("/Usage"), "/View"), "/ViewState") == "/OFF":
            return False
        return self._switches.get(group.objgen, self._default("/BaseState") != "/OFF")

    @cached_property
    def _switches(self) -> dict[tuple[int, int], bool]:
        return {
            group.objgen: key == "/ON"
            for key in ("/ON", "/OFF")
            for group in members(self._default(key))
            if isinstance(group, pikepdf.Dictionary)
        }

    def _default(self, key: str) -> object:
        return entry(entry(self.document.Root.get("/OCProperties"), "/D"), key)
