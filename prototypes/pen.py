"""Putting the pen recognizer together from the shipped knowledge."""

from collections.abc import Sequence

from prototypes.loaders import shipped
from prototypes.loaders.class_means import load_class_means
from prototypes.loaders.language import load_language_model, load_morphology
from prototypes.loaders.strings import load_string_engine
from recognizer.online.lines.network import LineNetwork
from recognizer.online.network.classifier import Network
from recognizer.online.network.corrections import Corrections
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.reader import Recognizer
from recognizer.online.results import Lesson

FILE, LINE_FILE = "pen.onnx", "pen_line.onnx"


def load_recognizer(lessons: Sequence[Lesson] = ()) -> Recognizer:
    """Return a recognizer that also knows these lessons."""
    networks = shipped.load(FILE, Network), shipped.load(LINE_FILE, LineNetwork)
    language = LanguageContext(load_language_model(), load_morphology())
    corrections = Corrections(load_class_means())
    return Recognizer(load_string_engine(), *networks, language, corrections).taught(lessons)
