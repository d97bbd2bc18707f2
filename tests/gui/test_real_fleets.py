"""Stand-ins, queues, regimes and the forecast in the window."""

from dataclasses import replace

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

import railplanner
from railplanner import LastVisit, Vehicle
from railplanner.gui.charts.base import DAY, seconds_at
from railplanner.gui.pages.importing.steps import Step
from railplanner.gui.project.commands import Command
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation.arrays.records import STAND_IN, WAIT
from tests.builders import CASES, day, level, project
from tests.gui.driver import cells


def columns_of(editor):
    return [column.name for column in editor.model.columns]


def test_a_project_without_dispatching_gets_a_notice_whose_button_turns_it_on(ui):
    ui.open(railplanner.import_tables(CASES / "rental-released").project)
    assert ui.pages.notice.text.text().startswith("The baseline is unrealistic")
    ui.click(ui.pages.notice.button)
    ui.settle()
    assert (ui.project.stand_in_days, ui.project.workshops[0].queue) == (2, True)
    assert ui.pages.notice.button.text() == "Merge such visits"  # the next, which is another matter
    ui.click(ui.pages.notice.button)
    ui.settle()
    assert not ui.pages.notice.isVisible()
    for _ in range(2):
        ui.press("Ctrl+Z")
        ui.settle()
    for _ in range(2):
        ui.click(ui.pages.notice.dismiss)
    ui.type_into(ui.go("Jobs"), 0, "km_per_day", "381")
    assert not ui.pages.notice.isVisible()


def test_a_new_fleet_starts_with_stand_ins_and_queues_and_asks_for_a_hire_price(ui):
    ui.click(ui.window.start_page.tiles[Command.NEW_FLEET])
    ui.dialog.hire.setValue(3000)
    ui.click(ui.dialog.ok)
    ui.activate()
    ui.click(ui.go("Workshops").empty.button)
    assert (ui.project.stand_in_days, ui.project.workshops[0].queue) == (2, True)
    assert {job.hire_per_day for job in ui.project.jobs} == {3000}


def test_so_does_an_import(ui):
    ui.drop(CASES / "skoda-10")
    ui.dialog.settings.hire.setValue(3000)
    ui.click(ui.dialog.ok)
    assert (ui.project.stand_in_days, ui.project.hire_per_day) == (2, 3000)


def test_an_import_queues_the_workshops_that_do_not_say(ui):
    ui.drop(CASES / "rental-released")
    ui.click(ui.dialog.ok)
    assert ui.project.workshops[0].queue


def test_the_stand_in_settings_are_edited(ui):
    ui.open(paper_fleet("skoda", 2, 6))
    assert "2 jobs without a hire price" in ui.go("Runs").warning.text.text()
    page = ui.go("Settings")
    for box, value in ((page.stand_in_days, 3), (page.stand_in_cost, 40), (page.hire, 900)):
        box.setValue(value)
    ui.click(page.on_cycle)
    settings = {
        "stand_in_days": 3,
        "stand_in_cost": 40,
        "hire_per_day": 900,
        "unknown_levels": "on cycle",
    }
    assert ui.project == replace(paper_fleet("skoda", 2, 6), **settings)
    assert not ui.go("Runs").warning.isVisible()


def test_the_timeline_shows_waiting_and_stand_ins(ui):
    ui.open(fleet := railplanner.example())
    chart, outcome = ui.go("Timeline").chart, railplanner.simulate(fleet)
    chart.scroll_rows(12)
    for kind, words in ((WAIT, "Waits for P4"), (STAND_IN, "Stands in on")):
        events = outcome.events(kind)
        event = events[(events["vehicle"] >= 14) & (events["vehicle"] < 30)][0]
        x = seconds_at(fleet.start.first_day) + (event["start"] + 0.5) * DAY
        chart.canvas.scene().sigMouseMoved.emit(
            chart.plot.vb.mapViewToScene(QPointF(x, event["vehicle"] + 0.5))
        )
        assert chart.span_items[kind].isVisible()
        assert words in QToolTip.text()


def test_the_summary_sets_days_not_run_waiting_and_stand_ins_beside_the_baselines(ui):
    fleet = railplanner.import_tables(CASES / "rental").project
    ui.open(fleet)
    ui.command("Import a schedule", paths=[CASES / "rental/plan/schedule.csv"])
    page = ui.pages.summary
    shown = [page.cards[key] for key in ("hire_days", "waiting_days", "stand_ins")]
    assert [(card.isVisible(), card.value.text(), card.before.text()) for card in shown] == [
        (True, "450 days", "baseline 1,887"),
        (True, "25 days", "baseline 1,187"),
        (True, "464", "baseline 382"),
    ]
    page = ui.go("For the dispatcher")
    outcome = railplanner.simulate(fleet, ui.project.runs[0].plan)
    january = [each.vehicle for each in outcome.stand_ins if each.first < day("2027-02-01")]
    assert cells(page.stand_ins.view, 0) == january != []


def test_a_fleet_list_gives_a_forecast_and_speaks_of_visits_not_of_zeros(ui):
    (ui.folder / "in").mkdir()
    (ui.folder / "in/policies.csv").write_text("policy,level,km_limit\nT,A,5000\nT,B,12000\n")
    (ui.folder / "in/vehicles.csv").write_text("vehicle,type,km_per_day\nV1,T,100\n")
    ui.drop(ui.folder / "in")
    ui.dialog.settings.start.set_month(railplanner.Month(2024, 1))
    ui.dialog.settings.months.setValue(5)
    ui.click(ui.dialog.ok)
    ui.settle()
    assert ui.pages.page is ui.pages.today
    page = ui.go("Forecast")
    page.lightest.setCurrentIndex(0)
    page.lightest.activated.emit(0)
    assert page.cells.rows == [("V1", "", "A", "", "B", "")]
    assert page.counts.rows == [("A visits", 0, 1, 0, 1, 0), ("B visits", 0, 0, 0, 1, 0)]
    ui.paths.append("visits.ics")
    page.calendar.trigger()
    ui.settle()
    assert "SUMMARY:V1: B" in (ui.folder / "visits.ics").read_text()
    assert ui.pages.runs.controls.objective == "availability"
    assert not ui.go("Trade-offs").starter.isEnabled()
    for title in (
        "Today",
        "Summary",
        "Next 12 months",
        "All figures",
        "Who runs what",
        "Runs",
        "A bad year",
        "Trade-offs",
    ):
        labels = ui.go(title).findChildren(QLabel)
        assert [each.text() for each in labels if each.isVisible() and "PLN" in each.text()] == []


def test_logs_are_imported_in_the_dialog_with_the_pace_as_usual_work(ui):
    (ui.folder / "in").mkdir()
    (ui.folder / "in/policies.csv").write_text("policy,level,km_limit\nT,A,5000\n")
    (ui.folder / "in/vehicles.csv").write_text("vehicle,type\nV1,T\n")
    (ui.folder / "in/readings.csv").write_text(
        "vehicle,date,odometer\nV1,2023-12-21,900\nV1,2023-12-11,100\n"
    )
    ui.drop(ui.folder / "in")
    ui.dialog.settings.start.set_month(railplanner.Month(2024, 1))
    ui.dialog.steps.go_to(Step.RESULT)
    assert ui.dialog.usual_work.isVisible()
    ui.click(ui.dialog.ok)
    assert ui.project.vehicles == (Vehicle("V1", "T", odometer=1700, km_per_day=80),)


def test_a_group_of_columns_shows_when_it_has_data_or_is_asked_for(ui):
    ui.open(paper_fleet("skoda", 2, 6))
    editor = ui.go("Policies")
    assert columns_of(editor)[-1] == "advance_days"
    editor.groups.menu().aboutToShow.emit()
    next(
        each for each in editor.groups.menu().actions() if each.text() == "Separate tasks"
    ).trigger()
    ui.type_into(editor, 1, "separate", "yes")
    assert (columns_of(editor)[-2:], ui.project.policies[1].separate) == (
        ["separate", "covered_by"],
        True,
    )
    jobs = ui.go("Jobs")
    QApplication.clipboard().setText("job\tkm_per_day\tcount\tseason\nGrain\t300\t3\t8-12\n")
    ui.click_cell(jobs.view, 1, 0)
    jobs.paste_action.trigger()
    assert cells(jobs.view, columns_of(jobs).index("season")) == ["", "Aug-Dec"]
    assert ui.project.job_names == ("J01", "Grain 1", "Grain 2", "Grain 3")


def test_assumed_visits_are_offered_and_then_marked_where_they_show(ui):
    history = (LastVisit("B", day("2023-01-01")),)
    levels = [level("A", days=100), level("B", days=900, duration=2, cost=200)]
    ui.open(
        project(levels, [Vehicle(name, "T", history=history) for name in "XY"], (1, 1), months=3)
    )
    ui.click(ui.pages.notice.button)
    editor = ui.go("Vehicles")
    assert cells(editor.view, columns_of(editor).index("A_date")) == ["28/10/2023*"] * 2
    page = ui.go("Forecast")
    assert (page.cells.rows[0], "assumed" in page.note.text()) == (("X", "", "A*", ""), True)


def test_the_proposed_time_suits_the_fleet_until_the_user_sets_one(ui):
    ui.open(paper_fleet("dragon", 500, 72))
    assert ui.controls.seconds.value() == 60
    ui.open(paper_fleet("dragon", 50, 72))
    assert ui.controls.seconds.value() == 10
    ui.controls.seconds.setValue(3)
    ui.open(paper_fleet("dragon", 500, 72))
    assert ui.controls.seconds.value() == 3
