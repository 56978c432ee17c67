"""Parsing XML from strangers."""

import re
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from recognizer.errors import ErrorKind
from recognizer.formats.checks import MAX_NESTING, MAX_STROKES, Malformed, check_amount
from recognizer.formats.text import ascii_of, decode_text
from recognizer.ink.model import Colour

# XML forbids these, but Xournal++ writes whatever was pasted into a text box.
_LINE_BREAKS = re.compile(r"[\v\f]|&#(?:0*1[12]|x0*[BCbc]);")
_CONTROLS = re.compile(
    r"[\x01-\x08\x0e-\x1f\ufffe\uffff]|&#(?:0*(?:[1-8]|1[4-9]|2\d|3[01])|x0*(?:[1-8EFef]|1\w));"
)


class _Builder(TreeBuilder):
    """Drops namespaces, which writers of ink use in every possible way, and limits the depth."""

    depth = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        check_amount(self.depth, MAX_NESTING, "levels of nesting")
        return super().start(_local(tag), {_local(k): value for k, value in attributes.items()})

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(_local(tag))


def has_root(name: bytes, start: bytes) -> bool:
    text = re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"<!>", ascii_of(start))
    first = re.search(rb"<(?:[\w.-]++:)?([\w.-]++)", text)
    return bool(text.startswith(b"<") and first and first[1] == name)


def colour_in(text: str | None, default: Colour) -> tuple[Colour, float]:
    """Return the colour and the opacity of `#rrggbb` or `#rrggbbaa`."""
    if not re.fullmatch(r"#(?:[\da-fA-F]{2}){3,4}", text := text or "", re.ASCII):
        return default, 1.0
    red, green, blue, opacity, *_ = (level / 255 for level in (*bytes.fromhex(text[1:]), 255))
    return (red, green, blue), opacity


def parse_xml(content: bytes) -> Element:
    text = decode_text(content)
    check_amount(text.count("<") - text.count("</"), 2 * MAX_STROKES, "XML elements")
    parser = DefusedXMLParser(target=_Builder())
    parser.parser.AttlistDeclHandler = _refuse  # default attributes multiply as entities do
    try:
        parser.feed(_CONTROLS.sub("", _LINE_BREAKS.sub("\n", text)).strip())
        return parser.close()
    except DefusedXmlException:
        _refuse()
    except ParseError as error:
        raise Malformed(f"the XML is broken or cut short ({error})") from error


def _refuse(*_declaration: object) -> NoReturn:
    raise Malformed(
        "the XML declares entities or defaults of its own, which is not safe to read",
        ErrorKind.UNSAFE_XML,
    )


def _local(name: str) -> str:
    return name.rpartition("}")[2]
