import pytest

from app.pad.pad import Pad
from app.pad.worker import RecognizerWorker
from tests.app.pad.fake import FakeRecognizer


@pytest.fixture
def recognizer():
    recognizer = FakeRecognizer()
    yield recognizer
    recognizer.gate.set()


@pytest.fixture
def pad(qtbot, recognizer):
    """A pad of eight columns."""
    worker = RecognizerWorker()
    worker.set_recognizer(recognizer)
    pad = Pad(worker)
    qtbot.addWidget(pad)
    pad.resize(760, 520)
    with qtbot.waitExposed(pad):
        pad.show()
    yield pad
    worker.close()
