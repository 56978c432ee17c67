"""The tools above the page, and the pen-sized keys below it."""

from itertools import chain

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QResizeEvent
from PySide6.QtWidgets import QComboBox, QLabel, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from app.pad.editor import Editor
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.widgets import PEN_SIZED
from app.window.commands.actions import Actions

Style = Qt.ToolButtonStyle


class _Bar(QToolBar):
    """Its captions give way when it is too narrow for them."""

    def __init__(self, name: str) -> None:
        super().__init__(name, movable=False)
        self._captioned: list[list[QToolButton]] = []
        self.setAccessibleName(name)
        self.setIconSize(QSize(20, 20))
        self.toggleViewAction().setVisible(False)

    def add(self, *actions: QAction, captioned: bool = False) -> list[QToolButton]:
        buttons = []
        for action in actions:
            self.addAction(action)
            button = self.widgetForAction(action)
            assert isinstance(button, QToolButton)
            button.setAccessibleName(action.iconText())
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the menus are the keyboard's way
            buttons.append(button)
        self._captioned += [buttons] if captioned else []
        return buttons

    def add_stretch(self) -> None:
        stretch = QWidget()
        stretch.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(stretch)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for button in chain(*self._captioned):
            button.setToolButtonStyle(Style.ToolButtonTextBesideIcon)
        for group in self._captioned:  # in the order in which they give way
            if (layout := self.layout()) and self.sizeHint().width() > self.width():
                for button in group:
                    button.setToolButtonStyle(Style.ToolButtonIconOnly)
                layout.invalidate()
        super().resizeEvent(event)


class Tools(_Bar):
    def __init__(self, do: Actions, editor: Editor, export: QMenu, teach: QAction) -> None:
        super().__init__(tr("Tools", "도구"))
        self._editor = editor
        margin = QWidget()
        margin.setFixedWidth(6)
        self.addWidget(margin)
        self.add(do.open, do.save)
        self.addSeparator()
        self.add(do.undo, do.redo)
        self.addSeparator()
        self.add(*do.tools.actions())
        self.addSeparator()
        self.add(*do.papers.actions(), captioned=True)
        self.addSeparator()
        self.charset = _Chooser(do.charsets, tr("Characters to read", "읽을 문자"))
        self.kind = _Chooser(do.kinds, tr("Read as", "읽을 종류"))
        self.ruling = _Chooser(do.rulings, tr("Paper", "종이"))
        self._choosers = [*map(self.addWidget, (self.charset, self.ruling, self.kind))]
        self.add_stretch()
        export.setIcon(icon("export"))
        export.menuAction().setIconVisibleInMenu(False)
        _, exporting = self.add(do.add_pages, export.menuAction(), captioned=True)
        exporting.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.add(teach, do.input_panel, captioned=True)
        self.add(do.settings)
        editor.changed.connect(self._follow_page)
        self._follow_page()

    def _follow_page(self) -> None:
        imported = self._editor.page.imported
        shown = self.charset if not imported else self.ruling if imported.paper else self.kind
        for chooser in self._choosers:
            chooser.setVisible(self.widgetForAction(chooser) is shown)


class Keys(_Bar):
    def __init__(self, do: Actions, editor: Editor) -> None:
        super().__init__(tr("Editing keys", "편집 키"))
        self._editor = editor
        self.page_label = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.setObjectName("keys")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        keys = self.add(do.rewrite, do.space, do.backspace, do.new_line, captioned=True)
        self.add_stretch()
        paging = self.add(do.previous_page)
        self.addWidget(self.page_label)
        paging += self.add(do.next_page, do.new_page)
        for button in keys:
            button.setProperty("key", True)
            button.setMinimumWidth(PEN_SIZED)
        for button in keys + paging:
            button.setFixedHeight(PEN_SIZED)
        editor.changed.connect(self._count_pages)
        self._count_pages()

    def _count_pages(self) -> None:
        state = self._editor.state
        self.page_label.setText(f"{state.page_number + 1} / {len(state.document.pages)}")


class _Chooser(QComboBox):
    """Shows which action of a group is checked."""

    def __init__(self, group: QActionGroup, name: str) -> None:
        super().__init__()
        self._choices = group.actions()
        self.addItems([action.text() for action in self._choices])
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.activated.connect(lambda index: self._choices[index].trigger())
        for action in self._choices:
            action.toggled.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        for index, action in enumerate(self._choices):
            if action.isChecked():
                self.setCurrentIndex(index)
