"""Putting the pen recognizer together from the shipped knowledge."""

from collections.abc import Collection, Sequence

from prototypes.loaders import shipped
from prototypes.loaders.language import load_language_model
from prototypes.loaders.strings import load_string_engine
from recognizer.online.network.classifier import Network
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.reader import Recognizer
from recognizer.online.results import Lesson

FILE = "pen.onnx"


def load_recognizer(lessons: Sequence[Lesson] = (), disabled: Collection[str] = ()) -> Recognizer:
    """Return a recognizer that also knows these lessons, and not the `disabled` prototypes."""
    network = shipped.load(FILE, Network)
    recognizer = Recognizer(load_string_engine(), network, LanguageContext(load_language_model()))
    return recognizer.taught(lessons, disabled)
