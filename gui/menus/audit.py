"""The Audit menu."""

from typing import TYPE_CHECKING

from gui.menus.command import Command, Menu, revealing
from gui.views.audit import AuditView

if TYPE_CHECKING:
    from gui.window import MainWindow


def audit_menu(window: "MainWindow") -> Menu:
    view = window.docks.view(AuditView)
    return Menu(
        "&Audit",
        [
            Command(
                "audit", "Find the &optimum", revealing(window, view, view.start), "F7", "target"
            ),
            Command(
                "audit-known",
                "Compare with a &known tour…",
                revealing(window, view, view.choose_tour),
            ),
            Command(
                "audit-edges",
                "Show the &edges that differ",
                view.overlay,
                "Shift+F7",
                enabled=lambda: window.session.bounds is not None,
            ),
            Command(
                "audit-stop", "&Stop the audit", view.worker.stop, enabled=lambda: view.worker.busy
            ),
        ],
    )
