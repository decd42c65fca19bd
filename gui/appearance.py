"""The theme that the user chose, for every part that draws."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QToolTip

from gui.settings import Settings
from gui.theme import DARK, LIGHT, THEMES, Theme


class Appearance(QObject):
    theme_changed = Signal(object)

    def __init__(self, parent: QObject, settings: Settings, theme: Theme | None) -> None:
        super().__init__(parent)
        self._settings = settings
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.theme = theme or THEMES.get(settings.text("theme"), DARK if system_is_dark else LIGHT)

    def choose_theme(self, theme: Theme) -> None:
        self._settings.set("theme", theme.name)
        self.theme = theme
        self.apply()

    def apply(self) -> None:
        QApplication.setPalette(self.theme.palette())
        QToolTip.setPalette(self.theme.palette())
        self.theme_changed.emit(self.theme)
