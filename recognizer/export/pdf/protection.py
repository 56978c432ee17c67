"""Encryption and signatures, which a PDF loses when text is added to it."""

import pikepdf

from recognizer.errors import ErrorKind, FileError
from recognizer.export.pages import is_pdf
from recognizer.pdf.file import explaining
from recognizer.pdf.objects import entry
from recognizer.sheet import Source


def check_unprotected(source: Source) -> None:
    """Refuse a file whose copy would lose something that its owner may rely on."""
    if not is_pdf(source):
        return
    with explaining(source.path), source.open() as file, pikepdf.open(file) as pdf:
        fields = entry(entry(pdf.Root, "/AcroForm"), "/Fields")
        is_certified = entry(entry(pdf.Root, "/Perms"), "/DocMDP") is not None
        is_encrypted, is_signed = pdf.is_encrypted, is_certified or _holds_signature(fields, set())
    if is_encrypted:
        cause = "it is encrypted; with the text added it would lose its password and restrictions"
        raise FileError(source.path, cause, ErrorKind.ENCRYPTED)
    if is_signed:
        cause = "it is digitally signed; with the text added its signature would no longer be valid"
        raise FileError(source.path, cause, ErrorKind.SIGNED)


def _holds_signature(fields: object, seen: set[tuple[int, int]]) -> bool:
    """An empty field for a signature is none."""
    for field in fields if isinstance(fields, pikepdf.Array) else ():
        if isinstance(field, pikepdf.Dictionary) and not (
            field.is_indirect and field.objgen in seen
        ):
            seen.add(field.objgen)
            is_signed = entry(field.get("/V"), "/ByteRange") is not None
            if is_signed or _holds_signature(field.get("/Kids"), seen):
                return True
    return False
