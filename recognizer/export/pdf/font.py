"""The font of a PDF's hidden text: every character is the same box, one em wide."""

import struct

from recognizer.export.pdf.writer import PdfWriter

EM = 1000
DESCENT = 200  # of the em lies below the baseline

_ESCAPES = str.maketrans({"(": r"\(", ")": r"\)", "\\": r"\\", "\r": r"\r"})
_MOST_PER_BLOCK = 100  # mappings; the limit that the CMap format sets


class HiddenFont:
    """Gives characters two-byte codes as they turn up, and at the end says what each stood for."""

    def __init__(self, name: str = "/Hidden", height: int = 1) -> None:
        self.name, self.height = name, height  # in a page's resources; in ems
        self._codes = {" ": 1}

    @property
    def is_used(self) -> bool:
        return len(self._codes) > 1

    def encode(self, text: str) -> str:
        """Return a literal string, a character to a byte. It deflates better than one in hex."""
        codes = [self._codes.setdefault(character, len(self._codes) + 1) for character in text]
        return f"({struct.pack(f'>{len(codes)}H', *codes).decode('latin-1').translate(_ESCAPES)})"

    def write(self, pdf: PdfWriter, number: int) -> None:
        """Write it as the object that was reserved for it, once all the text is encoded."""
        bottom, top = -DESCENT * self.height, (EM - DESCENT) * self.height
        program = _true_type(bottom, top)
        embedded = pdf.add_deflated(program, f"/Length1 {len(program)}")
        descriptor = pdf.add(
            "/Type /FontDescriptor /FontName /HeullimHidden /Flags 5 /ItalicAngle 0 /StemV 80"
            f" /FontBBox [0 {bottom} {EM} {top}] /Ascent {top}"
            f" /Descent {bottom} /CapHeight {top} /FontFile2 {embedded} 0 R"
        )
        glyphs = pdf.add_deflated(b"\0\0" + b"\0\1" * len(self._codes))
        descendant = pdf.add(
            f"/Type /Font /Subtype /CIDFontType2 /BaseFont /HeullimHidden /DW {EM}"
            " /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"
            f" /FontDescriptor {descriptor} 0 R /CIDToGIDMap {glyphs} 0 R"
        )
        meanings = pdf.add_deflated(self._to_unicode().encode())
        pdf.add(
            "/Type /Font /Subtype /Type0 /BaseFont /HeullimHidden /Encoding /Identity-H"
            f" /DescendantFonts [{descendant} 0 R] /ToUnicode {meanings} 0 R",
            number=number,
        )

    def _to_unicode(self) -> str:
        pairs = [
            f"<{code:04X}> <{character.encode('utf-16-be').hex()}>\n"
            for character, code in self._codes.items()
        ]
        blocks = (pairs[at : at + _MOST_PER_BLOCK] for at in range(0, len(pairs), _MOST_PER_BLOCK))
        return (
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
            "1 begincodespacerange <0000> <FFFF> endcodespacerange\n"
            + "".join(f"{len(block)} beginbfchar\n{''.join(block)}endbfchar\n" for block in blocks)
            + "endcmap CMapName currentdict /CMap defineresource pop end end\n"
        )


def _true_type(bottom: int = -DESCENT, top: int = EM - DESCENT) -> bytes:
    """A font of an empty glyph and the box. Viewers size a selection by the box's outline."""
    bounds = (0, bottom, EM, top)
    on_curve = b"\1" * 4
    steps = struct.pack(">8h", 0, 0, EM, 0, bottom, top - bottom, 0, bottom - top)  # x, then y
    box = struct.pack(">5h2H", 1, *bounds, 3, 0) + on_curve + steps
    version, magic = 0x10000, 0x5F0F3CF5
    tables = {
        b"glyf": box,
        b"head": struct.pack(">4I2H16x4h2x2H4x", version, version, 0, magic, 3, EM, *bounds, 8, 2),
        b"hhea": struct.pack(">I2h2xH4x2h14xH", version, top, bottom, EM, EM, 1, 2),
        b"hmtx": struct.pack(">4H", EM, 0, EM, 0),
        b"loca": struct.pack(">3H", 0, 0, len(box) // 2),
        b"maxp": struct.pack(">I3H4xH16x", version, 2, 4, 1, 1),
    }
    directory, body = struct.pack(">I4H", version, len(tables), 64, 2, 32), b""
    start = len(directory) + 16 * len(tables)
    for tag, table in tables.items():
        padded = table + bytes(-len(table) % 4)
        checksum = sum(word for (word,) in struct.iter_unpack(">I", padded)) % 2**32
        directory += struct.pack(">4s3I", tag, checksum, start + len(body), len(table))
        body += padded
    return directory + body
