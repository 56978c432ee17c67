"""LZ-String's base64. Its Python libraries would unpack any amount, so this one has a limit."""

from base64 import b64decode

from recognizer.formats.base import check_unpacked
from recognizer.formats.checks import Malformed, check_amount, decoding

_LONGEST = 20_000_000  # characters; their table takes up to a gigabyte
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_BYTE, _UNIT, _END = range(3)  # codes that are not in the table


def decompress(packed: str) -> str:
    """It is LZW over UTF-16 units, each of which is spelt out when it first occurs."""
    check_amount(len(packed), _LONGEST, "characters of a compressed drawing")
    digits = "".join(packed.split()).replace("=", "A")  # they are bits, and not whole bytes
    with decoding("compressed drawing"):
        content = b64decode(digits + "A" * (-len(digits) % 4)).translate(_MIRRORED)
    position = 0

    def read(bits: int) -> int:
        nonlocal position
        (start, shift), position = divmod(position, 8), position + bits
        if position > 8 * len(content):
            raise Malformed("the compressed drawing is cut short")
        return int.from_bytes(content[start : start + 5], "little") >> shift & (1 << bits) - 1

    table, previous, pieces, size = [""] * 3, "", [], 0
    while (code := read(len(table).bit_length())) != _END:
        if code in (_BYTE, _UNIT):
            table.append(piece := chr(read(8 if code == _BYTE else 16)))
        elif code < len(table):
            piece = table[code]
        elif code == len(table) and previous:
            piece = previous + previous[0]
        else:
            raise Malformed("the compressed drawing is damaged")
        if previous:
            table.append(previous + piece[0])
        check_unpacked(size := size + len(piece))
        pieces.append(previous := piece)
    return "".join(pieces).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
