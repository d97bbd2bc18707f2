"""Remakes the manual's screenshots; with a folder as its argument, every view in both themes.

Run it with the project's Python, on a display or under xvfb-run.
"""

import sys
import tempfile
from importlib import import_module
from pathlib import Path

from environment import ROOT
from PySide6.QtCore import QLocale, QSettings, QStandardPaths
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QWidget

from railplanner import Month, example, solve, trade_offs
from railplanner.gui.project.background import Background
from railplanner.gui.shell.application import dispose, prepare
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets.theme import theme

_IN_THE_MANUAL = ("light-timeline", "light-summary-costs", "light-import", "light-forecast")


def main(scratch: Path) -> None:
    everything = len(sys.argv) > 1
    folder = Path(sys.argv[1]) if everything else ROOT / "docs" / "images"
    folder.mkdir(parents=True, exist_ok=True)
    QStandardPaths.setTestModeEnabled(True)
    QLocale.setDefault(QLocale("en_GB"))
    prepare()
    QSettings().clear()
    project = example()
    for solver, evaluations in (("gardx", 10_000), ("auto", 1_500_000)):
        project = project.with_run(solve(project, solver, evaluations=evaluations, threads=2))
    best = project.runs[-1].name
    for run in trade_offs(project, evaluations=800_000, points=4) if everything else ():
        project = project.with_run(run)
    sys.path.append(str(ROOT))
    import_module("tests.operator_workbook").write_operator_workbook(scratch / "plan.xlsx")

    for look in ("light", "dark") if everything else ("light",):
        theme().apply(look)
        window = MainWindow()
        window.resize(1366, 700)  # what is left of a 768-pixel screen
        window.show()
        pages = window.project_area.navigator

        def shoot(name: str, widget: QWidget = window, look: str = look) -> None:
            while any(worker.is_busy for worker in widget.findChildren(Background)):
                QTest.qWait(50)
            QTest.qWait(350)
            if everything or f"{look}-{name}" in _IN_THE_MANUAL:
                widget.grab().save(str(folder / f"{f'{look}-' * everything}{name}.png"))

        shoot("start")
        window.document.open(project)
        window.project_area.results.show(best)
        for title, page in pages.pages.items():
            pages.go_to(title)
            if page is pages.sensitivity:
                page.starter.button.click()
            pages.runs.options.advanced.defaultAction().setChecked(look == "dark")
            pages.timeline.beside.setChecked(look == "dark")
            for tab in range(page.tabs.count()) if hasattr(page, "tabs") else [None]:
                if tab is not None:
                    page.tabs.setCurrentIndex(tab)
                shoot(
                    (title if tab is None else f"{title} {page.tabs.tabText(tab)}")
                    .lower()
                    .replace(" ", "-")
                    .replace("_", "-")
                )
        for name, open_dialog in (
            ("new-fleet", window.new_fleet),
            ("re-plan", window.project_area.replan),
            ("import", lambda window=window: window.import_tables([scratch / "plan.xlsx"])),
        ):
            if name == "import":
                window.document.open(None)
            open_dialog()
            dialog = next(each for each in window.findChildren(QDialog) if each.isVisible())
            if name == "import":
                dialog.settings.start.set_month(Month(2026, 1))
            shoot(name, dialog)
            dialog.reject()
        window.close()
        dispose(window)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
