import pytest


@pytest.fixture(scope="session")
def engine(recognizer):
    return recognizer.strings
