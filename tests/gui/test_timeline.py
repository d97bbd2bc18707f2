from dataclasses import astuple, replace

import pytest
from PySide6.QtCore import QDate, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QCalendarWidget, QToolTip

import railplanner
from railplanner import Booking, Job, Lock, Vehicle, VehicleType, Workshop, simulate
from railplanner.gui.charts.base import DAY, seconds_at
from railplanner.model.paper_fleets import paper_fleet
from tests.builders import START, calls_of, day, due_on, level, project, rows_of
from tests.gui.driver import CTRL, LEFT, NONE, cells, position_of

# V1 is in the one bay from 5 to 15 February, and V2 is due on 10 February, so it waits.
FLEET = project(
    [level(days=300, duration=10, cost=3_000, advance_days=40)],
    [due_on("V1", "02-05"), due_on("V2", "02-10"), Vehicle("V3", "T")],
    [Job("Coal", 100, hire_per_day=500), Job("Ore", 200, hire_per_day=500)],
    months=4,
    workshops=[Workshop("W", 1, ("A",), queue=True)],
)


@pytest.fixture
def page(ui):
    ui.open(FLEET)
    page = ui.go("Timeline")
    page.chart.canvas.setFocus()
    return page


def at(page, row, text):
    return position_of(page.chart, seconds_at(day(text), 0.5), row + 0.5)


def shown(ui):
    return ui.area.results.current.outcome


def test_a_visit_is_dragged_and_the_figures_follow_and_it_can_be_undone(ui, page):
    viewport, editor = page.chart.canvas.viewport(), page.editor
    ui.qtbot.mousePress(viewport, LEFT, pos=at(page, 0, "02-08"))
    assert "It may start 01/01/2024 to 05/02/2024" in editor.subject.text()
    ui.move_pointer(viewport, at(page, 0, "02-03"))
    strips = [(m.first, m.stop, m.fill.name()) for _, m in page.chart.overlay.marks if m.top < 0]
    assert strips == [(0, 36, "#00a651")]
    assert editor.remark.text() == "To 31/01/2024, 5 days earlier."
    before = page.figures.text()
    ui.qtbot.mouseRelease(viewport, LEFT, pos=at(page, 0, "02-03"))
    assert calls_of(shown(ui)) == ["V1 A 01-31", "V2 A 02-10"]
    # V2 no longer waits 5 days at 500, and each is back 5 of 300 days sooner, at 3,000.
    assert editor.remark.text().startswith("Moved. Total cost −2,400 PLN, days not run −5 days")
    assert "V2's A (5 days earlier)" in editor.remark.text()
    assert page.figures.text() != before
    ui.press("Ctrl+Z")
    ui.settle()
    assert (ui.project, page.figures.text()) == (FLEET, before)
    ui.press("Ctrl+Y")
    ui.settle()
    assert ui.area.results.run.plan.bookings == (Booking("V1", "A", day("01-31")),)


@pytest.mark.parametrize(
    ("row", "grip", "to", "reason"),
    [
        (0, "02-08", "03-08", "V1's A cannot start after 05/02/2024: it is due by then."),
        (1, "02-16", "02-08", "V2's A cannot start on 07/02/2024: W has no free bay for it then."),
    ],
)
def test_a_refused_drag_says_why_and_changes_nothing(ui, page, row, grip, to, reason):
    ui.drag(page.chart.canvas.viewport(), at(page, row, grip), at(page, row, to))
    assert (page.editor.remark.text(), ui.project) == (f"Not changed. {reason}", FLEET)


def test_escape_ends_a_drag(ui, page):
    viewport = page.chart.canvas.viewport()
    ui.qtbot.mousePress(viewport, LEFT, pos=at(page, 0, "02-08"))
    ui.move_pointer(viewport, at(page, 0, "01-20"))
    ui.press("Esc")
    ui.qtbot.mouseRelease(viewport, LEFT, pos=at(page, 0, "01-20"))
    assert ui.project == FLEET


def test_a_visit_is_moved_locked_unlocked_and_taken_back_from_the_keyboard(ui, page):
    booking = Booking("V1", "A", day("01-28"))
    for keys in ("N", "Shift+Left", "Left", "Return", "L"):
        ui.press(keys)
    assert (ui.project.bookings, shown(ui).plan.bookings) == ((), (Lock(*astuple(booking)),))
    assert all(map(ui.project.is_current, ui.project.runs))
    assert len(page.chart.overlay.locks) == 1
    for keys in ("Left", "Return"):
        ui.press(keys)
    assert "is locked. Unlock it first" in page.editor.remark.text()
    ui.press("L")
    assert (ui.project.bookings, shown(ui).plan.bookings) == ((), (booking,))
    for keys in ("Esc", "N"):
        ui.press(keys)
    assert page.editor.remark.text().startswith("If it were taken back: Total cost +2,370 PLN")
    ui.press("Del")
    assert shown(ui).figures == simulate(FLEET).figures


def test_months_of_two_vehicles_are_selected_by_a_drag_and_swapped(ui, page):
    ui.drag(page.chart.canvas.viewport(), at(page, 0, "03-10"), at(page, 2, "04-10"))
    assert page.editor.subject.text().startswith("V1 and V3, 2024-03 to 2024-04.")
    ui.press("S")
    assert rows_of(shown(ui).plan) == ["Coal Coal - -", "Ore Ore Ore Ore", "- - Coal Coal"]
    assert sorted(name for _, name in page.chart.overlay.names) == ["Coal", "Coal", "Ore"]
    ui.qtbot.mouseClick(page.chart.canvas.viewport(), LEFT, pos=at(page, 2, "03-10"))
    assert page.editor.subject.text() == "V3 changes job in 2024-03: spare → Coal."
    ui.press("Del")
    assert shown(ui).plan == simulate(FLEET).plan


def test_months_are_swapped_from_the_keyboard_and_a_pin_refuses(ui, page):
    for keys in ("Return", "Right", "Right", "Shift+Down", "S"):
        ui.press(keys)
    assert rows_of(shown(ui).plan)[:2] == ["Coal Coal Ore Coal", "Ore Ore Coal Ore"]
    ui.open(pinned := replace(FLEET, pins=(railplanner.Pin("V1", "Coal"),)))
    ui.go("Timeline")
    ui.qtbot.mouseClick(page.chart.canvas.viewport(), LEFT, pos=at(page, 0, "01-10"))
    ui.qtbot.mouseClick(page.chart.canvas.viewport(), LEFT, CTRL, at(page, 1, "04-10"))
    ui.press("S")
    assert page.editor.remark.text() == "Not changed. 2024-01, V1: it has Ore, but is fixed to Coal"
    assert ui.project == pinned


def test_a_solvers_plan_is_edited_in_a_copy_and_undo_shows_it_again(ui):
    ui.open(FLEET.with_run(railplanner.solve(FLEET, "fa")))
    page = ui.go("Timeline")
    ui.drag(page.chart.canvas.viewport(), at(page, 0, "02-08"), at(page, 0, "01-20"))
    assert [run.name for run in ui.project.runs] == ["fa total", "edited by hand"]
    ui.press("Ctrl+Z")
    assert ui.area.results.shown == "fa total"


def test_rows_are_filtered_by_type_and_name_and_the_load_keeps_to_the_same_dates(ui):
    kinds = (VehicleType("T", "T"), VehicleType("U", "T"))
    vehicles = (FLEET.vehicles[0], replace(FLEET.vehicles[1], type="U"), FLEET.vehicles[2])
    ui.open(replace(FLEET, types=kinds, vehicles=vehicles))
    page = ui.go("Timeline")
    page.type.setFocus()
    ui.press("Down")
    assert page.chart.vehicles.tolist() == [0, 2]
    ui.qtbot.keyClicks(page.name, "v3")
    assert page.chart.vehicles.tolist() == [2]
    ui.qtbot.keyClicks(page.name, "x")
    page.chart.canvas.setFocus()
    ui.press("N")
    page.go_to(1, 45)
    assert str(page.editor.selection.visit) == "V2's A"
    ui.press("+")
    assert page.chart.load.isVisible()
    assert page.chart.load.vb.viewRange()[0] == page.chart.plot.vb.viewRange()[0]


def test_the_timeline_zooms_filters_and_tells_what_is_under_the_pointer(ui):
    ui.open(paper_fleet("skoda", 4, 180))
    page = ui.go("Timeline")
    chart, origin = page.chart, seconds_at(START.first_day)
    assert [item.isVisible() for item in chart.visit_items] == [False, True, True, True, True]
    assert b">V04<" in chart.picture("svg")
    outcome = railplanner.simulate(ui.project)
    overhaul = outcome.visits[outcome.visits["level"] == 3][0]
    chart.canvas.scene().sigMouseMoved.emit(
        chart.plot.vb.mapViewToScene(QPointF(origin + (overhaul["start"] + 30) * DAY, 0.5))
    )
    for words in (
        "V01",
        "P4, due by km",
        "(74 days)",
        "100% of its interval used",
        "Left unused:",
        "Cost: 800,000 PLN",
    ):
        assert words in QToolTip.text()
    page.levels["P4"].trigger()
    assert not chart.visit_items[3].isVisible()
    chart.canvas.setFocus()
    for _ in range(12):
        ui.press("+")
    first, last = chart.plot.vb.viewRange()[0]
    assert round((last - first) / DAY) == 7
    assert chart.visit_items[0].isVisible()
    ui.press("Right")
    assert chart.plot.vb.viewRange()[0][0] > first
    ui.press("0")
    ui.qtbot.mouseDClick(
        chart.canvas.viewport(), LEFT, pos=position_of(chart, origin + 900 * DAY, 2.5)
    )
    ui.qtbot.mouseRelease(
        chart.canvas.viewport(), LEFT, pos=position_of(chart, origin + 900 * DAY, 2.5)
    )
    assert (ui.pages.page, ui.pages.vehicle.vehicle.currentText()) == (page, "V03")
    assert ui.pages.vehicle.isVisible()
    assert len(cells(ui.pages.vehicle.visits.view, 0)) == sum(
        (outcome.visits["vehicle"] == 2) & (outcome.visits["level"] > 0)
    )


def test_the_wheel_scrolls_a_long_timeline_and_zooms_with_ctrl(ui):
    ui.open(paper_fleet("dragon", 200, 24))
    chart = ui.go("Timeline").chart

    def turn(degrees, modifier):
        at, no_button = QPointF(chart.canvas.rect().center()), Qt.MouseButton.NoButton
        motion = QPoint(), QPoint(0, 8 * degrees), no_button, modifier, Qt.ScrollPhase.NoScrollPhase
        on_screen = chart.canvas.viewport().mapToGlobal(at)
        QApplication.sendEvent(chart.canvas.viewport(), QWheelEvent(at, on_screen, *motion, False))
        first, last = chart.plot.vb.viewRange()[0]
        return chart.scroll_bar.value(), round((last - first) / DAY)

    assert turn(-15, NONE) == (3, 731)
    row, days = turn(15, CTRL)
    assert (row, days < 731) == (3, True)
    chart.canvas.setFocus()
    ui.press("PgDown")
    assert chart.scroll_bar.value() == 23


def test_a_typed_date_moves_the_visit_and_no_key_works_on_a_run_that_is_out_of_date(ui, page):
    ui.press("N")
    page.editor.date.setFocus()
    page.editor.date.selectAll()
    ui.qtbot.keyClicks(page.editor.date, "20/01/2024")
    page.editor.move_action.trigger()
    assert calls_of(shown(ui))[0] == "V1 A 01-20"
    for typed, remark in (
        ("31/2/2024", "Not changed. '31/2/2024' is not"),
        ("1/12/2023", "Not changed. 01/12/2023 is outside the horizon."),
        ("3/2/2024", "Moved."),
    ):
        page.editor.date.selectAll()
        ui.qtbot.keyClicks(page.editor.date, typed)
        ui.press("Return")
        assert page.editor.remark.text().startswith(remark)
    assert calls_of(shown(ui))[0] == "V1 A 02-03"
    page.editor.date.actions()[0].trigger()
    calendar = page.editor.date.findChild(QCalendarWidget)
    assert calendar.selectedDate() == QDate(2024, 2, 3)
    calendar.clicked.emit(QDate(2024, 2, 1))
    assert page.editor.remark.text() == "To 01/02/2024, 2 days earlier."
    ui.document.edit("", changed := replace(ui.project, reassignment_cost=5))
    ui.settle()
    page.notice.button.setFocus()
    ui.press("L")
    assert ui.project == changed
