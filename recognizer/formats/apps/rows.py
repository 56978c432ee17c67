"""Their rows in the table of formats. A reader is imported only for a file of its own."""

import re
from typing import NoReturn

from recognizer.errors import ErrorKind
from recognizer.formats.base import Format, Opening, Pages
from recognizer.formats.checks import Malformed
from recognizer.formats.text import ascii_of

_SAMSUNG = re.compile(rb"PK.*\npageIdInfo\.dat\n", re.DOTALL)
_REMARKABLE = re.compile(rb"reMarkable .lines file|PK.*\n/?[^/\n]+\.content\n", re.DOTALL)
_RNOTE = re.compile(rb'RNOTE-|\{\s*+"version"\s*+:\s*+"[\d.]++[^"]*+"\s*+,\s*+"data"\s*+:\s*+\{')
_EXCALIDRAW = re.compile(
    rb'\{.*?"type"\s*+:\s*+"excalidraw(?:/clipboard)?"|---(?:(?!\n---).)*?\nexcalidraw-plugin:',
    re.DOTALL,
)


def is_excalidraw(start: bytes) -> object:
    return _EXCALIDRAW.match(ascii_of(start))


def _open_samsung(opening: Opening) -> Pages:
    from recognizer.formats.apps.samsung.pages import SamsungPages

    return SamsungPages(opening)


def _open_remarkable(opening: Opening) -> Pages:
    from recognizer.formats.apps.remarkable.pages import RemarkablePages

    return RemarkablePages(opening)


def _open_rnote(opening: Opening) -> Pages:
    from recognizer.formats.apps.rnote import RnotePages

    return RnotePages(opening)


def _open_excalidraw(opening: Opening) -> Pages:
    from recognizer.formats.apps.excalidraw.pages import ExcalidrawPages

    return ExcalidrawPages(opening)


def _named(app: str, sign: bytes, way_out: str) -> Format:
    def refuse(_: Opening) -> NoReturn:
        cause = f"it is a file of {app}, which Heullim does not read; {way_out}"
        raise Malformed(cause, ErrorKind[app.upper()])

    return Format(app, (), re.compile(sign, re.DOTALL).match, refuse)


READ = (
    Format("Samsung Notes", (".sdocx",), _SAMSUNG.match, _open_samsung),
    Format("reMarkable", (".rmdoc", ".rmn", ".rm"), _REMARKABLE.match, _open_remarkable),
    Format("Rnote", (".rnote",), _RNOTE.match, _open_rnote),
    Format("Excalidraw", (".excalidraw", ".excalidraw.md"), is_excalidraw, _open_excalidraw),
)
NAMED = (
    _named("Goodnotes", rb"PK.*[\n/]index\.notes\.pb\n", "export it as PDF, from Share and Export"),
    _named("Notability", rb"PK.*[\n/]Session\.plist\n", "export it as PDF, from Share"),
    _named("Supernote", rb"(?:note|mark)SN_FILE_VER_", "export it on the device, as a vector PDF"),
    _named(
        "OneNote",
        re.escape(bytes.fromhex("e4525c7b8cd8a74daeb15378d02996d3")),
        "save it as PDF, from File > Export",
    ),
)
