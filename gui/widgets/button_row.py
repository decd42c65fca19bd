"""A slim row of buttons for a panel."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget


class ButtonRow(QWidget):
    """`leading` is a widget that takes the room before the buttons."""

    def __init__(
        self, actions: Mapping[str, Callable[[], object]], leading: QWidget | None = None
    ) -> None:
        super().__init__()
        self.row = row = QHBoxLayout(self)
        row.setContentsMargins(3, 3, 3, 3)
        row.setSpacing(4)
        if leading:
            row.addWidget(leading, 1)
        self.buttons = {}
        for text, action in actions.items():
            self.buttons[text] = button = QPushButton(text)
            button.clicked.connect(lambda _=False, action=action: action())
            row.addWidget(button)
        if not leading:
            row.addStretch()
