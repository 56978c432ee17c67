"""The file structure of a PDF, written front to back so that it can go down a pipe."""

import zlib
from typing import BinaryIO


class PdfWriter:
    """Numbered objects. One may be referred to before it is written, by reserving its number."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._written = 0
        self._offsets: list[int] = []
        self._write(b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")  # the high bytes mark the file as binary

    def reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets)

    def add(self, entries: str, stream: bytes | None = None, number: int | None = None) -> int:
        """Write a dictionary, with its stream if it has one, and return its number."""
        number = number or self.reserve()
        self._offsets[number - 1] = self._written
        if stream is None:
            self._write(f"{number} 0 obj\n<< {entries} >>\nendobj\n".encode())
        else:
            self._write(f"{number} 0 obj\n<< {entries} /Length {len(stream)} >>\nstream\n".encode())
            self._write(stream)
            self._write(b"\nendstream\nendobj\n")
        return number

    def add_deflated(self, stream: bytes, entries: str = "") -> int:
        return self.add(f"{entries} /Filter /FlateDecode", zlib.compress(stream))

    def finish(self, catalog: int) -> None:
        start, size = self._written, len(self._offsets) + 1
        table = "".join(f"{offset:010} 00000 n \n" for offset in self._offsets)
        self._write(
            f"xref\n0 {size}\n0000000000 65535 f \n{table}"
            f"trailer\n<< /Size {size} /Root {catalog} 0 R >>\nstartxref\n{start}\n%%EOF\n".encode()
        )

    def _write(self, data: bytes) -> None:
        self._file.write(data)
        self._written += len(data)
