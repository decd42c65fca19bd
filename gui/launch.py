"""Starts Qt, and either shows the window or exports from it."""

import argparse
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings, QSize, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from engine.arguments import problem_and_options
from engine.run import record
from gui.export import export
from gui.theme import THEMES
from gui.window import MainWindow

_EXPORT_SIZE = (1920, 1080)


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["tourscope"])
    assert isinstance(app, QApplication)
    app.setApplicationName("Tourscope")
    app.setStyle("Fusion")  # The one style that follows a palette on every platform.
    return app


def _report_unless_offscreen_noise(_level: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)


def launch(arguments: argparse.Namespace) -> int:
    problem, options = problem_and_options(arguments)
    app, theme = application(), THEMES.get(arguments.theme)
    if arguments.export:
        qInstallMessageHandler(_report_unless_offscreen_noise)
        with tempfile.TemporaryDirectory() as folder:
            settings = QSettings(str(Path(folder) / "settings.ini"), QSettings.Format.IniFormat)
            window = MainWindow(settings, QSize(*arguments.size or _EXPORT_SIZE), theme)
            window.show()
            trace = record(problem, options)
            window.session.open(trace, min(arguments.at or 0, len(trace) - 1))
            for name, path in arguments.export:
                export(window, name, path)
        return 0
    settings = QSettings(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Tourscope", "Tourscope"
    )
    window = MainWindow(settings, QSize(*arguments.size) if arguments.size else None, theme)
    window.documents.start(problem, options, arguments.at or 0)
    window.show()
    return app.exec()
