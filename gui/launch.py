"""Starts Qt, and either shows the window or exports from it."""

import argparse
import signal
import sys
import tempfile
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QSize, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from engine.arguments import Source, open_source, reading_of
from engine.errors import InputError
from engine.formats.reading import Reading
from engine.formats.saving import check_writable
from engine.run import record
from gui.arrangements import Layout
from gui.dialogs.about import app_icon
from gui.dialogs.unexpected import ErrorReporter
from gui.model.open_run import OpenRun
from gui.model.revision import Document
from gui.model.scene import Labelling
from gui.model.tasks import Interpretation
from gui.theme import THEMES
from gui.widgets.figure import FigureOptions
from gui.window import MainWindow

_EXPORT_SIZE = (1920, 1080)
_INI = QSettings.Format.IniFormat


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["tourscope"])
    assert isinstance(app, QApplication)
    app.setApplicationName("Tourscope")
    app.setStyle("Fusion")  # The one style that follows a palette on every platform.
    app.setWindowIcon(app_icon())
    return app


def launch(arguments: argparse.Namespace) -> int:
    source, app = open_source(arguments), application()
    if arguments.export:
        _export(arguments, source)
        return 0
    settings = QSettings(_INI, QSettings.Scope.UserScope, "Tourscope", "Tourscope")
    size = QSize(*arguments.size) if arguments.size else None
    window = _window(settings, size, arguments)
    opening, at = window.open_actions, arguments.at or 0
    if source.saved:
        opening.show_saved(Path(arguments.file), *source.saved)
        window.session.seek(window.session.cursor if arguments.at is None else at)
    elif arguments.is_placeholder:
        opening.start_placeholder(source.problem, source.options, at)
    elif source.report:
        document = Document(
            (
                Path(arguments.file),
                Interpretation(source.problem, "", source.report, reading_of(arguments)),
            )
        )
        recipe = opening.start(source.problem, source.options, at, document)
        if source.report.doubts and reading_of(arguments) == Reading() and not arguments.start:
            QTimer.singleShot(0, partial(opening.read_again, recipe))
    else:
        opening.start(source.problem, source.options, at)
    window.show()
    _handle_ctrl_c(window)
    sys.excepthook = ErrorReporter(window)
    return app.exec()


def _window(settings: QSettings, size: QSize | None, arguments: argparse.Namespace) -> MainWindow:
    layout = Layout(arguments.layout) if arguments.layout else None
    return MainWindow(settings, size, THEMES.get(arguments.theme), layout)


def _handle_ctrl_c(window: MainWindow) -> None:
    """It stops the engine if that is running, and otherwise closes the window."""

    def interrupt(*_: object) -> None:
        QTimer.singleShot(0, window.runner.stop if window.runner.busy else window.close)

    signal.signal(signal.SIGINT, interrupt)
    # Python sees a signal only when it gets to run.
    wake = QTimer(window, interval=250)
    wake.timeout.connect(lambda: None)
    wake.start()


def _export(arguments: argparse.Namespace, source: Source) -> None:
    qInstallMessageHandler(report_unless_offscreen_noise)
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(str(Path(folder) / "settings.ini"), _INI)
        size = QSize(*arguments.size or _EXPORT_SIZE)
        window = _window(settings, size, arguments)
        for name, path in arguments.export:
            window.exporter.check(name, path)
            check_writable(path)
        trace, saved = source.saved or (record(source.problem, source.options), None)
        at = (saved.cursor if saved else 0) if arguments.at is None else arguments.at
        if len(trace) <= at < sys.maxsize:
            raise InputError(f"There is no event {at}: the events are 0..{len(trace) - 1}.")
        window.show()
        window.runs.add(OpenRun.of(trace, saved))
        window.session.seek(at)
        options = FigureOptions(
            QSize(*arguments.figure_size) if arguments.figure_size else None,
            Labelling(arguments.figure_labels),
            theme=window.appearance.theme,
        )
        for name, path in arguments.export:
            window.exporter.export(name, path, range(len(trace))[arguments.range], options)


def report_unless_offscreen_noise(_level: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)
