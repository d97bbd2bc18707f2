from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

import railplanner
from railplanner import Budget, Month
from railplanner.analysis.budget_sheet import CAP
from railplanner.gui.pages.what_if.questions import QUESTIONS
from tests.analysis.test_appraisal import SHORT, bunched
from tests.gui.driver import cells
from tests.simulation.test_money import leaving, three_vehicles


@pytest.fixture
def page(ui):
    fleet = replace(three_vehicles(months=36), budgets=())
    ui.open(fleet.with_run(railplanner.solve(fleet, evaluations=100)))
    return ui.go("Budget")


def line(page, label):
    return next(each.cells for each in page.model.sheet.lines if each.label == label)


def type_cap(ui, page, column, text):
    ui.click_cell(page.table, page.model.row_of(CAP), column)
    ui.press("F2")
    ui.qtbot.keyClicks(QApplication.focusWidget(), text)
    ui.press("Return")
    ui.settle()


def test_a_cap_is_typed_into_the_budget_and_the_plan_is_tried_under_it(ui, page):
    assert not page.caps.isVisible()
    type_cap(ui, page, 0, "2.5k")
    assert ui.project.budgets == (Budget(2026, 2_500),)
    assert ui.project.is_current(ui.project.runs[0])
    assert (line(page, "Cash")[0], line(page, "Left of the cap")[0]) == (2_000, 500)
    assert "1 vehicle stands for want of money, for 245 days" in page.banner.text.text()
    assert page.caps.isVisible()
    ui.command("Undo change the cap")
    assert (ui.project.budgets, line(page, "Cash")[0]) == ((), 3_000)


def test_a_bad_cap_changes_nothing_and_says_why(ui, page):
    type_cap(ui, page, 1, "-4")
    assert ui.project.budgets == ()
    assert page.banner.text.text() == "The cap for 2027 was not changed: -4 is negative."


def test_caps_are_pasted_repeated_and_lifted(ui, page):
    def caps():
        ui.settle()
        return [(row.year, row.cap) for row in ui.project.budgets]

    ui.click_cell(page.table, page.model.row_of(CAP), 0)
    QApplication.clipboard().setText("3000\t2000\r\n")
    ui.press("Ctrl+V")
    assert caps() == [(2026, 3_000), (2027, 2_000)]
    page.repeat.trigger()
    assert caps() == [(2026, 3_000), (2027, 3_000), (2028, 3_000)]
    ui.press("Del")
    assert caps() == [(2027, 3_000), (2028, 3_000)]
    assert cells(ui.go("Caps").view, 0) == ["2027", "2028"]


def test_the_range_to_expect_is_shared_with_the_test_and_goes_into_the_workbook(ui, page):
    ui.click(page.starter.button)
    ui.settle()
    assert line(page, "High (90%)")[-2] == 9_000
    assert "Expect 9,000 PLN in all" in page.verdict.text()
    ui.command("Export the budget", paths=["b.xlsx"])
    assert (ui.folder / "b.xlsx").read_bytes().startswith(b"PK")
    assert ui.go("A bad year").tabs.isVisible()


def test_the_rates_are_out_of_sight_until_wanted_and_moving_the_start_keeps_the_prices(ui, page):
    finance = (settings := ui.go("Settings")).finance
    assert not finance.inflation.isVisible()
    ui.click(finance.offer)
    finance.inflation.setValue(3)
    finance.discount.setValue(4)
    settings.start.set_month(Month(2027, 1))
    assert (ui.project.inflation_percent, ui.project.price_year) == (3, 2026)
    ui.open(replace(ui.project, runs=()))
    assert ui.go("Summary").cards["present_value"].isVisible()


def test_the_notice_asks_how_a_vehicle_leaves_and_then_offers_to_withdraw_it(ui):
    ui.open(leaving(None))
    notice = ui.pages.notice
    assert "sold, scrapped or returned?" in notice.text.text()
    ui.click(notice.answers[0])
    ui.settle()
    assert ui.project.vehicles[0].leaves_as == "scrapped"
    assert not notice.answers[0].isVisible()
    ui.click(notice.button)
    ui.settle()
    assert (ui.project.vehicles[0].last, notice.isVisible()) == (Month(2026, 6), False)


def test_a_what_if_takes_a_date_and_a_price_that_can_be_changed(ui):
    def answer():
        ui.settle()
        return {row[0]: row[2] for row in page.table.model.rows}["Does it pay?"].replace("\n", " ")

    ui.open(SHORT)
    page = ui.go("Variants")
    ui.click(page.offers[QUESTIONS[0]])
    ui.dialog.form.fields["Delivered in"].set_month(Month(2026, 1))
    ui.click(ui.dialog.ok)
    assert answer().startswith("It pays at a price of up to 36,500 PLN a year.")
    page.table.view.selectColumn(2)
    page.price_action.trigger()
    ui.dialog.price.way.setCurrentIndex(2)
    ui.dialog.price.amount.setValue(60_000)
    ui.click(ui.dialog.ok)
    assert answer().startswith("It pays: the net present value is 69,000 PLN. It pays back in 2027")


def test_the_sweep_over_the_cap_shows_who_stands_and_a_cap_becomes_a_variant(ui):
    ui.open(bunched())
    sweep = ui.go("How many")
    sweep.subject.setCurrentText("Yearly cap on overhauls")
    assert not sweep.fewer.isVisible()
    sweep.seconds.setValue(1)
    ui.click(sweep.starter.button)
    ui.settle()
    assert "no one waits for money is 2,000 PLN" in sweep.remark.text()
    assert sweep.standing.isVisible()
    sweep.table.view.selectRow(len(sweep.points) - 1)
    sweep.keep_action.trigger()
    assert [row.cap for row in ui.document.whole.variants[0].project.budgets] == [1_600] * 2
