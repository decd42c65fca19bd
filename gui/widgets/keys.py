"""Who gets the arrow keys and the space bar: the run, or the widget in focus."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

_SHARED_KEYS = (
    Qt.Key.Key_Left,
    Qt.Key.Key_Right,
    Qt.Key.Key_Home,
    Qt.Key.Key_End,
    Qt.Key.Key_Space,
    Qt.Key.Key_PageUp,
    Qt.Key.Key_PageDown,
)
_BY_KEYBOARD = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)
_COMMAND_KEYS = (
    Qt.KeyboardModifier.ControlModifier
    | Qt.KeyboardModifier.ShiftModifier
    | Qt.KeyboardModifier.AltModifier
)


class KeyClaim(QObject):
    """A widget reached by keyboard keeps these keys. After a click they still step the run."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self._claimed = False
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.gotFocus():
            if event.reason() in (*_BY_KEYBOARD, Qt.FocusReason.MouseFocusReason):
                self._claimed = event.reason() in _BY_KEYBOARD
        elif event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            plain = not event.modifiers() & _COMMAND_KEYS
            if self._claimed and plain and event.key() in _SHARED_KEYS:
                event.accept()
                return True
        return False
