from dataclasses import replace
from datetime import date

import pytest
import xlsxwriter
from PySide6.QtCore import Qt

import railplanner
from railplanner import LastVisit, Vehicle
from railplanner.cli import main
from railplanner.files.tables.mapping import saved
from railplanner.files.tables.options import Question
from railplanner.gui.pages.importing.answers import Answers
from railplanner.gui.pages.importing.steps import Step
from railplanner.model.paper_fleets import paper_fleet
from tests import paired_workbook as paired
from tests.builders import CASES
from tests.gui.driver import cells
from tests.operator_workbook import START, write_operator_workbook

FLEET = paper_fleet("dragon", 2, 24)


def choose(box, text):
    """By what it shows, or by a column's name in files."""
    box.setCurrentIndex(max(box.findText(text), box.findData(text)))
    box.activated.emit(box.currentIndex())


def import_with(ui, **answers):
    ui.click((dialog := ui.dialog).ok)
    for key, answer in answers.items():
        choose(dialog.questions.boxes[key], answer)
    ui.click(dialog.ok)


def test_a_folder_of_tables_becomes_a_project_and_a_schedule_a_run(ui):
    ui.drop(CASES / "edges")
    ui.dialog.settings.start.set_month(railplanner.Month(2024, 1))
    ui.dialog.settings.months.setValue(6)
    ui.wait(
        lambda: (
            ui.dialog.verdict.status.text() == "Ready. The project will have 3 vehicles and 3 jobs."
        )
    )
    ui.click(ui.dialog.ok)
    ui.command("Import a schedule", paths=[CASES / "edges/expected/schedule.csv"])
    assert ui.pages.summary.cards["maintenance_cost"].value.text() == "914,000 PLN"


def operators_workbook(path, odometer):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Okładka").write(0, 0, "Raport miesięczny")
        sheet = book.add_worksheet("Tabor")
        sheet.write(0, 0, "Stan na koniec grudnia")
        for column, header in enumerate(["Numer", "Seria", "W ruchu od", "Licznik"]):
            sheet.merge_range(2, column, 3, column, header)
        sheet.merge_range(2, 4, 2, 5, "Przegląd P2")
        sheet.write_row(3, 4, ["Data", "Przebieg"])
        sheet.write_row(
            4, 0, ["0012", "E6ACTa Dragon 2", "01/02/2023", odometer, "03/12/2023", "9 000 km"]
        )
        sheet.write_row(5, 0, ["Razem", "", "", odometer])


def test_an_operators_own_workbook_is_mapped_once_and_then_remembered(ui):
    ui.open(FLEET)
    operators_workbook(ui.folder / "tabor.xlsx", 150_000)
    ui.press("Ctrl+I", paths=["tabor.xlsx"])
    dialog = ui.dialog
    ui.click_cell(dialog.sheet_list, 1, 0)
    choose(dialog.sheet.table, "vehicles")
    assert (dialog.sheet.header.value(), dialog.sheet.header_rows.value()) == (4, 2)
    for column, name in enumerate(
        ["vehicle", "type", "in_service", "odometer", "P2_date", "P2_km"]
    ):
        choose(dialog.sheet.preview.boxes[column], name)
        ui.settle()
    import_with(ui, date_order="1 February 2023")
    expected = Vehicle(
        "0012",
        "E6ACTa Dragon 2",
        date(2023, 2, 1),
        150_000,
        history=(LastVisit("P2", date(2023, 12, 3), 9000),),
    )
    assert ui.project.vehicles == (*FLEET.vehicles, expected)

    operators_workbook(ui.folder / "next.xlsx", 160_000)
    ui.command("Import tables", paths=["next.xlsx"])
    import_with(ui, date_order="1 February 2023")
    assert ui.project.vehicles == (*FLEET.vehicles, replace(expected, odometer=160_000))


def test_a_failed_import_lists_its_errors_and_changes_nothing(ui):
    ui.open(FLEET)
    (ui.folder / "jobs.csv").write_text("job,km_per_day\nA,x\nB,-1\n")
    ui.drop(ui.folder / "jobs.csv")
    ui.click(ui.dialog.ok)
    assert len(ui.dialog.verdict.messages.toPlainText().splitlines()) == 2
    assert set(ui.dialog.sheet.preview.cells.faults) == {(1, 1), (2, 1)}
    assert ui.project == FLEET
    ui.dialog.reject()


def test_sheets_are_known_by_their_headers_and_may_be_chosen_in_any_order(ui):
    sheets = {
        "Locos": [["Locomotive", "Type", "A km"], ["V1", "T", 40]],
        "Cykl": [["Whose", "Which", "Km limit", "Duration", "Cost"], ["T", "A", 900, 1, 5]],
        "Pracovní plán": [["Job", "Daily km"], ["Coal", 300]],
    }
    with xlsxwriter.Workbook(path := ui.folder / "own.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    ui.drop(path)
    dialog = ui.dialog
    assert [line.split()[-1] for line in cells(dialog.sheet_list, 0)] == [
        "vehicles?",
        "skipped",
        "jobs?",
    ]
    ui.click_cell(dialog.sheet_list, 1, 0)
    choose(dialog.sheet.table, "policies")
    choose(dialog.sheet.preview.boxes[0], "policy")
    choose(dialog.sheet.preview.boxes[1], "level")
    ui.settle()
    ui.click(dialog.ok)
    assert ui.project.vehicles == (Vehicle("V1", "T", history=(LastVisit("A", km=40),)),)


def test_an_import_says_which_needed_tables_it_lacks(ui):
    ui.drop(CASES / "edges" / "jobs.csv")
    ui.wait(ui.dialog.verdict.status.text)
    assert ui.dialog.verdict.status.text().startswith(
        "These will be missing from the project: policies, vehicles."
    )
    ui.dialog.reject()


def test_the_header_row_and_the_way_of_importing_can_be_chosen(ui):
    ui.open(FLEET)
    (path := ui.folder / "jobs.csv").write_text("job,km_per_day\nOld,1\nkm_per_day,job\n7,Coal\n")
    ui.drop(path)
    ui.dialog.sheet.header.setValue(3)
    choose(ui.dialog.sheet.mode, "Replace the table")
    ui.click(ui.dialog.ok)
    assert ui.project.jobs == (railplanner.Job("Coal", 7),)


def test_exported_tables_come_back_with_their_settings(ui):
    ui.open(fleet := replace(FLEET, currency="EUR", reassignment_cost=40))
    ui.command("Export the input tables/Excel workbook", paths=["all.xlsx"])
    ui.press("Ctrl+W")
    ui.drop(ui.folder / "all.xlsx")
    assert cells(ui.dialog.sheet_list, 0)[-1].endswith("settings")
    ui.click(ui.dialog.ok)
    assert ui.project == fleet


def test_an_operators_workbook_goes_to_a_forecast_and_its_mapping_serves_next_month(ui, capsys):
    ui.drop(write_operator_workbook(ui.folder / "plan.xlsx"))
    dialog, panel = ui.dialog, ui.dialog.sheet
    dialog.settings.start.set_month(START)
    assert cells(dialog.sheet_list, 0)[:3] == [
        "Portada  →  skipped",
        "Listado 201  →  vehicles?",
        "Resumen 201  →  policies?",
    ]
    assert (
        panel.preview.model().headerData(2, Qt.Orientation.Horizontal)
        == "C: Since last overhaul (km)?"
    )
    choose(panel.planned, "Book them; if due earlier, run on")
    ui.click(dialog.steps.next)
    panel.preview.go_to(12, 4)
    assert panel.preview.model().setData(panel.preview.currentIndex(), "12 000")
    dialog.sheet_list.setCurrentRow(3)
    panel.preview.go_to(12, 4)
    panel.skip_rows.trigger()
    ui.click(dialog.steps.next)
    assert [each.cells for each in dialog.questions.questions] == [9, 7]
    choose(dialog.questions.boxes["text En reparación desde"], "Leave the words out")
    ui.click(dialog.steps.next)
    assert dialog.verdict.status.text().startswith("Ready. The project will have 269 vehicles")
    ui.paths.append("m.json")
    ui.click(dialog.save)
    ui.click(dialog.ok)
    ui.settle()
    first = ui.project
    assert (ui.pages.page, len(first.bookings)) == (ui.pages.today, 27)
    ui.go("Forecast")
    assert ui.pages.forecast.forecast.cells[0][1] == "IM"

    path = write_operator_workbook(ui.folder / "next.xlsx", START + 1)
    railplanner.save(first, ui.folder / "a.rail")
    common = ["--mapping", ui.folder / "m.json", "--start", "2026-02"]
    for words in (["new", "b.rail", "--from"], ["replan", "a.rail", "c.rail", "--readings"]):
        line = [ui.folder / word if word.endswith(".rail") else word for word in words]
        with pytest.raises(SystemExit, match="0"):
            main(list(map(str, [*line, path, *common])))
    assert railplanner.load(ui.folder / "b.rail").vehicle_names == first.vehicle_names

    ui.activate()
    ui.command("Start a new file from a later month", answers=["Discard"])
    ui.dialog.start.set_month(START + 1)
    ui.paths += ["m.json", "next.xlsx"]
    ui.click(ui.dialog.add_mapped)
    assert ui.dialog.replanned.project.vehicles == railplanner.load(ui.folder / "c.rail").vehicles
    ui.dialog.reject()


def test_a_last_row_and_a_fixed_value_can_be_given(ui):
    ui.open(FLEET)
    (path := ui.folder / "jobs.csv").write_text("job,km_per_day\nCoal,7\nBusy days,200\n")
    ui.drop(path)
    ui.dialog.sheet.last.setValue(2)
    field = ui.dialog.sheet.fixed.open_field("hire_per_day")
    ui.qtbot.keyClicks(field, "900")
    ui.qtbot.keyClick(field, Qt.Key.Key_Return)
    ui.click(ui.dialog.ok)
    assert ui.project.jobs[2:] == (railplanner.Job("Coal", 7, hire_per_day=900),)


def test_repeated_headers_are_remembered_each_by_its_place(ui):
    folder = CASES / "as-saved/remembered-repeated-headers"
    clean = railplanner.import_tables(folder / "clean", START, 24).project.vehicles
    for names in (["type", "vehicle", "B_km", "B_date", "A_km", "A_date"], []):
        ui.drop(folder / "fleet.xlsx")
        ui.dialog.settings.start.set_month(START)
        ui.click_cell(ui.dialog.sheet_list, 2, 0)
        for column, name in enumerate(names):
            choose(ui.dialog.sheet.preview.boxes[column], name)
            ui.settle()
        ui.click(ui.dialog.ok)
        assert ui.project.vehicles == tuple(
            replace(v, in_service=None, odometer=None) for v in clean
        )
        ui.activate()
        ui.press("Ctrl+W", answers=["Discard"])


def answers_shown(dialog):
    return {key: box.currentText() for key, box in dialog.questions.boxes.items()}


def test_an_unkind_workbook_takes_three_edits_and_none_the_next_time(ui):
    ui.drop(path := paired.write_paired_workbook(ui.folder / "plan.xlsx"))
    dialog = ui.dialog
    dialog.settings.start.set_month(paired.START)
    assert [line.split()[-1] for line in cells(dialog.sheet_list, 0)] == [
        "vehicles?",
        "policies?",
    ] * 9
    ui.click(dialog.steps.next)
    choose(dialog.sheet.planned, "Book them; if due earlier, run on")
    dialog.sheet.fixed.add.menu().aboutToShow.emit()
    assert len(dialog.sheet.fixed.add.menu().actions()) < 10
    ui.click(dialog.ok)
    assert dialog.steps.step is Step.QUESTIONS
    assert answers_shown(dialog) == {
        "text Apartada desde": "The vehicle is stored (a guess)",
        "text UNIDAD PARADA por accidente": "The vehicle is stored (a guess)",
        "level Q": "Inspección quincenal (a guess)",
        "level MEN": "Inspección mensual (a guess)",
        "level ABC": "",
        "level BV": "Bogies y ventilación (a guess)",
        "level N1": "",
        "level GR": "Gran reparación (a guess)",
    }
    choose(dialog.questions.boxes["level ABC"], "Revisión de media vida")
    dialog.check()
    ui.click(dialog.questions.skip_rest)
    ui.click(dialog.steps.next)
    ui.wait(lambda: dialog.forecast.table.model.rows)
    assert dialog.forecast.table.model.rows[0][3] == "Revisión de media vida"
    ui.click(dialog.ok)
    first = ui.project
    assert tuple(first.levels_by_policy) == tuple(paired.FLEETS)
    assert (len(first.vehicles), len(first.pins), len(first.bookings)) == (216, 18, 36)
    assert (first.vehicles[0].km_per_year, first.vehicles[5].km_per_year) == (120_000, None)
    light = [v.km for each in first.vehicles for v in each.history if "quin" in v.level]
    assert 0 < max(light) <= 6_250

    ui.activate()
    ui.press("Ctrl+W", answers=["Discard"])
    ui.drop(path)
    ui.dialog.settings.start.set_month(paired.START)
    ui.click(ui.dialog.ok)
    assert ui.project == first


def test_a_depots_report_gives_the_usual_work_and_one_question(ui):
    ui.drop(paired.write_depot_report(ui.folder / "depot.xlsx"))
    ui.click(ui.dialog.ok)
    assert answers_shown(ui.dialog) == {
        "counters": "Leave out the visits that do not fit (a guess)"
    }
    ui.click(ui.dialog.ok)
    assert [len(v.history) for v in ui.project.vehicles].count(1) == 3
    assert (len(ui.project.vehicles), ui.project.vehicles[0].km_per_year) == (60, 48_000)


def test_a_mapping_leaves_the_answers_that_it_does_not_give():
    answers = Answers(railplanner.ReadOptions())
    answers.take((Question(key, "", (), group="any"), "old") for key in "AB")
    answers.take_saved(saved.Answers(answers={"B": "new"}))
    assert answers.options.answers == {"A": "old", "B": "new"}


def test_errors_stay_in_view_while_they_are_mended(ui):
    ui.open(FLEET)
    (path := ui.folder / "jobs.csv").write_text("job;km_per_day;to\nA;x;03/04/2030\nB;-1;\n")
    ui.drop(path)
    dialog = ui.dialog
    ui.click(dialog.ok)
    choose(dialog.questions.boxes["date_order"], "3 April 2030")
    dialog.check()
    ui.click(dialog.verdict.next_fault)
    dialog.sheet.preview.model().setData(dialog.sheet.preview.currentIndex(), "5")
    ui.wait(lambda: dialog.verdict.next_fault.text() == "Go to the next of 1 cell")
    assert "-1 is negative" in dialog.verdict.messages.toPlainText()
    assert list(dialog.sheet.preview.cells.faults) == [(2, 1)]
    ui.click(dialog.verdict.skip_faults)
    assert dialog.sheet.preview.cells.layout.mends == {(1, 1): "5", (2, 1): ""}
    dialog.reject()


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("cancelled-service", {}),
        ("km-limit-header-dropped", {}),
        ("year-dot-month-number", {}),
        ("zero-for-unknown-odometer", {}),
        ("struck-out-row", {"hidden": "Leave it out"}),
        (
            "log-with-repairs-and-sold",
            {"vehicle L9": "Skip these rows", "level Repair": "Leave these visits out"},
        ),
    ],
)
def test_a_file_that_is_easy_to_misread_is_asked_about(ui, name, answers):
    folder = CASES / "as-saved" / name
    ui.drop(next(folder.glob("fleet.xlsx"), folder))
    ui.dialog.settings.start.set_month(START)
    ui.dialog.settings.merge.setChecked(False)
    import_with(ui, **answers)
    clean = railplanner.import_tables(folder / "clean", START, 24).project
    for table in ("policies", "vehicles", "jobs"):
        assert getattr(ui.project, table) == getattr(clean, table)
