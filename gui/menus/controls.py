"""Turns the commands into a menu bar and a toolbar, and keeps both up to date."""

from collections.abc import Callable, Sequence
from functools import partial

import qtawesome
from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QComboBox, QLabel, QMainWindow, QMenu, QSizePolicy, QToolButton

from engine.trace.outline import Stride
from gui.dialogs.messages import reporting
from gui.menus.command import Command, Menu
from gui.menus.run import STRIDE_TITLES
from gui.model.highlights import Role
from gui.model.playback import SPEEDS, Playback
from gui.model.session import Session
from gui.theme import LIGHT, Theme
from gui.widgets.keys import KeyClaim
from gui.widgets.text import plain_label

_TOOLBAR = (
    "open",
    "save",
    "options",
    None,
    "start",
    "back",
    "play",
    "forward",
    "end",
    None,
    "continue-back",
    "continue",
    None,
)


class Controls(QObject):
    def __init__(
        self, window: QMainWindow, session: Session, playback: Playback, menus: Sequence[Menu]
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._playback = window, session, playback
        self._theme = LIGHT
        self._commands: list[Command] = []
        self.actions: dict[str, QAction] = {}
        self.shortcuts: list[tuple[str, str, str]] = []  # each action's menu, text and keys
        self.menus: dict[str, QMenu] = {}
        for menu in menus:
            self._fill(window.menuBar().addMenu(menu.title), menu)
        self.stride, self.speed = QComboBox(), QComboBox()
        self.position = plain_label(wrap=False)
        self._build_toolbar()
        playback.changed.connect(self._show_playback)
        session.changed.connect(self.refresh)
        session.grown.connect(self.refresh)
        session.learned.connect(self.refresh)
        session.notebook.changed.connect(self.refresh)
        self._show_playback()
        self.refresh()

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        for command in self._commands:
            if command.icon:
                self.actions[command.name].setIcon(self._icon(command.icon))
        self._show_playback()

    def refresh(self) -> None:
        session = self._session
        for command in self._commands:
            self.actions[command.name].setEnabled(
                command.enabled() if command.enabled else session.is_open
            )
        if session.is_open:
            self.position.setText(f"Event {session.cursor:,} of {len(session.trace) - 1:,}")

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

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self._window)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        if command.keys:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({keys})")
        action.triggered.connect(lambda: self._run(command))
        self._commands.append(command)
        self.actions[command.name] = action
        return action

    def _build_toolbar(self) -> None:
        toolbar = self._window.addToolBar("Playback")
        toolbar.setObjectName("playback")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.toggleViewAction().setVisible(False)
        for name in _TOOLBAR:
            if name is None:
                toolbar.addSeparator()
            else:
                toolbar.addAction(self.actions[name])
        self.stride.addItems(list(STRIDE_TITLES.values()))
        self.stride.activated.connect(lambda index: self._playback.set_stride(list(Stride)[index]))
        self.speed.addItems([f"{speed:,} a second" for speed in SPEEDS])
        self.speed.activated.connect(lambda index: self._playback.set_speed(SPEEDS[index]))
        for text, box in (("Step by", self.stride), ("Speed", self.speed)):
            box.setAccessibleName(text)
            KeyClaim(box)
            toolbar.addWidget(QLabel(f"  {text} "))
            toolbar.addWidget(box)
        self.position.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.position.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.position.setIndent(8)
        toolbar.addSeparator()
        toolbar.addActions([self.actions[name] for name in ("improve", "audit")])
        for name in ("play", "improve", "audit"):
            button = toolbar.widgetForAction(self.actions[name])
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setMinimumWidth(78)
        self.actions["improve"].setToolTip(
            "Run exchange rounds, our extension of the paper, from the best tour"
        )
        toolbar.addWidget(self.position)

    def _show_playback(self) -> None:
        playback, play = self._playback, self.actions["play"]
        self.stride.setCurrentIndex(list(Stride).index(playback.stride))
        self.speed.setCurrentIndex(SPEEDS.index(playback.speed))
        play.setIconText("Pause" if playback.direction else "Play")
        play.setIcon(self._icon("pause" if playback.direction else "play", Role.CHOSEN))

    def _icon(self, name: str, role: Role = Role.TOUR) -> QIcon:
        color, disabled = self._theme.color(role), self._theme.color(Role.BACKDROP)
        return QIcon(qtawesome.icon(f"mdi6.{name}", color=color, color_disabled=disabled))
