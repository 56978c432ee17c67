import pytest

from tests.app.pad.fake import FakeRecognizer


@pytest.fixture
def recognizer():
    recognizer = FakeRecognizer()
    yield recognizer
    recognizer.gate.set()
