"""Reading print: the line network names every character but the Hanja, which it only finds."""

from recognizer.language.ngram import LanguageModel
from recognizer.scan.recognition.brackets import paired
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.recognition.hanja import HanjaClassifier
from recognizer.scan.recognition.network import Framed, NetworkReader


class PrintReader(NetworkReader):
    """A `LineReader`."""

    def __init__(self, line_model: bytes, hanja: HanjaClassifier, language: LanguageModel) -> None:
        super().__init__(line_model, language)
        self._hanja = hanja

    def _slots(self, framed: Framed) -> list[Slot]:
        return paired(self._hanja.named(super()._slots(framed), framed.image))
