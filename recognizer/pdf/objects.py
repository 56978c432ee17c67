"""Looking things up in a PDF as forgivingly as viewers do: a wrong type counts as absent."""

from collections.abc import Iterator
from typing import Any

import pikepdf

_HIDDEN, _NO_VIEW = 2, 32  # annotation flags


def unhidden_annotations(page: pikepdf.Page) -> Iterator[tuple[int, pikepdf.Object]]:
    listed = page.obj.get("/Annots")
    for index, annotation in enumerate(listed if isinstance(listed, pikepdf.Array) else ()):
        flags = int(number(entry(annotation, "/F"), 0))
        if isinstance(annotation, pikepdf.Dictionary) and not flags & (_HIDDEN | _NO_VIEW):
            yield index, annotation


def appearance(annotation: pikepdf.Object) -> pikepdf.Object | None:
    form = entry(entry(annotation, "/AP"), "/N")
    if isinstance(form, pikepdf.Dictionary):  # it has one for each state
        form = entry(form, annotation.get("/AS"))
    return form if isinstance(form, pikepdf.Stream) else None


def entry(dictionary: object, key: object) -> Any:
    is_dictionary = isinstance(dictionary, pikepdf.Dictionary | pikepdf.Stream)
    return dictionary.get(str(key)) if is_dictionary else None  # type: ignore[attr-defined]


def entries(dictionary: object) -> dict[str, Any]:
    return dict(dictionary.items()) if isinstance(dictionary, pikepdf.Dictionary) else {}


def members(value: object) -> list[Any]:
    """Those of an array, or the one that stands in its place, without any that is null."""
    return [x for x in (value if isinstance(value, pikepdf.Array) else [value]) if x is not None]


def named_form(resources: object, name: object) -> pikepdf.Object | None:
    found = entry(entry(resources, "/XObject"), name)
    return found if isinstance(found, pikepdf.Stream) and found.get("/Subtype") == "/Form" else None


def numbers(values: Any) -> list[float]:
    try:
        return [float(value) for value in values]
    except (TypeError, ValueError):
        return []


def number(value: Any, default: float) -> float:
    return next(iter(numbers([value])), default)
