"""The finder, the vehicle beside the plan, the live plot, rounded money, and the language."""

from dataclasses import replace

import pypdf
import pytest
from PySide6.QtCore import QProcess, Qt
from PySide6.QtWidgets import QApplication

import railplanner
from railplanner import Job
from railplanner.gui.pages.keys import Page, Place
from railplanner.model.run_names import title_of
from railplanner.text import language
from tests.builders import due_on, level, project
from tests.gui.driver import cells

FLEET = project(
    [level(days=300, duration=10, cost=123_456, advance_days=40)],
    [due_on("Łoś 1", "02-05"), due_on("EU07-102", "03-01"), due_on("EU07-1020", "03-20")],
    [Job("Coal", 100, count=2), Job("Węgiel", 50)],
    months=4,
)


def find(ui, text):
    ui.press("Ctrl+K")
    (finder := ui.dialog).text.setText(text)
    return finder


def go_by_finder(ui, text, *keys):
    finder = find(ui, text)
    for key in (*keys, Qt.Key.Key_Return):
        ui.qtbot.keyClick(finder.text, key)
    ui.settle()
    ui.activate()


@pytest.mark.parametrize(("text", "name"), [("los", "Łoś 1"), ("eu07 102", "EU07-102")])
def test_a_vehicle_is_found_without_its_accents_or_dashes_and_opens_beside_the_plan(ui, text, name):
    ui.open(FLEET)
    go_by_finder(ui, text)
    assert ui.pages.page is ui.pages.timeline and ui.pages.vehicle.isVisible()
    assert ui.pages.vehicle.vehicle.currentText() == name


def test_a_vehicle_of_a_project_with_errors_is_found_in_its_table(ui):
    ui.open(replace(FLEET, policies=()))
    go_by_finder(ui, "eu07", Qt.Key.Key_Down)
    assert ui.pages.page.view.currentIndex().row() == 2


@pytest.mark.parametrize(("text", "row"), [("wegiel", 1), ("coal 2", 0)])
def test_a_job_is_found_in_its_row(ui, text, row):
    ui.open(FLEET)
    go_by_finder(ui, text)
    assert (ui.pages.navigation.page, ui.pages.page.view.currentIndex().row()) == (Page.JOBS, row)


def test_every_page_is_found_by_its_title_and_is_marked_in_the_side_bar(ui):
    ui.open(FLEET)
    bar = ui.pages.navigation
    for page in (*Page, *reversed(Page)):
        go_by_finder(ui, f"{page.heading} {page.title}" if page.tabs[1:] else page.title)
        assert bar.page is page and ui.pages.page.isVisible()
        assert bar.selectedItems() == [bar.pages[page]] and not bar.pages[page].isHidden()


def test_a_command_is_found_and_run_and_needs_what_its_menu_needs(ui):
    finder = find(ui, "dispatcher")
    assert finder.nothing.isVisible()
    finder.reject()
    ui.activate()
    ui.open(FLEET)
    ui.paths.append("d.pdf")
    go_by_finder(ui, "hand dispatcher")
    assert "January 2024" in pypdf.PdfReader(ui.folder / "d.pdf").pages[0].extract_text()


def test_today_tells_an_empty_project_where_to_begin(ui):
    ui.open(railplanner.Project(FLEET.start, 12))
    assert ui.go("Today").notice.button.text() == "Import tables"


def test_the_vehicle_beside_the_plan_follows_the_selected_visit(ui):
    ui.open(FLEET)
    ui.go("Timeline").chart.canvas.setFocus()
    panel = ui.pages.vehicle
    for keys in ("N", "V", "N"):
        ui.press(keys)
    assert panel.visit.text.text().startswith("EU07-102's A, due by time: 01/03/2024")
    assert panel.visits.selected_cells("level") == ["A"]
    forecast = ui.go("Forecast")
    assert panel.visit.isVisible()
    ui.document.edit("", replace(FLEET, months=3))
    ui.settle()
    assert not panel.visit.isVisible()  # it was of another plan
    ui.click_cell(forecast.view, 2, 0)
    ui.press("Return")
    assert (panel.isVisible(), panel.vehicle.currentText()) == (True, "EU07-1020")
    ui.go("Summary")
    assert not panel.isVisible()
    ui.go("Timeline")
    panel.vehicle.setFocus()
    ui.press("Esc")
    assert not panel.isVisible()


def test_the_plot_the_timeline_and_both_summaries_are_one_click_away(ui):
    ui.open(FLEET)
    bar, pages = ui.pages.navigation, ui.pages
    wanted = {
        Place.PLAN: [pages.timeline.chart],
        Place.RESULTS: [pages.summary.costs, pages.summary.availability],
    }
    for place, charts in wanted.items():
        ui.click_item(bar, bar.indexFromItem(bar.places[place]))
        assert all(chart.isVisible() for chart in charts)
    ui.click(ui.controls.curves)
    assert pages.runs.chart.isVisible()


def test_a_search_is_plotted_on_whatever_page_is_open(ui):
    ui.open(FLEET)
    live = ui.pages.live_search
    ui.controls.seconds.setValue(600)
    ui.click(ui.controls.optimise)
    ui.wait(lambda: ui.pages.runs.queue.latest.best)
    assert not live.isVisible()  # the page of the runs has its own
    ui.pages.go_to(Page.VEHICLES)
    ui.wait(lambda: live.isVisible() and live.chart.curves[0].yData is not None)
    ui.click(ui.controls.stop)
    ui.settle()
    assert not live.isVisible()
    for title in ("How many", "Trade-offs"):
        (page := ui.go(title)).seconds.setValue(600)
        ui.click(page.starter.button)
        ui.wait(live.isVisible)
        ui.click(page.starter.button)
        ui.settle()
        assert not live.isVisible()


def test_optimise_starts_from_a_plan_with_a_lock(ui):
    ui.open(FLEET)
    ui.go("Timeline").chart.canvas.setFocus()
    for keys in ("N", "Shift+Left", "Return", "L"):
        ui.press(keys)
    ui.controls.seconds.setValue(1)
    ui.command("Optimise")
    by_hand, found = ui.project.runs
    assert found.plan.locks == by_hand.plan.locks != () and ui.project.baseline is None


def test_planned_money_is_rounded_but_exact_on_hover_and_when_copied_or_exported(ui):
    ui.open(FLEET)
    table = ui.go("All figures").table
    row = cells(table.view, 0).index("Maintenance")
    cell = table.model.index(row, 3)
    assert (cell.data(), cell.data(Qt.ItemDataRole.ToolTipRole)) == ("370,000", "370,368")
    ui.click_item(table.view, cell)
    ui.press("Ctrl+C")
    assert QApplication.clipboard().text() == "370368\n"
    ui.paths.append("f.csv")
    table.export.menu().actions()[1].trigger()
    assert "Maintenance,PLN,370368,370368,0" in (ui.folder / "f.csv").read_text()
    cell = ui.go("Budget").model.index(0, 0)
    assert (cell.data(), cell.data(Qt.ItemDataRole.ToolTipRole)) == ("370,000", "370,368")


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("auto total revision 2", "Lowest total cost, revised 2"),
        ("gardx cost, continued 3", "GARDX: Least maintenance, continued 3"),
        ("availability trade-off 1", "Cost against availability 1"),
        ("auto total for the board", "auto total for the board"),
    ],
)
def test_a_runs_own_name_has_a_title(name, title):
    assert title_of(name) == title


def test_a_language_is_saved_and_the_window_starts_again_with_its_project(ui, monkeypatch):
    started = []
    monkeypatch.delenv(language.VARIABLE)
    monkeypatch.setattr(language.platformdirs, "user_config_path", lambda *_: ui.folder)
    monkeypatch.setattr(QProcess, "startDetached", lambda _, words: started.append(words))
    ui.command("Language/Deutsch", answers=["Later"])
    assert (language.setting(), started) == ("de", [])
    ui.document.open(FLEET, modified=True)
    ui.command("Language/Polski", answers=["Start again now", "Save"], paths=["f.rail"])
    assert (language.setting(), started) == (
        "pl",
        [["-m", "railplanner", str(ui.folder / "f.rail")]],
    )
    assert railplanner.load(ui.folder / "f.rail") == FLEET
