"""The main window, which assembles the parts."""

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QToolTip

from engine.algorithm.replay import plan_round
from gui.actions.debug_actions import DebugActions
from gui.actions.edit_actions import EditActions
from gui.actions.export_actions import ExportActions
from gui.actions.exporter import Exporter
from gui.actions.file_actions import FileActions
from gui.dialogs.files import Files
from gui.dialogs.messages import reporting
from gui.docks import Docks
from gui.footer import Footer, StatusBar
from gui.menus.audit import audit_menu
from gui.menus.controls import Controls
from gui.menus.debug import debug_menu
from gui.menus.edit import edit_menu
from gui.menus.examples import examples_menu
from gui.menus.file import file_menu
from gui.menus.help import help_menu
from gui.menus.run import run_menu
from gui.menus.view import view_menu
from gui.model.editor import Editor
from gui.model.playback import Playback
from gui.model.runner import Runner
from gui.model.session import Session
from gui.model.worker import Worker
from gui.theme import DARK, LIGHT, THEMES, Theme
from gui.views.circuits import CircuitsView
from gui.views.costs import CostsView

SETTINGS_VERSION = 1
_MENUS = (
    file_menu,
    edit_menu,
    examples_menu,
    run_menu,
    debug_menu,
    audit_menu,
    view_menu,
    help_menu,
)
_ROOMY = QSize(2000, 1120)
OTHER_WINDOWS: set["MainWindow"] = set()  # Qt deletes a window that Python does not hold.


class MainWindow(QMainWindow):
    """With a `size`, the window starts from the default layout rather than the saved one."""

    def __init__(
        self, settings: QSettings, size: QSize | None = None, theme: Theme | None = None
    ) -> None:
        super().__init__()
        self.settings = settings
        self.session = Session(self)
        self.playback, self.runner = Playback(self.session), Runner(self.session)
        self.editor, self.files = Editor(self.session, self.runner), Files(self, settings)
        self.file_actions = FileActions(self, self.files, self.session, self.runner, self.editor)
        self.edit_actions = EditActions(self, self.session, self.editor)
        self.footer = Footer(self.session)
        self.status = StatusBar(self.session, self.runner.worker, self.file_actions.reader)
        self.setCentralWidget(self.footer)
        self.setStatusBar(self.status)
        self.docks = Docks(self, self.session)
        self.exporter = Exporter(self, self.session, self.docks, self.footer.timeline)
        self.export_actions = ExportActions(
            self, self.session, self.docks, self.exporter, self.files
        )
        self.debug_actions = DebugActions(
            self, self.session, self.docks, self.edit_actions, self.export_actions
        )
        self.controls = Controls(self, self.session, self.playback, [menu(self) for menu in _MENUS])
        self.docks.view(CostsView).grid.activated.connect(self.edit_actions.edit_cost)
        self.docks.view(CircuitsView).point_moved.connect(self.edit_actions.move_point)
        self.editor.changed.connect(self.controls.refresh)
        self.editor.changed.connect(self._show_title)
        for signal in (self.docks.focus_released, self.session.opened):
            signal.connect(self.footer.timeline.setFocus)
        self.setAcceptDrops(True)
        self.session.opened.connect(self._show_title)
        self.setWindowTitle("Tourscope")
        self._apply_theme(theme or self._saved_theme())
        self._restore(size)
        self.footer.timeline.setFocus()

    def choose_theme(self, theme: Theme) -> None:
        self.settings.setValue("theme", theme.name)
        self._apply_theme(theme)

    def record_round(self) -> None:
        """In a window of its own, so that the run it comes from stays open."""
        plan_round(self.session.state)  # Complain before a window appears.
        other = MainWindow(self.settings, self.size(), self.theme)
        other.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        other.destroyed.connect(lambda: OTHER_WINDOWS.discard(other))
        OTHER_WINDOWS.add(other)
        other.editor.begin(self.session.state.matrix.problem, self.session.trace.options)
        other.runner.repeat_round(self.session.state)
        other.show()

    def clear_selection(self) -> None:
        """Also hands the arrow keys back to the run."""
        self.session.select(None)
        self.footer.timeline.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        with reporting(self):
            self.file_actions.open_dropped(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.playback.pause()
        if not self.file_actions.may_leave():
            event.ignore()
            return
        for worker in self.findChildren(Worker):
            worker.cancel()
        self.settings.setValue("version", SETTINGS_VERSION)
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.setValue("layout", self.saveState(SETTINGS_VERSION))
        super().closeEvent(event)

    def _show_title(self) -> None:
        if self.session.is_open:
            problem, edited = self.session.state.matrix.problem, ", edited" * self.editor.is_edited
            self.setWindowTitle(f"{problem.name} ({problem.n} points{edited}) – Tourscope")

    def _saved_theme(self) -> Theme:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        return THEMES.get(str(self.settings.value("theme")), DARK if system_is_dark else LIGHT)

    def _apply_theme(self, theme: Theme) -> None:
        self.theme = theme
        QApplication.setPalette(theme.palette())
        QToolTip.setPalette(theme.palette())
        for view in self.docks.views.values():
            view.set_theme(theme)
        for part in (self.footer.timeline, self.status.legend, self.controls):
            part.set_theme(theme)

    def _restore(self, size: QSize | None) -> None:
        geometry, layout = self.settings.value("geometry"), self.settings.value("layout")
        restored = (
            size is None and isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)
        )
        if not restored:
            screen = self.screen().availableSize()
            self.resize(size or screen.boundedTo(_ROOMY))
            if size is None and screen.height() <= _ROOMY.height():
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.docks.arrange()
        if restored and isinstance(layout, QByteArray):
            self.restoreState(layout, SETTINGS_VERSION)
