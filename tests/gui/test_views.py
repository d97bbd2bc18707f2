import csv
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent, QImage, QTextDocument
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QTableView,
    QToolTip,
    QWidget,
)

import railplanner
from railplanner import Pin, Vehicle, Workshop
from railplanner.gui.charts.base import Chart
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.views import base
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import DARK
from railplanner.model.costs import COST_PARTS
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation import run_of_plan
from tests.analysis.test_appraisal import bunched
from tests.builders import CASES, START, day, level, plan, project, rows_of
from tests.files.test_report import text_in
from tests.gui.driver import CTRL, LEFT, cells, position_of
from tests.months import closed
from tests.railway import Railway, scenario_of, with_odometers
from tests.text.sources import FILES, source_of


@pytest.fixture(scope="module")
def rental():
    fleet = railplanner.example()
    return fleet.with_run(railplanner.solve(fleet, evaluations=30_000))


def lived():
    """With three closed months, their logs, and a plan agreed in each."""
    fleet = with_odometers(replace(railplanner.example(), months=24))
    railway, fleet = Railway(fleet, scenario_of(fleet, 0)), railplanner.agree(fleet)
    for _ in range(3):
        fleet = railplanner.agree(closed(fleet, *railway.run_month(), unconfirmed="open"))
    return fleet


def every_view(ui):
    needs = {Page.CHANGES: ui.project.agreed, Page.BAYS: ui.project.workshops}
    for title in (each.title for each in Page if needs.get(each, True)):
        page = ui.go(title)
        for tab in range(page.tabs.count()) if hasattr(page, "tabs") else [None]:
            if tab is not None:
                page.tabs.setCurrentIndex(tab)
            yield page


def test_the_baseline_can_be_shown_beside_the_plan(ui, rental):
    ui.open(rental)
    page = ui.go("Timeline")
    page.beside.trigger()
    assert [lane.outcome.plan for lane in page.chart.lanes] == [
        rental.runs[0].plan,
        railplanner.baseline_plan(rental),
    ]


def test_cells_are_swapped_and_pinned_by_hand_and_the_rest_is_optimised(ui):
    ui.open(project(vehicles=3, jobs=(100, 500, 900), months=3, reassignment_cost=1))
    page = ui.go("Who runs what")
    before = page.figures.text()
    ui.click_cell(page.view, 0, 1)
    ui.click_cell(page.view, 2, 1, CTRL)
    ui.press("S")
    (edited,) = ui.project.runs
    assert rows_of(edited.plan) == ["J1 J3 J1", "J2 J2 J2", "J3 J1 J3"]
    assert page.figures.text() != before
    assert "Reassignments\u00a04" in page.figures.text()
    ui.click_cell(page.view, 0, 1)
    ui.press("P")
    assert ui.project.pins == (Pin("V1", "J3", START + 1, START + 1),)
    ui.click_cell(page.view, 1, 1, CTRL)
    ui.press("S")
    assert "2024-02, V1: it has J2, but is fixed to J3" in page.banner.text.text()
    ui.controls.seconds.setValue(1)
    ui.click(page.optimise)
    ui.settle()
    assert ui.project.runs[-1].plan.job(0, 1) == "J3"
    assert ui.project.runs[-1].figures.total_cost < edited.figures.total_cost


def test_overload_next_visits_and_changes_are_listed(ui):
    ui.open(rental := railplanner.import_tables(CASES / "rental-released").project)
    page, baseline = ui.go("Workshop load"), railplanner.simulate(rental)
    assert sum(row[3] for row in page.overloads.model.rows) == baseline.figures.overload_days
    page = ui.go("Next 12 months")
    ui.click(page.all_levels)
    assert len(page.visits.model.rows) == sum(baseline.visits["start"] < 365)
    page = ui.go("For the dispatcher")
    page.month.set_month(rental.start + 2)
    assert [row[1:] for row in page.changes.model.rows] == [("(spare)", "Track works 2")]


def test_the_budget_shows_cash_in_its_table_and_chart_and_wear_apart(ui, rental):
    ui.open(rental)
    page = ui.go("Budget")
    plans = railplanner.simulate(rental, rental.runs[0].plan), railplanner.simulate(rental)
    cash = [own.ledger.cash(own.year_starts).tolist() for own in plans]
    lines = {line.label: line.cells for line in page.model.sheet.lines}
    assert [lines[label][:-2] for label in ("Cash", "Baseline's cash")] == cash
    assert page.model.headerData(len(lines) - 1, Qt.Orientation.Vertical) == "Left to pay later"
    assert lines["Left to pay later"][-2] == plans[0].figures.wear_change
    *_, top, theirs = page.chart.plot.items
    assert (top.opts["y1"].tolist(), theirs.opts["height"].tolist()) == (
        pytest.approx(cash[0]),
        cash[1],
    )
    assert page.notes.text().endswith("It is no part of the cash.")


def test_the_cards_have_the_two_largest_parts_of_the_cost(ui):
    jobs = [railplanner.Job("J1", 100), railplanner.Job("J2", 100)]
    fleet = project([level(days=20)], 2, jobs, months=2, reassignment_cost=30)
    ui.open(fleet.with_run(run_of_plan(fleet, plan(fleet, "J1 J2", "J2 J1"), "swap")))
    cards = ui.go("Summary").cards
    shown = [part.key for part in COST_PARTS if cards[part.key].isVisible()]
    assert shown == ["maintenance_cost", "reassignment_cost"]


def test_views_and_the_report_know_a_simulation_only_by_its_outcome():
    inner = re.compile(r"\.replay\b|simulation\.(arrays|kernel)")
    views = (name for name in FILES if name.startswith(("gui/", "files/report/")))
    assert [name for name in views if inner.search(source_of(name))] == []


def with_exceptions():
    """V1 runs past its limit until its booked date, and the plan's own booking falls through."""
    extension = railplanner.Booking("V1", "A", day("02-20"), "run")
    fleet = project(
        [level(days=40, advance_days=1)], 2, months=3, stand_in_days=2, bookings=[extension]
    )
    early = replace(
        railplanner.baseline_plan(fleet), bookings=(railplanner.Booking("V2", "A", day("01-03")),)
    )
    return fleet.with_run(run_of_plan(fleet, early, "early"))


def test_every_table_exports_to_csv_and_every_chart_to_png_and_svg(ui):
    rental = railplanner.import_tables(CASES / "rental-released").project
    runs = (
        *railplanner.trade_offs(rental, points=2, evaluations=200),
        railplanner.solve(rental, "bh"),
    )
    rental = replace(rental, runs=runs)  # the last has overload to list
    ui.open(rental.with_variant("Bay", railplanner.what_if(rental, more_bays=1)))
    sweep = ui.go("How many")
    for box, value in ((sweep.fewer, 0), (sweep.more, 0), (sweep.seconds, 1)):
        box.setValue(value)
    ui.click(sweep.starter.button)
    ui.go("A bad year").scenarios.setValue(10)
    ui.click(ui.pages.sensitivity.starter.button)
    seen = set()

    def views():
        yield from every_view(ui)
        ui.open(lived())
        yield from every_view(ui)
        ui.open(replace(bunched(), bookings=(railplanner.Booking("V1", "A", day("01-02")),)))
        yield ui.go("Workshop load")
        ui.open(with_exceptions())
        yield from map(ui.go, ("Shortage", "Workshop load"))
        ui.pages.open_vehicle("V1")
        yield ui.pages.vehicle
        ui.open(replace(bunched(), budgets=(railplanner.Budget(2024, 5_000),)))
        yield ui.go("Budget")
        ui.go("How many")
        sweep.subject.setCurrentText("Yearly cap on overhauls")
        sweep.seconds.setValue(1)
        ui.click(sweep.starter.button)
        ui.settle()
        yield sweep

    for page in views():
        for table in (each for each in page.findChildren(ResultTable) if each.isVisible()):
            ui.paths.append("t.csv")
            table.export.menu().actions()[1].trigger()
            rows = list(csv.reader((ui.folder / "t.csv").read_text("utf-8").splitlines()))
            assert (rows[0], len(rows) - 1) == (list(table.model.headers), len(table.model.rows))
            seen.add(table)
        for chart in (each for each in page.findChildren(Chart) if each.isVisible()):
            ui.paths += ["c.png", "c.svg"]
            for action in chart.export.menu().actions():
                action.trigger()
            assert QImage(str(ui.folder / "c.png")).width() == 2 * chart.canvas.viewport().width()
            assert len(ElementTree.parse(ui.folder / "c.svg").findall(".//{*}text")) > 3
            seen.add(chart)
    seen.add(ui.pages.live_search.chart)  # which is gone when its search ends
    assert seen == {*ui.window.findChildren(ResultTable), *ui.window.findChildren(Chart)}


def test_sensitivity_goes_into_the_report_and_lapses_with_an_edit(ui, rental):
    ui.open(rental)
    page = ui.go("A bad year")
    page.scenarios.setValue(20)
    ui.click(page.starter.button)
    ui.settle()
    assert page.results.tested == railplanner.sensitivity(
        rental, rental.runs[0].plan, percent=20, drift=10, scenarios=20
    )
    assert "of 20 scenarios" in (verdict := page.verdict.text())
    ui.command("Export a PDF report", paths=["with.pdf"])
    ui.area.results.show(None)
    ui.settle()
    assert page.results.tested is None
    ui.command("Export a PDF report", paths=["without.pdf"])
    assert verdict in text_in(ui.folder / "with.pdf")
    assert "has not been tested in a bad year" in text_in(ui.folder / "without.pdf")


def test_trade_offs_are_found_and_a_click_opens_one(ui):
    ui.open(paper_fleet("skoda", 6, 36))
    page = ui.go("Trade-offs")
    page.against.setCurrentText("reassignments")
    page.seconds.setValue(1)
    assert not page.chart.isVisible()
    ui.click(page.invitation.button)
    ui.settle()
    ui.qtbot.wait(50)
    run = ui.project.runs[0]
    place = position_of(page.chart, run.figures.reassignments, run.figures.total_cost)
    ui.qtbot.mouseClick(page.chart.canvas.viewport(), LEFT, pos=place)
    ui.settle()
    assert (ui.pages.page, ui.area.results.shown) == (ui.pages.summary, run.name)


def test_names_are_never_rendered_as_markup(ui):
    name = "<h1>&amp"
    fleet = project(
        [level(name, km=1000)],
        [Vehicle(name, "T")],
        [railplanner.Job(name, 100)],
        currency=name,
        name=name,
        workshops=[Workshop(name, 1, (name,))],
    )
    fleet = fleet.with_run(replace(railplanner.solve(fleet, evaluations=10), name=name))
    ui.open(railplanner.agree(fleet, note=name).with_variant(name, fleet))
    shown = 0
    for page in every_view(ui):
        for label in (each for each in page.findChildren(QLabel) if name in each.text()):
            assert label.textFormat() == Qt.TextFormat.PlainText
        for chart in (each for each in page.findChildren(Chart) if each.isVisible()):
            texts = [
                item.toPlainText()
                for item in chart.canvas.scene().items()
                if hasattr(item, "toPlainText")
            ]
            shown += any(name in text for text in texts)
    assert shown >= 4  # the convergence, cost, timeline and variants' charts
    tip = QTextDocument()
    tip.setHtml(ui.pages.plan.model.index(0, 0).data(Qt.ItemDataRole.ToolTipRole))
    assert tip.toPlainText().startswith(f"{name}, 100 km a day")


def test_every_view_fits_a_small_screen_and_names_its_controls_in_the_dark_too(ui, rental):
    ui.open(railplanner.agree(rental))
    ui.command("Theme/Dark")
    kinds = QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox
    for page in every_view(ui):
        size = ui.window.minimumSizeHint()
        assert size.width() <= 1366
        assert size.height() <= 700
        for widget in page.findChildren(QWidget):
            is_inner = (
                isinstance(widget, QHeaderView)
                or isinstance(widget.parent(), kinds)
                or widget.objectName().startswith("qt_")
            )
            if isinstance(widget, kinds) and widget.isVisible() and not is_inner:
                assert widget.accessibleName() or widget.text()
        for chart in (each for each in page.findChildren(Chart) if each.isVisible()):
            assert chart.canvas.backgroundBrush().color().name() == DARK.base.lower()


def test_help_explains_the_terms(ui):
    ui.press("F1")
    assert (
        "Left to pay later."
        in ui.dialog.findChild(
            QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly
        ).toPlainText()
    )


def test_the_baseline_alone_is_not_shown_on_a_scale_of_fractions(ui):
    ui.open(paper_fleet("skoda", 10, 60))
    chart = ui.go("Runs").chart
    chart.canvas.grab()  # the range is set when it is painted
    low, high = chart.plot.vb.viewRange()[1]
    assert low < 20_220_801 - 5_000 < 20_220_801 + 5_000 < high


def test_the_plans_grid_is_exported_as_it_is_shown(ui):
    ui.open(project(vehicles=2, months=2))
    buttons = ui.go("Who runs what").findChildren(QAbstractButton)
    ui.paths.append("grid.csv")
    next(each for each in buttons if each.text() == "CSV").menu().actions()[1].trigger()
    assert (ui.folder / "grid.csv").read_text() == "vehicle,2024-01,2024-02\nV1,J1,J1\nV2,,\n"


def test_cards_say_figures_as_people_do_and_keep_the_exact_ones_in_their_tips(ui):
    ui.open(railplanner.example())
    cards = ui.go("Summary").cards
    assert cards["total_cost"].value.text() == "61.9 million PLN"
    assert "61,850,456 PLN" in cards["total_cost"].toolTip()
    assert cards["availability_days"].value.text() == "92.5%"
    assert b" million<" in ui.pages.summary.costs.picture("svg")


def test_six_years_of_the_plan_are_in_view_at_once(ui, rental):
    ui.window.resize(1366, 700)
    ui.open(rental)
    page = ui.go("Who runs what")
    assert page.view.horizontalScrollBar().maximum() == 0
    ui.click(page.wide)
    assert page.view.columnWidth(0) == 90


def test_why_adds_up_and_prices_a_decision_and_shows_its_place(ui, rental):
    ui.open(rental)
    assert ui.pages.page is ui.pages.today
    page, run = ui.go("Why"), rental.runs[0]
    saving = railplanner.simulate(rental).figures.total_cost - run.figures.total_cost
    assert page.chart.steps[-1].end == round(saving, 2)
    canvas, place = page.chart.canvas.viewport(), position_of(page.chart, saving / 2, 0)
    QApplication.sendEvent(
        canvas, QHelpEvent(QEvent.Type.ToolTip, place, canvas.mapToGlobal(place))
    )
    assert page.chart.steps[0].label in QToolTip.text()
    assert cells(page.yields.view, 0) == ["P3", "P4", "P5"]
    row = next(n for n, text in enumerate(cells(page.decisions.view, 3)) if "forward" in text)
    vehicle = page.decisions.model.rows[row][2]
    ui.click_cell(page.decisions.view, row, 3)
    assert page.verdict.text().startswith("Total cost ")
    assert vehicle in cells(page.shifts.view, 0)
    page.show_action.trigger()
    assert ui.pages.timeline.editor.subject.text().startswith(f"{vehicle}'s P")
    ui.go("Why").revert_action.trigger()
    assert len(ui.area.results.run.plan.bookings) == len(run.plan.bookings) - 1


def test_each_finding_is_a_link_to_its_place(ui):
    ui.open(railplanner.example())
    panel = ui.go("Summary").findings
    row, wait = next((n, f) for n, f in enumerate(panel.shown) if " waits " in f.text)
    ui.click_item(panel.list, panel.list.model().index(row, 0))
    timeline = ui.pages.timeline
    assert ui.pages.page is timeline
    assert timeline.editor.selection.vehicle == wait.vehicle
    assert wait.vehicle in timeline.chart.view.vehicles


def test_typical_risks_are_assumed_with_a_click_and_tested_and_the_run_stays(ui, rental):
    ui.open(rental)
    page = ui.go("A bad year")
    ui.click(page.risks.button)
    ui.settle()
    page.scenarios.setValue(20)
    ui.click(page.starter.button)
    ui.settle()
    assert ui.project.is_current(rental.runs[0])
    assert "Vehicles fail, and visits overrun." in page.verdict.text()
    assert {"Failures", "Days of overrun"} <= set(cells(page.means.view, 0))
    assert cells(page.years.view, 0) == [str(year) for year in range(2027, 2033)]
    summary = ui.go("Summary")
    assert summary.verdict.text().endswith("The planned figures leave out failures and overruns.")
    after = ui.go("After the horizon")
    assert after.verdict.text().startswith("If the last jobs go on from 2033-01 to 2033-12")
    assert all(row[2].year == 2033 for row in after.theirs.model.rows)


def test_summary_shows_the_steps_to_a_plan_and_the_jobs_can_be_kept(ui, rental):
    ui.open(rental)
    steps, run = ui.go("Summary").steps, rental.runs[0]
    assert [card.title.text()[:16] for card in steps.cards] == [
        "Fixed assignment",
        "Slots booked",
        "Jobs changed too",
    ]
    assert f"{run.steps.slots_booked.total_cost:,.0f}" in steps.cards[1].total.toolTip()
    assert steps.isVisible()
    assert ui.window.minimumSizeHint().height() <= 650
    runs = ui.go("Runs")
    ui.click(runs.options.keep_jobs)
    runs.controls.seconds.setValue(1)
    runs.optimise()
    ui.settle()
    assert ui.project.runs[-1].keep_jobs
    assert (ui.project.runs[-1].plan.grid == railplanner.baseline_plan(rental).grid).all()
    assert not ui.go("Summary").steps.isVisible()
    ui.answers = ["Discard"]
    ui.open(paper_fleet("skoda", 4, 12))
    ui.answers = []
    assert not ui.go("Runs").options.keep_jobs.isVisible()


@pytest.mark.parametrize(
    "title", ["Summary", "Why", "Forecast", "Budget", "Today", "Who runs what"]
)
def test_a_large_fleets_pages_are_worked_out_beside_the_window(ui, rental, monkeypatch, title):
    def shown():
        page = ui.go(title)
        ui.settle()
        assert page.currentWidget() is page.content
        labels = [label.text() for label in page.content.findChildren(QLabel)]
        return labels, [cells(view, 1) for view in page.content.findChildren(QTableView)]

    ui.open(rental)
    at_once = shown()
    monkeypatch.setattr(base, "_LARGE", 0)
    page = ui.go(title)
    page.redraw()
    assert page.currentWidget() is page.notice.parent()
    assert shown() == at_once
