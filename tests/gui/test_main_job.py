import csv
from dataclasses import replace

from PySide6.QtCore import Qt

import railplanner
from railplanner.model.paper_fleets import paper_fleet
from railplanner.solvers import SOLVERS
from tests.gui.driver import cells


def race(ui, *solvers):
    options = ui.go("Runs").options
    ui.click(options.advanced)
    for row, name in enumerate(SOLVERS):
        options.solvers.item(row).setCheckState(
            Qt.CheckState.Checked if name in solvers else Qt.CheckState.Unchecked
        )
    return options


def points(ui, curve=0):
    curves = ui.pages.runs.chart.curves
    values = curves[curve].getData()[1] if len(curves) > curve else None
    return [] if values is None else list(values)


def test_an_example_is_optimised_by_gardx_stopped_seen_exported_saved_and_reopened(ui):
    ui.click(ui.window.start_page.examples["skoda-10"])
    race(ui, "gardx")
    ui.controls.objective_box.setCurrentText("Maintenance cost")
    ui.controls.seconds.setValue(600)
    ui.click(ui.controls.optimise)
    ui.wait(lambda: len(set(points(ui))) > 2)
    assert points(ui)[0] == 36_478_000 > points(ui)[-1]
    assert "left" in ui.controls.progress.text()
    ui.click(ui.controls.stop)
    ui.settle()
    (run,) = ui.project.runs
    assert (run.solver, run.stopped, run.parameters["population"]) == ("gardx", True, 160)

    timeline = ui.go("Timeline").chart
    overhauls = sum(railplanner.simulate(ui.project, run.plan).visits["level"] == 3)
    assert len(timeline.visit_items[3].opts["x0"]) == overhauls > 0
    ui.command("Export the plan/Standard CSV files", paths=["out"])
    with (ui.folder / "out" / "visits.csv").open(encoding="utf-8") as file:
        assert (
            sum(float(row["cost"]) for row in csv.DictReader(file)) == run.figures.maintenance_cost
        )

    ui.press("Ctrl+S", paths=["fleet.rail"])
    saved = ui.project
    ui.press("Ctrl+W")
    assert ui.window.start_page.isVisible()
    recent = ui.window.start_page.recent
    ui.click_item(recent, recent.model().index(0, 0))
    ui.settle()
    assert ui.project == saved
    assert (
        f"{run.figures.maintenance_cost:,.0f} PLN"
        in ui.pages.summary.cards["maintenance_cost"].toolTip()
    )


def test_two_clicks_lead_from_the_first_start_to_the_summary_of_a_better_plan(ui):
    ui.click(ui.window.start_page.examples["rental"])
    ui.controls.seconds.setValue(1)
    ui.click(ui.controls.optimise)
    ui.settle()
    assert ui.pages.page is ui.pages.summary
    assert ui.pages.summary.cards["waiting_days"].change.text().startswith("−")


def test_solvers_and_seeds_race_on_one_plot_and_are_compared(ui):
    ui.open(paper_fleet("dragon", 6, 60))
    race(ui, "sa", "bh").seeds.setValue(2)
    ui.controls.seconds.setValue(1)
    ui.press("F5")
    ui.wait(lambda: points(ui, 1))
    assert "Run 2 of 3" in ui.controls.progress.text()
    ui.settle()
    table = ui.pages.runs.table
    assert cells(table.view, 0) == [
        "SA: Lowest total cost",
        "SA: Lowest total cost 2",
        "BH: Lowest total cost",
    ]
    baseline = railplanner.simulate(ui.project).figures.total_cost
    best = min(r.figures.total_cost for r in ui.project.runs)
    for row, run in zip(table.model.rows, ui.project.runs, strict=True):
        value = run.figures.total_cost
        assert row[1:4] == (round(value), round(baseline - value), round(value - best))
    assert len(ui.pages.runs.chart.curves) == 3


def test_a_heuristic_that_loses_to_the_baseline_says_so(ui):
    ui.open(replace(paper_fleet("skoda", 6, 24), reassignment_cost=1e5))
    race(ui, "bh")
    ui.press("F5")
    ui.settle()
    assert ui.pages.summary.verdict.text().startswith("This plan is worse than the baseline.")


def test_a_run_is_renamed_continued_made_the_baseline_and_deleted(ui):
    fleet = paper_fleet("dragon", 6, 60)
    ui.open(fleet.with_run(railplanner.solve(fleet, evaluations=200)))
    table = ui.go("Runs").table
    ui.click_cell(table.view, 0, 0)
    ui.press("F2", answers=["Plan A"])
    ui.settle()
    assert ui.controls.shown.currentText() == "Plan A"
    ui.click_cell(table.view, 0, 0)
    ui.controls.seconds.setValue(1)
    table.continue_action.trigger()
    ui.settle()
    first, second = ui.project.runs
    assert (second.name, second.trace[0].value) == ("Plan A, continued", first.figures.total_cost)
    ui.go("Runs")
    ui.click_cell(table.view, 1, 0)
    table.baseline_action.trigger()
    ui.settle()
    assert (ui.project.baseline, table.model.rows[1][2]) == (second.plan, 0)
    ui.click_cell(table.view, 0, 0)
    ui.press("Del")
    assert ui.project.runs == (second,)


def test_after_an_edit_a_run_shows_no_figures_until_it_is_evaluated_again(ui):
    fleet = paper_fleet("dragon", 4, 24)
    ui.open(fleet.with_run(railplanner.solve(fleet, evaluations=500)))
    ui.type_into(ui.go("Jobs"), 0, "km_per_day", "900")
    assert ui.controls.shown.currentText() == "Lowest total cost (out of date)"
    assert ui.go("Runs").table.model.rows[0][1:7] == (None,) * 5 + ("out of date",)
    summary = ui.go("Summary")
    assert not summary.content.isVisible()
    ui.click(summary.notice.button)
    ui.settle()
    assert summary.content.isVisible()
    assert (
        ui.project.runs[0].figures
        == railplanner.simulate(ui.project, ui.project.runs[0].plan).figures
    )


def test_closing_during_a_run_stops_it_and_offers_to_save_its_best_plan(ui):
    ui.open(paper_fleet("skoda", 10, 60))
    ui.controls.seconds.setValue(600)
    ui.pages.runs.options.is_robust.setChecked(True)
    ui.press("F5")
    ui.wait(lambda: points(ui))
    ui.press("Ctrl+Q", answers=["Save"], paths=["kept.rail"])
    (run,) = railplanner.load(ui.folder / "kept.rail").runs
    assert (run.stopped, run.robust, ui.window.isVisible()) == (True, 20, False)


def test_a_project_with_errors_does_not_start_a_run(ui):
    ui.open(replace(paper_fleet("skoda", 2, 6), policies=()))
    ui.press("F5", answers=["OK"])
    assert "there are no levels" in ui.asked[0]
    assert not ui.pages.runs.queue.is_busy
