"""Opening problems and starting their runs."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.errors import InputError
from engine.examples import example
from engine.formats.load import load
from engine.options import Options
from engine.problem.problem import Problem
from gui.dialogs.messages import warn
from gui.model.runner import Runner


class Documents(QObject):
    def __init__(self, window: QWidget, runner: Runner, settings: QSettings) -> None:
        super().__init__(window)
        self._window, self._runner, self._settings = window, runner, settings
        runner.failed.connect(self._warn)

    def choose_file(self) -> None:
        folder = str(self._settings.value("folder", "", str))
        path, _ = QFileDialog.getOpenFileName(self._window, "Open a problem", folder)
        if path:
            self._settings.setValue("folder", str(Path(path).parent))
            try:
                self.start(load(path), Options())
            except InputError as error:
                self._warn(str(error))

    def open_example(self, name: str) -> None:
        self.start(*example(name))

    def start(self, problem: Problem, options: Options) -> None:
        self._runner.start(problem, options)

    def _warn(self, text: str) -> None:
        warn(self._window, text)
