from dataclasses import replace

import pytest

import railplanner
from railplanner import Job, Workshop
from railplanner.gui.pages.what_if.questions import QUESTIONS
from tests.builders import due_on, level, project
from tests.gui.driver import cells

FLEET = project(
    [level(months=10, km=50_000, duration=10)],
    [due_on("V1", "01-11"), due_on("V2", "01-11")],
    [Job("J1", 100, hire_per_day=50), Job("J2", 200, hire_per_day=50)],
    months=3,
    workshops=[Workshop("W", 1, ("A",), queue=True)],
    stand_in_days=2,
)


@pytest.fixture
def page(ui):
    ui.open(FLEET)
    return ui.go("Variants")


def add(ui, page, title):
    next(a for a in page.new.menu().actions() if a.text() == f"{title}…").trigger()
    ui.click(ui.dialog.ok)
    ui.settle()


def row(page, label):
    return next(list(cells[1:]) for cells in page.table.model.rows if cells[0] == label)


def test_the_usual_variants_take_two_clicks_and_are_optimised_and_compared_at_once(ui, page):
    ui.click(page.offers[QUESTIONS[0]])
    ui.click(ui.dialog.ok)
    for question in (each for each in QUESTIONS[1:-1] if each.applies(FLEET)):
        add(ui, page, question.title)
    assert page.table.model.headers[1:] == [
        "Main case",
        "1 more T",
        "Without V2",
        "Bays +1",
        "Km +10%",
        "A interval +10%",
        "New contract won",
        "J1 lost",
        "Outside works",
    ]
    assert row(page, "What differs")[3] == "W, Bays: 1 → 2"
    assert row(page, "Days not run")[:4] == [30, 10, 101, 20]
    ui.controls.seconds.setValue(1)
    ui.click(page.optimise)
    ui.settle()
    assert ui.pages.page is page
    assert set(row(page, "Plan")) == {"auto total"}
    figures = [case.runs[0].figures for case in ui.document.whole.cases.values()]
    assert row(page, "Total cost (PLN)") == [round(own.total_cost) for own in figures]
    assert row(page, "Paid in 2024") == [round(own.total_cost - own.wear_change) for own in figures]


def test_a_variant_that_cannot_be_made_stays_in_its_dialog(ui, page):
    ui.click(page.offers[QUESTIONS[2]])
    dialog = ui.dialog
    dialog.form.fields["More bays"].setValue(-1)
    ui.click(dialog.ok)
    assert "workshops, row 1" in dialog.banner.text.text()
    dialog.reject()
    assert ui.document.whole == FLEET


def test_a_copy_is_edited_on_its_own_and_the_main_cases_run_stays_up_to_date(ui):
    ui.open(main := FLEET.with_run(railplanner.solve(FLEET, "fa")))
    add(ui, ui.go("Variants"), "A copy to edit")
    ui.activate()
    ui.type_into(ui.go("Jobs"), 0, "km_per_day", "150")
    assert "the variant “Copy”" in ui.pages.variant_note.text.text()
    assert replace(ui.document.whole, variants=()) == main
    ui.click(ui.pages.variant_note.button)
    ui.settle()
    assert (ui.project.jobs[0].km, ui.area.results.shown) == (100, "fa total")
    ui.press("Ctrl+Z")
    assert (ui.document.variant, ui.project.jobs[0].km) == ("Copy", 100)


def test_a_run_goes_to_the_case_that_it_was_started_for(ui, page):
    add(ui, page, "Another bay")
    ui.document.switch("Bays +1")
    ui.controls.seconds.setValue(1)
    ui.click(ui.controls.optimise)
    ui.document.switch(None)
    ui.settle()
    assert [len(case.runs) for case in ui.document.whole.cases.values()] == [0, 1]


def test_variants_are_opened_renamed_and_deleted(ui, page):
    add(ui, page, "Another bay")
    ui.click_cell(page.table.view, 1, 2)
    ui.answers += ["Main case", "OK", "Two bays"]
    page.rename_action.trigger()
    assert "already a case named 'Main case'" in ui.asked[-1]
    page.rename_action.trigger()
    ui.settle()
    page.open_action.trigger()
    assert (ui.controls.case.currentText(), ui.project.workshops[0].bays) == ("Two bays", 2)
    ui.go("Variants").delete_action.trigger()
    ui.settle()
    assert (ui.document.whole, ui.document.variant) == (FLEET, None)


def test_variants_survive_saving_and_a_crash(ui, page):
    add(ui, page, "Another bay")
    ui.document.switch("Bays +1")
    ui.command("Save", paths=["f.rail"])
    assert railplanner.load(ui.folder / "f.rail") == ui.document.whole
    add(ui, page, "One more vehicle")
    whole, autosave = ui.document.whole, ui.window.filing.autosave
    autosave.timer.timeout.emit()
    ui.settle()
    autosave._lock.unlock()  # as the end of its process would
    ui.new_window()
    ui.answers.append("Recover")
    ui.window.filing.offer_recovery()
    assert (ui.document.whole, len(whole.variants)) == (whole, 2)


def test_a_sweep_plots_cost_and_days_not_run_and_a_point_becomes_a_variant(ui, page):
    sweep = ui.go("How many")
    for box, value in ((sweep.fewer, 0), (sweep.more, 1), (sweep.seconds, 1)):
        box.setValue(value)
    ui.click(sweep.invitation.button)
    ui.settle()
    assert cells(sweep.table.view, 0) == ["2", "3"]
    assert sweep.days.plot.listDataItems()[1].getData()[1].tolist() == [30, 10]
    ui.click_cell(sweep.table.view, 1, 0)
    sweep.keep_action.trigger()
    kept = ui.document.whole.variant("Vehicles of type T: 3")
    assert kept.is_current(kept.runs[0])
