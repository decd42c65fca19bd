"""Three visits from start to finish, with the real worker."""

import csv
import sys

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from gui.dialogs.unexpected import ErrorReporter
from tests.gui.user import PATIENCE
from tests.support import SHARED, held_karp, needs_shared

ROADS = {
    "Aachen": [0, 91.5, 70.2, 150, 255.8, 82, 158.4],
    "Bonn": [91.5, 0, 29.9, 121.3, 172, 74.6, 143],
    "Köln": [70.2, 29.9, 0, 95.1, 190.7, 41, 158],
    "Dortmund": [150, 121.3, 95.1, 0, 221, 70.4, 252.9],
    "Frankfurt am Main": [255.8, 172, 190.7, 221, 0, 228.5, 189],
    "Düsseldorf": [82, 74.6, 41, 70.4, 228.5, 0, 200.1],
    "Trier": [158.4, 143, 158, 252.9, 189, 200.1, 0],
}


def test_a_student_follows_example4_from_68_to_54(user):
    user.choose("example4")
    user.wait_for_run()
    assert user.window.docks.views["bookmarks"].list.isVisible()
    assert user.title("circuits").endswith("68")
    assert "F8" in user.sentence
    while "To patch as the paper does" not in user.sentence:
        before = user.session.cursor
        user.press("F8")
        assert user.session.cursor > before
    for cycle in ("(14 15)", "(17 6 4 8 15 2 11 12 3 18 10)"):
        user.press("Ctrl+K")
        QTest.keyClicks(QApplication.focusWidget(), cycle)
        user.press("Return")
    assert user.view("cycles").verdict.text.startswith("A tour, of value 54.")
    user.press("F8")
    assert user.title("circuits") == "Circuits: best tour, 54"


def test_a_planner_pastes_named_towns_and_saves_the_tour(user, tmp_path):
    rows = [
        ["km", *ROADS],
        *([town, *(f"{km:g}".replace(".", ",") for km in row)] for town, row in ROADS.items()),
    ]
    QApplication.clipboard().setText("\r\n".join("\t".join(row) for row in rows))
    user.press("Ctrl+V")
    user.wait_for_run()
    user.answer(user.file_named(tmp_path / "round trip"))
    user.press("Ctrl+T")
    stops = list(csv.DictReader((tmp_path / "round trip.csv").read_text("utf-8-sig").splitlines()))
    assert sorted(stop["name"] for stop in stops) == sorted(ROADS)
    length = sum(float(stop["cost_to_next"]) for stop in stops)
    assert length == pytest.approx(held_karp(list(ROADS.values())))
    assert f"best tour {length:g}" in user.status


@needs_shared
def test_a_researcher_breaks_on_a_linked_cycle_audits_att48_and_exports(user, qtbot, tmp_path):
    def linked(dialog):
        dialog.cycle_class.setCurrentText("linked")
        dialog.ok.click()

    user.open_file(SHARED / "tsplib" / "att48.tsp")
    user.answer(linked)
    user.press("Shift+F9", "F5")
    assert "The linked cycle" in user.sentence
    user.press("F7")
    audit = user.view("audit")
    qtbot.waitUntil(lambda: not audit.auditor.busy, timeout=PATIENCE)
    report = "\n".join(line.text for line in audit.list.lines)
    assert "The optimum is 10628." in report
    assert "outside the classes" in report
    user.answer(user.accepting, user.file_named(tmp_path / "miss.pdf"))
    user.choose("export-circuits")
    assert (tmp_path / "miss.pdf").read_bytes().startswith(b"%PDF")


def test_an_unexpected_error_shows_a_dialog_and_keeps_the_run(user, monkeypatch):
    trace = user.show("example4", 100)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", ErrorReporter(user.window))
        patch.setattr("gui.model.playback.step", lambda *_: 1 / 0)
        user.press("Right")
        assert "ZeroDivisionError" in user.dismiss_message()
    user.press("Right")
    assert (user.session.trace, user.session.cursor) == (trace, 101)


def test_the_about_box_has_the_icon(user):
    user.choose("about")
    box = user.window.findChild(QMessageBox)
    assert ("Kleiman" in box.informativeText(), box.iconPixmap().width()) == (True, 72)
