"""The list of shortcuts, and the credits."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from app.ui.language import tr
from app.ui.messages import message_box


def show_shortcuts(window: QMainWindow) -> None:
    """List them from the menus, so that the list cannot go out of date."""
    dialog = QDialog(window)
    dialog.setWindowTitle(tr("Shortcuts", "단축키"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    tree = QTreeWidget(columnCount=2)
    tree.setHeaderHidden(True)
    tree.setRootIsDecorated(False)
    tree.setObjectName("shortcuts")
    tree.setAccessibleName(dialog.windowTitle())
    for heading in window.menuBar().actions():
        branch = QTreeWidgetItem(tree, [heading.iconText().split("(")[0]])
        branch.setForeground(0, window.palette().link())
        for path, action in commands(heading):
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            QTreeWidgetItem(branch, [" › ".join(path[1:]), keys])
    tree.expandAll()
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    tree.resizeColumnToContents(1)
    QVBoxLayout(dialog).addWidget(tree)
    dialog.resize(520, 560)
    dialog.show()


def commands(action: QAction) -> Iterator[tuple[list[str], QAction]]:
    """Yield an action, or all those under it if it opens a menu, with the names that lead there."""
    name = action.iconText().rstrip("…")
    if isinstance(menu := action.menu(), QMenu):
        for inner in menu.actions():
            yield from (([name, *path], leaf) for path, leaf in commands(inner))
    elif action.isVisible() and not action.isSeparator():
        yield [name], action


def show_about(window: QMainWindow) -> None:
    box = message_box(window, tr("Heullim 흘림", "흘림 Heullim"), QMessageBox.Icon.NoIcon)
    box.setInformativeText(
        tr(
            "Korean handwriting and scans to text. Nothing leaves this computer.\n\n"
            "Free software under the MIT licence, built on Qt for Python (LGPL). "
            "The font is Nanum Barun Gothic, by NAVER (SIL Open Font License). "
            "The language model is under CC BY-SA 4.0, and the Hanja are libhangul's (BSD).",
            "손글씨와 스캔한 문서를 텍스트로 바꿉니다. 아무것도 컴퓨터 밖으로 보내지 않습니다."
            "\n\nMIT 라이선스의 자유 소프트웨어이며 Qt for Python(LGPL)으로 만들었습니다. "
            "글꼴은 네이버의 나눔바른고딕(SIL 오픈 폰트 라이선스)입니다. "
            "언어 모델은 CC BY-SA 4.0을 따르며, 한자 표는 libhangul(BSD)에서 가져왔습니다.",
        )
    )
    box.setIconPixmap(window.windowIcon().pixmap(72))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
