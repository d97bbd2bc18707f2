from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtWidgets import QApplication, QCalendarWidget

import railplanner
from railplanner import Job, Month, TimeLimit
from railplanner.gui.project.commands import Command
from railplanner.gui.widgets.formats import follow_locale
from railplanner.model import labels
from railplanner.model.columns import TABLES
from railplanner.model.paper_fleets import paper_fleet
from tests.gui.driver import LEFT, cells

FLEET = paper_fleet("skoda", 4, 12)


def test_a_new_fleet_is_made_by_the_guide(ui):
    ui.click(ui.window.start_page.tiles[Command.NEW_FLEET])
    ui.dialog.policy.setCurrentIndex(1)
    ui.dialog.vehicles.setValue(5)
    ui.dialog.jobs.setValue(4)
    ui.click(ui.dialog.ok)
    assert (len(ui.project.vehicles), ui.project.vehicles[0].type) == (5, "E6ACTa Dragon 2")
    assert [job.km_per_day for job in ui.project.jobs] == [400, 500, 600, 700]
    assert ui.window.isWindowModified()


def test_cells_take_units_and_every_edit_can_be_undone(ui):
    ui.open(FLEET)
    editor = ui.go("Policies")
    ui.type_into(editor, 0, "duration_days", "6 h")
    ui.type_into(editor, 2, "time_limit", "2.5 years")
    assert (ui.project.policies[0].duration_days, ui.project.policies[2].time_limit) == (
        0.25,
        TimeLimit(30, "months"),
    )
    ui.press("Ctrl+Z")
    ui.press("Ctrl+Z")
    assert (ui.project, ui.window.isWindowModified()) == (FLEET, False)
    ui.press("Ctrl+Y")
    assert cells(editor.view, 4)[0] == "0.25"


@pytest.mark.parametrize(
    ("locale", "number", "day", "shown"),
    [
        ("pl_PL", "12 345,5", "03.04.2023", ["12\u00a0345,5", "03.04.2023"]),
        ("en_US", "12,345.5", "4/3/2023", ["12,345.5", "04/03/2023"]),
        ("de_DE", "12.345,5", "3.4.23", ["12.345,5", "03.04.2023"]),
    ],
)
def test_numbers_and_dates_are_typed_and_shown_in_the_users_formats(ui, locale, number, day, shown):
    QLocale.setDefault(QLocale(locale))
    follow_locale()
    ui.open(FLEET)
    editor = ui.go("Vehicles")
    ui.type_into(editor, 0, "odometer", number)
    ui.type_into(editor, 0, "in_service", day)
    assert (ui.project.vehicles[0].odometer, ui.project.vehicles[0].in_service) == (
        12_345.5,
        date(2023, 4, 3),
    )
    assert [cells(editor.view, column)[0] for column in (3, 2)] == shown


@pytest.mark.parametrize(
    ("page", "column", "text", "message"),
    [
        ("Jobs", "km_per_day", "-4", "jobs, row 1, km_per_day: -4 is negative"),
        ("Jobs", "km_per_day", "far", "'far' is not a number"),
        ("Jobs", "km_per_day", "2600", "more than the km limit of 2,500"),
        ("Vehicles", "vehicle", "V02", "duplicate name"),
        ("Vehicles", "type", "Tram", "no type named 'Tram'"),
    ],
)
def test_a_bad_value_is_named_and_changes_nothing(ui, page, column, text, message):
    ui.open(FLEET)
    editor = ui.go(page)
    ui.type_into(editor, 0, column, text)
    assert editor.banner.isVisible()
    assert message in editor.banner.text.text()
    assert ui.project == FLEET


def test_a_problem_is_listed_at_once_and_leads_to_its_cell(ui):
    ui.open(FLEET)
    vehicles, problems = ui.go("Vehicles"), ui.area.problems
    ui.type_into(vehicles, 2, "back_on", "2024-02-01")
    assert cells(problems.list, 0) == [
        "Vehicles, row 3, In workshop for: V03 is back on 01/02/2024, so it needs the level that "
        "it is in for"
    ]
    ui.go("Jobs")
    ui.click_cell(problems.list, 0, 0)
    index = vehicles.view.currentIndex()
    assert (ui.pages.page, index.row(), vehicles.model.columns[index.column()].name) == (
        vehicles,
        2,
        "workshop_level",
    )
    ui.type_into(vehicles, 2, "workshop_level", "P3")
    assert not problems.isVisible()


def test_sorting_and_filtering_change_the_view_and_edits_reach_the_right_row(ui):
    ui.open(FLEET)
    editor = ui.go("Jobs")
    editor.view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    editor.view.setFocus()
    ui.press("Ctrl+F")
    ui.qtbot.keyClicks(editor.filter, "400")
    assert cells(editor.view, 0) == ["J02", "J01"]
    ui.type_into(editor, 0, "km_per_day", "410")
    assert [job.km_per_day for job in ui.project.jobs] == [400, 410, 700, 700]


def test_rows_are_added_duplicated_and_deleted_and_what_is_in_use_is_named(ui):
    ui.open(railplanner.example())
    editor = ui.go("Types")
    ui.click_cell(editor.view, 0, 0)
    ui.press("Ctrl+D")
    ui.press("Insert")
    assert cells(editor.view, 0) == ["Tur", "Orlik", "Bizon", "Tur 2", "New type"]
    ui.press("Ctrl+Del")
    ui.click_cell(editor.view, 2, 0)
    ui.press("Ctrl+Del", answers=["Cancel"])
    assert "'Bizon' is used by 10 rows of vehicles" in ui.asked[0]
    assert cells(editor.view, 0) == ["Tur", "Orlik", "Bizon", "Tur 2"]
    ui.type_into(editor, 2, "type", "Wisent")
    assert ui.project.vehicles[-1].type == "Wisent"


def test_a_level_is_inserted_and_moved_within_its_policy(ui):
    ui.open(FLEET)
    editor = ui.go("Policies")
    ui.click_cell(editor.view, 1, 0)
    ui.press("Ctrl+D")
    ui.press("Alt+Shift+Up")
    assert ui.project.level_names == ("P1", "P6", "P2", "P3", "P4", "P5")


def test_a_policy_is_copied_from_the_library(ui):
    ui.open(FLEET)
    ui.go("Policies").library.menu().actions()[1].trigger()
    assert list(ui.project.levels_by_policy) == ["Škoda 31E", "E6ACTa Dragon 2"]


def test_blocks_are_copied_to_and_pasted_from_a_spreadsheet(ui):
    ui.open(replace(FLEET, jobs=(Job("=A1", 112.5), Job("0007", 1.125))))
    editor, clipboard = ui.go("Jobs"), QApplication.clipboard()
    ui.click_cell(editor.view, 0, 0)
    ui.click_cell(editor.view, 1, 1, Qt.KeyboardModifier.ShiftModifier)
    ui.press("Ctrl+C")
    assert clipboard.text() == '\'=A1\t112.5\n="0007"\t1.1250\n'
    ui.click_cell(editor.view, 1, 0)
    clipboard.setText("Coal\t1,500\t01.03.2024\r\nOre\t300\t\r\n")
    ui.press("Ctrl+V", answers=["1500"])
    assert ui.project.jobs == (
        Job("=A1", 112.5),
        Job("Coal", 1500, Month(2024, 3)),
        Job("Ore", 300),
    )
    before = ui.project
    ui.click_cell(editor.view, 0, 1)
    clipboard.setText("5\nmuch\n")
    ui.press("Ctrl+V")
    assert "row 2, column km_per_day: 'much' is not a number" in editor.banner.text.text()
    assert ui.project is before


def test_a_block_with_headers_fills_an_empty_table(ui):
    ui.open(FLEET)
    editor = ui.go("Fixed jobs")
    QApplication.clipboard().setText("Job\tVehicle\nJ03\tV01\n")
    ui.click(editor.empty)
    ui.press("Ctrl+V")
    assert ui.project.pins == (railplanner.Pin("V01", "J03"),)


def test_the_horizon_currency_and_price_are_edited(ui):
    ui.open(FLEET)
    settings = ui.go("Settings")
    for field, text in (
        (settings.months, "36"),
        (settings.price, "2500"),
        (settings.currency.lineEdit(), "EUR"),
    ):
        field.setFocus()
        ui.press("Ctrl+A")
        ui.qtbot.keyClicks(field, text)
        ui.press("Return")
    assert ui.project == replace(FLEET, months=36, reassignment_cost=2500, currency="EUR")
    assert ui.go("Summary").costs.plot.getAxis("left").labelText == "EUR"
    ui.document.history.undo()
    ui.settle()
    assert ui.pages.summary.costs.plot.getAxis("left").labelText == "PLN"


def test_saving_takes_in_what_is_still_being_typed(ui):
    ui.open(FLEET)
    editor = ui.go("Jobs")
    ui.click_cell(editor.view, 0, 1)
    ui.press("F2")
    ui.qtbot.keyClicks(QApplication.focusWidget(), "321")
    ui.press("Ctrl+S", paths=["a.rail"])
    assert railplanner.load(ui.folder / "a.rail").jobs[0].km_per_day == 321


def test_cells_are_cleared_unless_they_need_a_value(ui):
    ui.open(FLEET)
    editor = ui.go("Policies")
    ui.click_cell(editor.view, 0, 3)
    ui.press("Del")
    ui.click_cell(editor.view, 0, 1)
    ui.press("Del")
    assert ui.project.policies[0] == replace(FLEET.policies[0], km_limit=None)
    assert "level: a value is needed here" in editor.banner.text.text()


def test_lists_and_dates_can_be_picked(ui):
    ui.open(FLEET)
    editor = ui.go("Jobs")

    def pick(column, choose):
        ui.click_cell(editor.view, 0, column)
        ui.press("F2")
        line = QApplication.focusWidget()
        line.actions()[0].trigger()
        choose(QApplication.activePopupWidget())
        ui.qtbot.keyClick(line, Qt.Key.Key_Return)
        ui.settle()
        ui.activate()

    pick(4, lambda menu: ui.qtbot.mouseClick(menu, LEFT, pos=menu.rect().center()))
    pick(2, lambda menu: menu.findChild(QCalendarWidget).clicked.emit(QDate(2024, 5, 17)))
    assert ui.project.jobs[0] == Job("J01", 400, Month(2024, 5), types=("Škoda 31E",))


def test_rows_keep_their_names_in_sight_when_scrolled_sideways(ui):
    ui.open(FLEET)
    editor = ui.go("Vehicles")
    editor.view.horizontalScrollBar().setValue(300)
    assert editor.model.headerData(1, Qt.Orientation.Vertical) == "2  V02"


def test_the_edit_menu_offers_the_pages_commands_only_while_it_is_open(ui):
    ui.open(FLEET)
    editor, menu = ui.go("Jobs"), ui.window.menus.edit
    menu.popup(ui.window.pos())
    assert editor.duplicate_action in menu.actions()
    menu.hide()
    ui.wait(lambda: editor.duplicate_action not in menu.actions())
    ui.activate()
    ui.press("Ctrl+Tab")
    assert ui.pages.page is ui.pages.settings  # the tables between are not in use


def test_a_paste_tells_of_a_column_that_it_skips_and_splits_two_limits(ui):
    ui.open(paper_fleet("skoda", 2, 6))
    editor = ui.go("Policies")
    QApplication.clipboard().setText(
        "level\ttime limit\tWho\nP1\t9 days / 900 km\tus\nP2\t99 days\n"
    )
    ui.click_cell(editor.view, 0, 0)
    editor.paste_action.trigger()
    assert [level.km_limit for level in ui.project.policies[:2]] == [900, 22_000]
    assert "column C ('Who') was skipped" in editor.banner.text.text()


@pytest.mark.parametrize("table", TABLES)
def test_every_column_has_a_header_of_its_own(table):
    headers = [labels.header(column, "PLN") for column in FLEET.columns_of(TABLES[table])]
    assert len(set(headers)) == len(headers)


def test_a_unit_takes_the_form_that_suits_its_number(ui):
    ui.open(replace(FLEET, months=1, stand_in_days=3))
    settings = ui.go("Settings")
    assert (settings.months.text(), settings.stand_in_days.text()) == ("1 month", "3 days")
