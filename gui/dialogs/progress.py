"""Progress, with Cancel, for long work that runs in the window's own process."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from gui.dialogs.messages import closing

_STEPS = 1000
_QUIET_SECONDS, _TURN_SECONDS = 0.15, 0.03


class _CancelledError(Exception):
    pass


@contextmanager
def progress_dialog(parent: QWidget, text: str) -> Iterator[Callable[[float], None]]:
    """Yields a function to call with the share that is done. Cancel leaves the `with` block."""
    dialog = QProgressDialog(text, "Cancel", 0, _STEPS, parent, autoReset=False)
    dialog.setWindowTitle("Tourscope")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    due = time.monotonic() + _QUIET_SECONDS

    def report(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            dialog.show()
            dialog.setValue(int(share * _STEPS))
            QApplication.processEvents()
            if dialog.wasCanceled():
                raise _CancelledError
            due = time.monotonic() + _TURN_SECONDS

    with closing(dialog), suppress(_CancelledError):
        try:
            yield report
        finally:
            dialog.hide()
