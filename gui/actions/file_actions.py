"""Opening problems from wherever they come, and saving what the user has made."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtWidgets import QApplication, QWidget

from engine.errors import InputError
from engine.examples import example
from engine.formats.problem_writer import write_problem
from engine.formats.reading import Reading
from engine.formats.tours import write_tour
from engine.options import Options
from engine.problem.problem import Problem
from engine.storage.trace_file import holds_trace, read_trace, write_trace
from engine.trace.annotations import Annotations
from engine.trace.result import best_tour
from engine.trace.trace import Trace
from gui.dialogs.files import Files
from gui.dialogs.messages import may_discard, reporting, warn
from gui.dialogs.preview import PreviewDialog
from gui.dialogs.progress import progress_dialog
from gui.dialogs.random_problem import RandomProblemDialog
from gui.model.asking import is_asking
from gui.model.editor import Editor
from gui.model.runner import Runner
from gui.model.session import Session
from gui.model.tasks import Interpretation, interpret
from gui.model.worker import Worker

_PROBLEM_FORMATS = {
    "json": "Tourscope problem, with everything",
    "csv": "Table with names",
    "tsp": "TSPLIB, without names",
}
_RUN_FORMATS = {"tourscope": "Tourscope run"}
_TOUR_FORMATS = {"csv": "Table with names", "tour": "TSPLIB tour"}


class FileActions(QObject):
    def __init__(
        self, window: QWidget, files: Files, session: Session, runner: Runner, editor: Editor
    ) -> None:
        super().__init__(window)
        self._window, self._files = window, files
        self._session, self._runner, self._editor = session, runner, editor
        self._last_read: tuple[Path | str, Interpretation] | None = None
        self.reader = Worker(self, is_asking)
        self.reader.failed.connect(partial(warn, window))
        runner.failed.connect(partial(warn, window))
        editor.may_leave_run = self._may_leave_run

    def choose_file(self) -> None:
        if path := self._files.choose_to_open("Open"):
            self.open(path)

    def open(self, source: Path | str) -> None:
        """Read a file, or text, in a worker. The open run stays until that has worked."""
        if isinstance(source, Path) and holds_trace(source):
            saved = None
            with progress_dialog(self._window, "Opening the run…") as progress:
                saved = read_trace(source, progress)
            if saved:
                self.show_saved(source, *saved)
        else:
            self.reader.start(partial(self._take, source), interpret, source, Reading())

    def show_saved(self, path: Path, trace: Trace, annotations: Annotations) -> None:
        if self.may_leave():
            self._begin(trace.matrix.problem, trace.options)
            self._runner.show(trace, annotations)
            self._files.remember(path)

    def paste(self) -> None:
        self.open_dropped(QApplication.clipboard().mimeData())

    def open_dropped(self, data: QMimeData | None) -> None:
        if data is None or not (data.hasUrls() or data.text().strip()):
            raise InputError("There is no table or file to paste. Copy one first.")
        paths = [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
        self.open(Path(paths[0]) if paths else data.text())

    def open_example(self, name: str) -> None:
        self.start(*example(name))

    def open_random(self) -> None:
        if problem := RandomProblemDialog(self._window).ask():
            self.start(problem, Options())

    def start(self, problem: Problem, options: Options, at: int = 0) -> bool:
        if not self.may_leave():
            return False
        self._runner.start(problem, options, at)
        self._begin(problem, options)
        return True

    def _begin(self, problem: Problem, options: Options) -> None:
        self.reader.cancel()
        self._editor.begin(problem, options)
        self._last_read = None

    def note_source(self, source: Path | str, read: Interpretation) -> None:
        """Where the problem that was just started came from."""
        self._last_read = (source, read)
        if isinstance(source, Path):
            self._files.remember(source)

    @property
    def can_read_again(self) -> bool:
        return self._last_read is not None

    def read_again(self) -> None:
        if self._last_read:
            # Another reading may have other points, which the old start would not fit.
            options = replace(self._editor.options, start=None, start_phase=None)
            self._preview(*self._last_read, options)

    def may_leave(self) -> bool:
        question = "The problem has edits that are not saved. Save them first?"
        edits_are_safe = not self._editor.is_edited or may_discard(
            self._window, question, self.save_problem
        )
        return edits_are_safe and self._may_leave_run()

    def _may_leave_run(self) -> bool:
        question = "This run has bookmarks that are not saved. Save the run first?"
        return not self._session.notebook.has_unsaved_notes or may_discard(
            self._window, question, self.save_run
        )

    def save_run(self) -> bool:
        session, trace = self._session, self._session.trace
        annotations = session.notebook.annotations(session.cursor)
        if path := self._files.choose_to_save(
            "Save the run", trace.matrix.problem.name, _RUN_FORMATS
        ):
            with (
                reporting(self._window),
                progress_dialog(self._window, "Saving the run…") as progress,
            ):
                write_trace(path, trace, annotations, progress)
                session.notebook.has_unsaved_notes = False
                self._files.remember(path)
                return True
        return False

    def save_problem(self) -> bool:
        problem = self._editor.problem
        if path := self._files.choose_to_save("Save the problem", problem.name, _PROBLEM_FORMATS):
            with reporting(self._window):
                write_problem(path, problem)
                self._editor.mark_saved()
                self._files.remember(path)
                return True
        return False

    def save_tour(self) -> None:
        trace = self._session.trace
        problem, tour = trace.matrix.problem, best_tour(trace)
        if tour is None:
            raise InputError("This run has found no tour to save.")
        if path := self._files.choose_to_save(
            "Save the best tour", f"{problem.name}-tour", _TOUR_FORMATS
        ):
            write_tour(path, problem, tour)

    def _take(self, source: Path | str, read: Interpretation) -> None:
        if read.problem is None:
            could_help = read.report.first_rows or read.report.sheets or "Symmetrize" in read.error
            remedy = ("Change the reading…", partial(self._preview, source, read))
            warn(self._window, read.error, remedy if could_help else None)
        elif read.report.doubts:
            self._preview(source, read)
        else:
            self._run(source, read, read.problem)

    def _preview(
        self, source: Path | str, read: Interpretation, options: Options | None = None
    ) -> None:
        if problem := PreviewDialog(self._window, source, read).ask():
            self._run(source, read, problem, options)

    def _run(
        self,
        source: Path | str,
        read: Interpretation,
        problem: Problem,
        options: Options | None = None,
    ) -> None:
        if self.start(problem, options or Options()):
            self.note_source(source, read)
