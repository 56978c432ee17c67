"""Assembling the readers of scanned pages from the shipped models."""

from pathlib import Path

from prototypes.loaders import shipped
from prototypes.loaders.language import load_language_model
from recognizer.scan.page import HAND, PRINT, PageReader
from recognizer.scan.recognition.handwriting import HandReader
from recognizer.scan.recognition.network import NetworkReader
from recognizer.scan.recognition.syllable_classifier import SyllableClassifier
from recognizer.scan.results import LineReader

KINDS = ("print", "hand", "digits")
ENGINES = ("full", "classic")


def load_page_reader(kind: str, engine: str = "full", profile: Path | None = None) -> PageReader:
    """Return the reader of whole pages. `profile` may hold the user's own digit templates."""
    lines = load_line_reader(kind, engine, profile)
    if kind == "digits":
        from recognizer.digits.page import DigitPageReader

        return DigitPageReader(lines)
    return PageReader(lines, HAND if kind == "hand" else PRINT)


def load_line_reader(kind: str, engine: str = "full", profile: Path | None = None) -> LineReader:
    """Return the reader of single lines. Each engine is imported only when it is asked for."""
    if kind not in KINDS or engine not in ENGINES:
        raise ValueError(f"there is no {engine!r} engine for {kind!r}")
    if kind == "digits":
        from prototypes.loaders.digits import load_digit_reader

        return load_digit_reader(engine)
    if kind == "print" and engine == "classic":
        from prototypes.loaders.classic_print import load_classic_reader
        from prototypes.profile.digit_templates import load_templates

        return load_classic_reader(load_templates(profile) if profile else None)
    language = load_language_model()
    if kind == "print":
        return shipped.load("print_reader.onnx", lambda model: NetworkReader(model, language))
    if engine == "full":
        classifier = shipped.load("hand_syllables.onnx", SyllableClassifier)
        return shipped.load(
            "hand_reader.onnx", lambda model: HandReader(model, classifier, language)
        )
    from recognizer.scan.recognition.cut_reader import CutReader

    return CutReader(shipped.load("hand_reader.onnx", NetworkReader), language)
