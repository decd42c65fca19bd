import multiprocessing

import pytest
from PySide6.QtCore import QSettings

from gui.launch import application
from tests.gui.user import User


@pytest.fixture
def settings(tmp_path):
    return QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)


@pytest.fixture
def user(qtbot, settings):
    application()
    person = User(qtbot, settings)
    yield person
    person.leave()
    qtbot.waitUntil(lambda: not multiprocessing.active_children())
