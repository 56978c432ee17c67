"""Putting the pen recognizer together from the shipped knowledge."""

from collections.abc import Collection, Sequence

from prototypes import shipped
from prototypes.language import load_language_model
from prototypes.strings import load_string_engine
from recognizer.online.network import Network
from recognizer.online.reader import Recognizer
from recognizer.online.results import Lesson
from recognizer.online.wording import Wording

FILE = "pen.onnx"


def load_recognizer(lessons: Sequence[Lesson] = (), disabled: Collection[str] = ()) -> Recognizer:
    """Return a recognizer that also knows these lessons, and not the `disabled` prototypes."""
    network = shipped.load(FILE, Network)
    recognizer = Recognizer(load_string_engine(), network, Wording(load_language_model()))
    return recognizer.taught(lessons, disabled)
