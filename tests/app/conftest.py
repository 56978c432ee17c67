import pytest


@pytest.fixture(scope="session")
def qapp_cls():
    from app.application import Application

    return Application
