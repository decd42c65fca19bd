"""Turns the commands into a menu bar, and keeps it up to date."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from gui.dialogs.messages import reporting
from gui.menus.command import Command, Menu
from gui.model.session import Session


class Controls(QObject):
    def __init__(self, window: QMainWindow, session: Session, menus: Sequence[Menu]) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.commands: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self.shortcuts: list[tuple[str, str, str]] = []  # each action's menu, text and keys
        self.menus: dict[str, QMenu] = {}
        for menu in menus:
            self._fill(window.menuBar().addMenu(menu.title), menu)
        for signal in (
            session.opened,
            session.jumped,
            session.grown,
            session.learned,
            session.notebook.changed,
        ):
            signal.connect(self.refresh)
        self.refresh()

    def run(self, name: str) -> None:
        self.actions[name].trigger()

    def refresh(self) -> None:
        for name, command in self.commands.items():
            action = self.actions[name]
            action.setEnabled(command.enabled() if command.enabled else self._session.is_open)
            if command.checked:
                action.setChecked(command.checked())

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        widget.aboutToShow.connect(self.refresh)
        self.menus[menu.title.replace("&", "")] = widget
        if callable(menu.items):
            widget.aboutToShow.connect(partial(self._refill, widget, menu.items))
            return
        for item in menu.items:
            if item is None:
                widget.addSeparator()
            elif isinstance(item, Menu):
                self._fill(widget.addMenu(item.title), item)
            else:
                widget.addAction(action := self._action(item))
                keys = " or ".join(
                    key.toString(QKeySequence.SequenceFormat.NativeText)
                    for key in action.shortcuts()
                )
                self.shortcuts.append((menu.title.replace("&", ""), action.iconText(), keys))

    def _refill(self, widget: QMenu, commands: Callable[[], Sequence[Command]]) -> None:
        widget.clear()
        for command in commands():
            widget.addAction(command.text, partial(self._run, command))
        if widget.isEmpty():
            widget.addAction("Nothing yet").setEnabled(False)

    def _run(self, command: Command) -> None:
        with reporting(self._window):
            command.run()
        if command.checked:
            self.refresh()

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self._window)
        action.setCheckable(command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        if command.keys:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({keys})")
        action.triggered.connect(lambda: self._run(command))
        self.commands[command.name] = command
        self.actions[command.name] = action
        return action
