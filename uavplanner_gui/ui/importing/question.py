"""What stands between a file and its import: a question to answer, or a problem to mend."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from uavplanner_gui.files.read import AmbiguityError
from uavplanner_gui.model.errors import InputError
from uavplanner_gui.ui.importing.form import in_form_words
from uavplanner_gui.ui.messages import MessageLabel
from uavplanner_gui.ui.text import menu_text, plain_label, set_role

_MOST_ANSWERS = 100  # the form offers the rest


class QuestionCard(QFrame):
    answered = Signal(object)  # the fields of `ReadOptions` to change

    def __init__(self) -> None:
        super().__init__()
        self.text = MessageLabel()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.answers: list[QPushButton] = []
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setBackgroundRole(self._scroll.palette().ColorRole.Base)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 12, 14, 12)
        layout.setSpacing(10)
        layout.addWidget(self.text)
        layout.addWidget(self._scroll, 1)

    def show_error(self, error: InputError) -> None:
        asked = error if isinstance(error, AmbiguityError) else None
        set_role(self, "warning-card" if asked else "danger-card")
        set_role(self.text, "heading" if asked else "")
        self.text.setText(asked.question if asked else in_form_words(str(error)))

        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        self.answers = []
        for answer in asked.answers[:_MOST_ANSWERS] if asked else ():
            button = QPushButton(menu_text(answer.label[:120]))
            button.clicked.connect(partial(self._answer, answer.options))
            column.addWidget(button)
            self.answers.append(button)
        if asked and asked.open_option:
            column.addWidget(plain_label("Or give another on the left.", "muted"))
        column.addStretch()
        self._scroll.setWidget(page)

    def _answer(self, options: dict[str, str], *_: object) -> None:
        self.answered.emit(options)
