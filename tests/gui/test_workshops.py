from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolTip

import railplanner
from railplanner import Booking
from railplanner.gui.charts.base import seconds_at
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.what_if.questions import QUESTIONS
from tests.gui.driver import LEFT, cells, position_of
from tests.workshops import OURS, OUTSIDE, POOL, WEEKDAYS, engines, fleet, on, told

PATIENT = WEEKDAYS, replace(OUTSIDE, after_days=20)


def set_up(ui, own, title):
    ui.open(own)
    page = ui.go("Workshops")
    next(each for each in page.set_up.menu().actions() if each.text() == f"{title}…").trigger()
    return page


def accept(ui):
    ui.click(ui.dialog.ok)
    ui.settle()
    ui.activate()


@pytest.mark.parametrize("is_typed", [False, True])
def test_working_days_come_with_the_offer_to_convert_the_durations(ui, is_typed):
    page = set_up(ui, fleet(workshops=[OURS], own={"duration": 14}), "Working days")
    if is_typed:
        ui.dialog.reject()
        ui.settle()
        ui.activate()
        page.go_to(0, "working_days")
        ui.type_into(page, 0, "working_days", "mon to fri")
    else:
        accept(ui)
    assert ui.project.workshops == (WEEKDAYS,)
    assert "A about 20 calendar days in place of 14" in page.remark.text.text()
    ui.click(page.remark.button)
    assert ui.project.policies[0].duration_days == 10 and page.remark.isHidden()


def test_an_outside_workshop_is_set_up_with_a_proposed_wait(ui):
    set_up(ui, fleet(workshops=[OURS]), "An outside workshop")
    form = ui.dialog.form
    assert form.after.value() == 10
    form.name.setText("Outside")
    form.transfer.setValue(3)
    form.fare.setValue(200)
    form.levels.setText("Z")
    ui.click(ui.dialog.ok)
    assert "no level named 'Z'" in ui.dialog.banner.text.text()
    form.levels.setText("A")
    accept(ui)
    assert ui.project.workshops[1] == replace(OUTSIDE, after_days=20)


def test_a_pool_is_set_up_by_that_name_and_needs_a_separate_task(ui):
    set_up(ui, replace(engines(), workshops=()), "An exchange pool")
    ui.dialog.form.name.setText("Pool")
    ui.dialog.form.units.setValue(1)
    accept(ui)
    assert ui.project.workshops == (POOL,)
    ui.answers.append("OK")
    set_up(ui, fleet(), "An exchange pool")
    assert "A pool is for a separate task" in ui.asked[-1]


def test_public_holidays_are_filled_in_as_rows(ui):
    set_up(ui, fleet(), "Public holidays")
    assert not ui.pages.navigation.is_in_use(Page.CLOSURES)
    ui.dialog.form.country.setCurrentText("Poland")
    accept(ui)
    assert "Easter Monday" in cells(ui.go("Closures").view, 4)


def test_the_bay_plan_shows_the_bays_the_queue_and_the_shelf(ui):
    ui.open(engines())
    page = ui.go("Bays")
    chart = page.chart
    assert (chart.title.text(), chart.shelf.isVisible()) == ("Exchange pool: Pool", True)
    assert cells(page.table.view, 0) == ["1", "waits", "1"]
    waiting = position_of(chart, seconds_at(on("03-20")), 1.8)
    chart.canvas.scene().sigMouseMoved.emit(chart.canvas.mapToScene(waiting))
    assert "V2 waits for A from 02/03/2026 to 02/04/2026" in QToolTip.text()
    ui.click_cell(page.table.view, 2, 1)
    ui.press("Return")
    ui.settle()
    assert ui.pages.timeline.editor.subject.text().startswith("V2, 2026-04: ")
    ui.open(fleet(workshops=[]))
    assert not ui.pages.navigation.is_in_use(Page.BAYS)


def test_on_the_timeline_a_visit_shows_its_workshop_and_is_sent_elsewhere(ui):
    ui.open(fleet(workshops=PATIENT))
    page = ui.go("Timeline")
    chart, editor = page.chart, page.editor
    assert [name for _, name in chart.overlay.places] == ["Ours", "Ours"]
    assert chart.days_off.item.isVisible() and not chart.elsewhere.frames.isVisible()
    place = position_of(chart, seconds_at(on("03-20")), 1.5)
    ui.qtbot.mouseClick(chart.canvas.viewport(), LEFT, Qt.KeyboardModifier.NoModifier, place)
    entries = editor.send.menu().actions()
    assert [e.text() for e in entries] == [
        "Ours: 14 days, 1,000 PLN",
        "Outside: 16 days, 1,400 PLN",
    ]
    entries[1].trigger()
    ui.wait(lambda: editor.remark.text().startswith("Sent to Outside. Total cost +"))
    assert told(ui.project, ui.project.runs[0].plan)[1] == "V2 03-02 03-18 Outside 1400"
    assert editor.subject.text().startswith("V2's A, booked: Outside, 02/03/2026, 16 days")
    assert chart.elsewhere.frames.isVisible() and not chart.days_off.item.isVisible()


@pytest.mark.parametrize(
    ("title", "own", "difference"),
    [
        (
            "An outside workshop",
            fleet(workshops=[OURS]),
            "workshops added: Outside works (price_percent 120",
        ),
        ("Work on Saturdays", fleet(workshops=[WEEKDAYS]), "Ours, working_days: Mon-Fri → Mon-Sat"),
        ("One more unit in a pool", engines(), "Pool, bays: 1 → 2"),
    ],
)
def test_what_if_asks_about_workshops_only_where_they_apply(ui, title, own, difference):
    (question,) = (each for each in QUESTIONS if each.title == title)
    ui.open(fleet(workshops=[]))
    assert ui.go("Variants").offers[question].isHidden()
    ui.open(own)
    ui.click(ui.go("Variants").offers[question])
    accept(ui)
    assert railplanner.compare_variants(ui.document.whole)[1].differences[0].startswith(difference)


def test_missed_bookings_are_listed_with_the_load(ui):
    ui.open(fleet(["03-02", "12-01"], [OURS], bookings=[Booking("V2", "A", on("03-03"))]))
    page = ui.go("Workshop load")
    assert cells(page.missed.view, 3) == ["it starts on 12/03/2026, as until then no bay is free"]


def test_an_older_project_is_offered_merging_and_a_new_fleet_has_it(ui):
    ui.open(railplanner.example("rental"))
    assert ui.pages.notice.button.text() == "Merge such visits"
    ui.click(ui.pages.notice.button)
    ui.settle()
    assert ui.pages.notice.isHidden() and ui.project.policies[2].merge_days
    ui.document.history.setClean()
    ui.window.new_fleet()
    accept(ui)
    assert [bool(each.merge_days) for each in ui.project.policies] == [
        False,
        False,
        True,
        True,
        True,
    ]


@pytest.mark.parametrize("is_ticked", [True, False])
def test_an_imported_fleet_starts_with_merging(ui, tmp_path, is_ticked):
    railplanner.export_tables(railplanner.example("skoda-10"), tmp_path / "in")
    (tmp_path / "in" / "project.csv").unlink()
    ui.drop(tmp_path / "in")
    assert ui.dialog.settings.merge.isChecked()
    ui.dialog.settings.merge.setChecked(is_ticked)
    accept(ui)
    assert any(each.merge_days for each in ui.project.policies) == is_ticked


def test_the_forecast_keeps_to_a_type_and_the_start_page_offers_the_new_example(ui):
    assert "regional" not in ui.window.start_page.examples
    ui.click(ui.window.start_page.examples["coastal"])
    page = ui.go("Forecast")
    assert ui.pages.notice.isHidden() and len(page.cells.rows) == 54
    page.type.setCurrentText("Shunter")
    page.type.activated.emit(3)
    assert [row[0] for row in page.counts.rows] == ["Exam visits", "Overhaul visits"]
