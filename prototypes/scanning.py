"""Assembling the readers of scanned pages from the shipped models."""

from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from prototypes.loaders import shipped
from prototypes.loaders.language import load_language_model, load_morphology
from recognizer.language.ngram import LanguageModel
from recognizer.scan.detection.detector import TextDetector
from recognizer.scan.detection.reader import DetectingPageReader
from recognizer.scan.layers import LayerReader
from recognizer.scan.page import HAND, PRINT, PageReader
from recognizer.scan.recognition.handwriting import HandReader
from recognizer.scan.recognition.hanja import HanjaClassifier
from recognizer.scan.recognition.kinds import KindReader
from recognizer.scan.recognition.network import NetworkReader
from recognizer.scan.recognition.printing import PrintReader
from recognizer.scan.recognition.syllable_classifier import SyllableClassifier
from recognizer.scan.results import LineReader

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

KINDS = ("auto", "print", "hand", "digits")
ENGINES = ("full", "classic")


def load_page_reader(
    kind: str = "auto", engine: str = "full", profile: Path | None = None
) -> PageReader:
    """Return the reader of whole pages. `profile` may hold lessons and digit templates."""
    lines = load_line_reader(kind, engine, profile)
    if kind == "digits":
        return _digit_page_reader(lines)
    script = HAND if kind == "hand" else PRINT
    if not isinstance(lines, KindReader):
        return PageReader(lines, script)
    layers = LayerReader(cache(partial(load_pen_recognizer, profile))) if kind == "auto" else None
    detector = shipped.load("text_detector.onnx", TextDetector)
    numbers = _digit_page_reader(lines.digits) if lines.digits else None
    return DetectingPageReader(lines, script, layers, detector=detector, numbers=numbers)


def load_line_reader(kind: str, engine: str = "full", profile: Path | None = None) -> LineReader:
    """Return the reader of single lines. Each engine is imported only when it is asked for."""
    if kind not in KINDS or engine not in ENGINES:
        raise ValueError(f"there is no {engine!r} engine for {kind!r}")
    if kind == "digits":
        from prototypes.loaders.digits import load_digit_reader

        return load_digit_reader(engine)
    return _kind_reader(kind) if engine == "full" else _classic_reader(kind, profile)


def _digit_page_reader(lines: LineReader) -> PageReader:
    from recognizer.digits.page import DigitPageReader

    return DigitPageReader(lines)


def load_pen_recognizer(profile: Path | None) -> "Recognizer":
    from prototypes.pen import load_recognizer
    from prototypes.profile.digest import personal_recognizer
    from prototypes.profile.store import Profile

    return personal_recognizer(profile, Profile(profile).load()) if profile else load_recognizer()


def _kind_reader(kind: str) -> KindReader:
    language = load_language_model()
    return KindReader(
        printed=_print_reader(language) if kind != "hand" else None,
        handwritten=_hand_reader(language) if kind != "print" else None,
        digits=load_line_reader("digits") if kind == "auto" else None,
    )


def _print_reader(language: LanguageModel) -> PrintReader:
    hanja = shipped.load("hanja.onnx", HanjaClassifier)
    return shipped.load("print_reader.onnx", lambda model: PrintReader(model, hanja, language))


def _hand_reader(language: LanguageModel) -> HandReader:
    classifier = shipped.load("hand_syllables.onnx", SyllableClassifier)
    words = language, load_morphology()
    return shipped.load("hand_reader.onnx", lambda model: HandReader(model, classifier, *words))


def _classic_reader(kind: str, profile: Path | None) -> LineReader:
    """The published methods cannot tell the kinds apart, so `auto` is print."""
    if kind == "hand":
        from recognizer.scan.recognition.cut_reader import CutReader

        return CutReader(shipped.load("hand_reader.onnx", NetworkReader), load_language_model())
    from prototypes.loaders.classic_print import load_classic_reader
    from prototypes.profile.digit_templates import load_templates

    return load_classic_reader(load_templates(profile) if profile else None)
