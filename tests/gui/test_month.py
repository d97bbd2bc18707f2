from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QApplication, QWizard

import railplanner
from railplanner import Job, Service, agree
from railplanner.files.tables.import_readings import read_readings
from railplanner.files.tables.mapping import saved
from railplanner.files.tables.mapping.saved import SheetMapping
from railplanner.gui.pages.keys import Page, Place
from railplanner.gui.pages.month import close_month, revise_page
from railplanner.gui.widgets.asking import read_asking
from railplanner.gui.widgets.question_list import QuestionList
from railplanner.history.paces import fleet_errors
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation import run_of_plan
from tests.builders import START, day, plan
from tests.cli.test_months import READINGS, VISITS
from tests.gui.driver import CTRL, cells
from tests.logs import depot
from tests.months import closed, read, small_fleet, visit

BUTTON = QWizard.WizardButton
FLEET = agree(
    replace(small_fleet(), name="Small", services=(Service("V3", "B", day("2022-08-01")),))
)


def listed(widget):
    items = (widget.item(row) for row in range(widget.count()))
    return [item.text() for item in items if not item.isHidden()]


def go_on(ui, button=BUTTON.NextButton):
    ui.click(ui.dialog.button(button))
    ui.settle()


def test_the_places_show_only_the_pages_that_the_project_uses(ui):
    ui.open(small_fleet())
    bar, places = ui.pages.navigation, [place.title for place in Place]
    assert (bar.page, listed(bar)) == (Page.TODAY, places)
    ui.go("Jobs")
    assert listed(bar)[2:-5] == [
        "Vehicles",
        "Policies",
        "Jobs",
        "Workshops",
        "Settings",
        "More tables…",
    ]
    ui.go("Readings")
    assert "Fixed jobs" in listed(bar)
    ui.press("Ctrl+3")
    assert bar.page is Page.TIMELINE and "Changes" not in listed(bar)
    bar.setFocus()
    for key, page in (("Down", Page.FORECAST), ("Up", Page.TIMELINE), ("Up", Page.VEHICLES)):
        ui.press(key)
        assert bar.page is page


def test_every_page_fits_a_small_screen(ui):
    ui.open(closed(FLEET, visit("V1", "B", "01-21")))
    for page in Page:
        ui.go(page.title)
    assert ui.window.minimumSizeHint().boundedTo(QSize(1280, 650)) == ui.window.minimumSizeHint()


def test_today_leads_from_optimising_to_agreeing_to_closing(ui):
    ui.open(small_fleet())
    ui.controls.seconds.setValue(1)
    today = ui.pages.today
    assert cells(today.visits.view, 2) == ["11/01/2024", "10/02/2024", "30/04/2024"]
    ui.click(today.step.button)
    ui.settle()
    ui.go("Today")
    ui.answers.append("Board <b>meeting")
    ui.click(today.step.button)
    ui.settle()
    assert ui.project.agreed.plan == ui.project.runs[0].plan
    assert today.agreed.text().endswith("“Board <b>meeting”")
    assert today.step.button.text() == "Close January 2024…"


def test_a_month_with_nothing_amiss_is_closed_by_a_drop_and_three_clicks(ui, tmp_path):
    (folder := tmp_path / "january").mkdir()
    (folder / "km.csv").write_text(READINGS)
    (folder / "visits.csv").write_text(VISITS)
    ui.open(FLEET)
    ui.controls.seconds.setValue(1)
    ui.drop(folder)
    wizard = ui.dialog
    assert listed(wizard.files.files) == [
        "km.csv: 3 readings and 0 visits",
        "visits.csv: 0 readings and 1 visit",
    ]
    go_on(ui)
    assert wizard.currentId() == close_month.ACTUAL
    assert cells(wizard.actual.tables.levels.view, 5) == ["20", "5,400"]
    assert listed(wizard.actual.proposals.list) == [
        "J3 has run 165 km a day: plan with 165 in place of 100."
    ]
    go_on(ui)
    assert "ran 2,000 km more and J3 now runs 165 km a day" in listed(wizard.revise.changes.list)[1]
    assert ui.project == FLEET
    wizard.revise.note.setText("February")
    go_on(ui, BUTTON.FinishButton)
    later = ui.project
    assert (later.start, later.agreed.note, later.jobs[2].km) == (START + 1, "February", 165)
    assert ui.pages.today.step.button.text() == "Close February 2024…"
    assert "is paid" in ui.pages.today.budget.text()
    ui.activate()
    ui.press("Ctrl+Z")
    assert ui.project == FLEET


def test_what_is_unconfirmed_must_be_settled_and_rows_can_be_typed(ui):
    ui.open(FLEET)
    ui.controls.seconds.setValue(1)
    ui.command("Close the month")
    wizard = ui.dialog
    wizard.activateWindow()
    ui.wait(wizard.isActiveWindow)
    wizard.files.tabs.setCurrentIndex(1)
    ui.type_into(wizard.files.readings, 2, "odometer", "90000")
    go_on(ui)
    assert wizard.files.banner.text.text().startswith(
        "Type readings, row 3: V3's odometer goes from"
    )
    ui.type_into(wizard.files.readings, 2, "odometer", "103300")
    wizard.files.tabs.setCurrentIndex(2)
    wizard.files.visits.add()
    ui.type_into(wizard.files.visits, 0, "vehicle", "V2")
    go_on(ui)
    assert [str(each) for each in wizard.settle.boxes] == [
        "V1's B, planned for 11/01/2024, is not in the log"
    ]
    assert not wizard.button(BUTTON.NextButton).isEnabled()
    ui.click(wizard.settle.all_open)
    go_on(ui)
    go_on(ui)
    go_on(ui, BUTTON.CustomButton1)
    later = ui.project
    assert (len(later.agreed_plans), later.vehicles[2].odometer) == (1, 103_300)
    assert later.services[-1] == Service("V2", "B", day("01-31"))
    assert "V1 is overdue for B." in ui.pages.today.needs.text()
    ui.command("Take the last closing back", answers=["Reopen"])
    assert ui.project == FLEET


def test_cancelling_during_the_search_changes_nothing(ui):
    ui.open(agree(small_fleet()))
    ui.controls.seconds.setValue(600)
    ui.command("Close the month")
    go_on(ui)
    ui.click(ui.dialog.button(BUTTON.NextButton))
    assert ui.dialog.revise.convergence.isVisible()
    assert not ui.dialog.button(BUTTON.FinishButton).isEnabled()
    go_on(ui, BUTTON.CancelButton)
    assert not ui.document.is_modified


def test_a_saved_mapping_is_remembered_for_the_fleet(ui, tmp_path):
    (tmp_path / "depot.csv").write_text("Fahrzeug;Tag;Zähler A\nV3;31.01.2024;105100\n", "utf-8")
    columns = [["Fahrzeug", "vehicle"], ["Tag", "date"], ["Zähler A", "odometer"]]
    sheets = (SheetMapping("depot", "readings", tuple(map(tuple, columns))),)
    saved.save_mapping(saved.Mapping(saved.FORMAT, saved.VERSION, sheets), tmp_path / "depot.json")
    ui.open(FLEET)
    ui.command("Close the month")
    ui.paths.append("depot.json")
    ui.click(ui.dialog.files.choose_mapping)
    ui.dialog.reject()
    ui.drop(tmp_path / "depot.csv")
    assert listed(ui.dialog.files.files) == ["depot.csv: 1 reading and 0 visits"]
    ui.dialog.reject()


@pytest.fixture
def swapped():
    fleet = small_fleet(months=10)
    fleet = agree(replace(fleet, jobs=(*fleet.jobs[:2], Job("J3", 50, hire_per_day=100))))
    other = plan(fleet, "J1 " * 4 + "J3 " * 6, "J2 " * 10, "J3 " * 4 + "J1 " * 6)
    return fleet.with_run(run_of_plan(fleet, other, "Swap"))


def test_a_chosen_change_is_shown_over_the_agreed_plan_and_can_be_refused(ui, swapped):
    ui.open(swapped)
    ui.click(ui.pages.today.step.button)
    ui.settle()
    page = ui.pages.changes
    assert listed(page.changes.list)[0] == "3 chosen changes, each of which you may refuse"
    page.changes.list.setCurrentRow(1)
    page.changes.show_it.trigger()
    ui.settle()
    timeline = ui.pages.timeline
    assert timeline.editor.subject.text().startswith("V3's B")
    agreed = (day("08-28") - START.first_day).days
    assert list(timeline.chart.behind.layers.describe(2, agreed + 1, 0))[:2] == [
        "Agreed: B on 28/08/2024",
        "Agreed: J3",
    ]
    assert timeline.chart.behind.agreed["B"].isVisible() and timeline.chart.behind.spans.isVisible()
    ui.go("Changes").changes.refuse.trigger()
    ui.settle()
    assert ui.area.results.run.plan == swapped.agreed.plan
    assert page.changes.verdict.text().startswith("Keep the agreed plan.")
    assert page.remark.text.text() == "Refused, at no cost. 2 other changes went with it."


def test_a_change_can_be_refused_while_closing_and_the_refusal_undone(ui, swapped, monkeypatch):
    def search(project, **_):
        return run_of_plan(project, railplanner.fit_plan(project, swapped.runs[0].plan), "Swap")

    monkeypatch.setattr(revise_page, "solve", search)
    ui.open(swapped)
    ui.command("Close the month")
    go_on(ui)
    go_on(ui)
    page = ui.dialog.revise
    for undoes in (True, False):
        page.changes.list.setCurrentRow(2)
        page.changes.refuse.trigger()
        ui.settle()
        assert listed(page.changes.list) == []
        if undoes:
            page.undo.trigger()
            assert len(listed(page.changes.list)) == 4
    go_on(ui, BUTTON.FinishButton)
    assert ui.project.agreed.plan.job(0, 5) == "J1"


def test_the_timeline_shows_the_past_to_the_left_of_today(ui):
    ui.open(closed(FLEET, visit("V1", "B", "01-21")))
    chart = ui.go("Timeline").chart
    assert round(chart.view.first) == -365
    assert list(chart.behind.layers.describe(0, -15, 0)) == [
        "B from 11/01/2024, back on 21/01/2024"
    ]
    chart.show_all()
    assert chart.view.first < -540


def test_history_has_plan_against_actual_and_compares_any_two_plans(ui):
    january = agree(
        closed(FLEET, visit("V1", "B", "01-21", cost=5_400), read("V3", "01-31", 105_100))
    )
    ui.open(agree(closed(january, visit("V2", "B", "02-20"), read("V3", "02-29", 109_000))))
    page = ui.go("Plan and actual")
    assert cells(page.tables.levels.view, 6)[1::2] == ["5,400", "5,000"]
    page = ui.go("Agreed plans")
    assert cells(page.changes.view, 0) == ["V3's B moves from 10/04/2024 to 31/03/2024."]
    ui.click_cell(page.plans.view, 0, 0, CTRL)
    assert cells(page.changes.view, 0) == ["V3's B moves from 30/04/2024 to 31/03/2024."]
    assert "Of that, paid" in [line.label for line in ui.go("Budget").model.sheet.lines]


def test_the_back_test_is_a_sentence_and_a_chart_and_proposals_wait_for_a_tick(ui):
    fleet = depot(3, size=12, used=(0.85, 0.95)).project
    ui.open(fleet)
    page = ui.go("Back-test")
    assert page.verdict.text() == railplanner.backtest(fleet, page.first.month()).in_words()
    assert page.chart.isVisible()
    assert ui.pages.sensitivity.percent.value() == fleet_errors(fleet).variation != 20
    items = [page.proposals.list.item(row) for row in range(page.proposals.list.count())]
    next(item for item in items if "T's Heavy" in item.text()).setCheckState(Qt.CheckState.Checked)
    ui.click(page.accept)
    assert [bool(level.early_km) for level in ui.project.policies] == [False, True]


def test_without_logs_a_bad_year_has_a_real_fleets_errors(ui):
    ui.open(small_fleet())
    options = ui.pages.runs.options
    boxes = ui.pages.sensitivity.percent, ui.pages.sensitivity.drift, options.robust, options.drift
    assert [box.value() for box in boxes] == [20, 10, 20, 10]


def test_the_logs_can_be_edited_but_take_only_known_names(ui):
    ui.open(closed(FLEET, visit("V1", "B", "01-21")))
    editor = ui.go("Visits done")
    ui.type_into(editor, 1, "cost", "6100")
    assert cells(ui.go("Plan and actual").tables.levels.view, 6)[1] == "6,100"
    ui.type_into(ui.go("Visits done"), 1, "level", "Z")
    assert "there is no level named 'Z'" in editor.banner.text.text()


def test_the_settings_of_a_revision_show_once_a_plan_is_agreed(ui):
    ui.open(small_fleet())
    page = ui.go("Settings")
    assert not page.firm_months.isVisible()
    ui.open(FLEET)
    ui.go("Settings").firm_months.setValue(3)
    page.slot_cost.setValue(0)
    assert (ui.project.firm_months, ui.project.slot_change_cost) == (3, 0)
    assert ui.project.fingerprint == FLEET.fingerprint


def test_a_logs_unknown_rows_are_asked_about_together_and_remembered(ui):
    fleet = paper_fleet("dragon", 2, 24)
    log = "vehicle,level,date\nV01,Repair,2024-01-09\nV77,P1,2024-01-09\nV01,P1,2024-01-20\n"
    (path := ui.folder / "log.csv").write_text(log)

    def skip_all():
        dialog = QApplication.activeModalWidget()
        assert not dialog.ok.isEnabled()
        dialog.findChild(QuestionList).skip_rest.click()
        dialog.ok.click()

    QTimer.singleShot(0, skip_all)
    for _ in range(2):
        rows, notes = read_asking(ui.window, partial(read_readings, fleet, path))
        assert [(row.name, row.history[0].level) for row in rows] == [("V01", "P1")]
        assert "row 3 ('V77') was skipped" in " ".join(notes)
