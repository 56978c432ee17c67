import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from app.startup.key_order import KeyOrder


@pytest.fixture
def field(qapp, qtbot):
    order, field = KeyOrder(qapp), QLineEdit()
    qtbot.addWidget(field)
    with qtbot.waitActive(field):
        field.show()
        field.activateWindow()
    qapp.sendEvent(field, QInputMethodEvent("가", []))
    QTest.keyClick(field.windowHandle(), Qt.Key.Key_Period)
    yield field
    order.deleteLater()


def test_a_key_that_overtook_the_commit_follows_it(qapp, qtbot, field):
    commit = QInputMethodEvent()
    commit.setCommitString("가")
    qapp.sendEvent(field, commit)
    qtbot.waitUntil(lambda: field.text() == "가.")
    QTest.keyClick(field.windowHandle(), Qt.Key.Key_Period)
    assert field.text() == "가.."


def test_a_key_that_no_commit_follows_is_not_lost(qtbot, field):
    qtbot.waitUntil(lambda: field.text() == ".")
