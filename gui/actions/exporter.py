"""Writes a view to a file, in the format that the file's suffix names."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QWidget

from engine.errors import InputError
from engine.formats.saving import replacing, write_lines, write_text
from engine.storage.exports import delimited, json_lines, latex, transcript
from gui.docks import Docks
from gui.model.session import Session
from gui.theme import LIGHT
from gui.views.base.view import FIGURE_FORMATS, Figure, TextTable, View
from gui.views.timeline import Timeline

EVENT_WRITERS = {"jsonl": json_lines, "md": transcript}


class Exporter:
    def __init__(self, window: QWidget, session: Session, docks: Docks, timeline: Timeline) -> None:
        self._window, self._session, self._docks, self._timeline = window, session, docks, timeline

    def formats(self, name: str) -> tuple[str, ...]:
        known = {name: view.formats for name, view in self._docks.views.items()}
        known |= {"window": ("png",), "timeline": FIGURE_FORMATS, "transcript": ("md",)}
        known["events"] += tuple(EVENT_WRITERS)
        if name not in known:
            raise InputError(f"There is no view {name!r}. Choose from {', '.join(known)}.")
        return known[name]

    def check(self, name: str, path: Path) -> str:
        suffix, formats = path.suffix.lower().lstrip("."), self.formats(name)
        if suffix not in formats:
            raise InputError(f"{name} exports as {', '.join(formats)}, not as {path.name!r}.")
        return suffix

    def export(self, name: str, path: Path, events: Iterable[int]) -> None:
        """`events` are those that a transcript or JSON Lines file should hold."""
        suffix = self.check(name, path)
        if suffix in EVENT_WRITERS:
            write_lines(path, EVENT_WRITERS[suffix](self._session.trace, events))
        elif suffix in ("csv", "tex"):
            table = self.table_of(self._docks.views[name])
            write_text(path, delimited(table.rows) if suffix == "csv" else latex(*table))
        else:
            content = self._picture(name) if suffix == "png" else self._vector(name, suffix)
            with replacing(path) as file:
                file.write(content)

    def table_of(self, view: View) -> TextTable:
        table = self._with_content(view).text_table()
        if table is None:
            raise InputError(f"{view.label} is not a table.")
        return table

    def _shown(self, name: str) -> View:
        view = self._docks.reveal(name)
        QApplication.processEvents()  # It takes its size.
        return view

    def _with_content(self, view: View) -> View:
        if absence := self._shown(view.name).absence:
            raise InputError(
                f"{view.label} is empty at event {self._session.cursor:,}. {absence.reason}"
            )
        return view

    def _picture(self, name: str) -> bytes:
        QApplication.processEvents()
        widget = {"window": self._window, "timeline": self._timeline}.get(name) or self._shown(name)
        return _into_memory(lambda buffer: widget.grab().save(buffer, "PNG"))

    def _vector(self, name: str, suffix: str) -> bytes:
        """Paper is white, whatever the window's theme."""
        part = self._timeline if name == "timeline" else self._with_content(self._docks.views[name])
        theme = part.theme
        part.set_theme(LIGHT)
        try:
            QApplication.processEvents()
            figure = part.figure()
            if figure is None:
                raise InputError(f"{name} shows no plot at the moment.")
            write = _write_svg if suffix == "svg" else _write_pdf
            return _into_memory(lambda buffer: write(buffer, figure, part.logicalDpiX()))
        finally:
            part.set_theme(theme)


def _into_memory(write: Callable[[QBuffer], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def _write_svg(buffer: QBuffer, figure: Figure, dpi: int) -> None:
    # pyqtgraph's own SVG exporter fails on Qt 6.11 and later.
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setTitle("Tourscope figure")
    generator.setResolution(dpi)
    generator.setSize(figure.size)
    generator.setViewBox(QRect(0, 0, *figure.size.toTuple()))
    with QPainter(generator) as painter:
        figure.draw(painter)


def _write_pdf(buffer: QBuffer, figure: Figure, dpi: int) -> None:
    writer = QPdfWriter(buffer)
    writer.setResolution(dpi)
    points = QSizeF(figure.size) * 72 / dpi
    writer.setPageSize(
        QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        figure.draw(painter)
