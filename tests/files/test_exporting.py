import csv
import zipfile
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import railplanner
from railplanner import CsvStyle, InputError, Job, Month, Vehicle
from railplanner.files.tables.export.csv_file import OutTable
from railplanner.files.tables.export.tables import export_table, export_template
from railplanner.model.checks import value_fault
from railplanner.model.columns import JOBS, TABLES, VEHICLES, Kind
from railplanner.model.edits.edit_rows import set_cells
from tests.builders import level, project
from tests.strategies import any_projects, seeds

TARGETS = st.sampled_from(
    [
        ("a", CsvStyle()),
        ("a", CsvStyle.for_excel(",")),
        ("a", CsvStyle.for_excel(".")),
        ("a.xlsx", CsvStyle()),
    ]
)
AWKWARD = [
    "=1+1",
    "+48",
    "-5",
    "@cmd",
    "'=x",
    '="7"',
    "0001",
    "1e5",
    "181 064-7",
    'a"b',
    "a;b,c",
    "Łódź",
    "Total",
    "# 1",
    "TRUE",
    "sep=;",
    "job",
]
NAMES = (st.sampled_from(AWKWARD) | st.text("ab01 '\"=,;.-Šź<&", max_size=6)).filter(
    lambda name: not value_fault(Kind.NAME, name)
)


@settings(max_examples=100)
@given(any_projects(), st.lists(NAMES, min_size=2, max_size=2), TARGETS, seeds)
def test_exported_tables_and_plans_import_to_the_same(tmp_path_factory, fleet, names, target, seed):
    for table, name in zip((VEHICLES, JOBS), names, strict=True):
        fleet = set_cells(
            fleet, table, {(len(getattr(fleet, table.name)) - 1, table.columns[0]): name}
        )
    fleet = replace(fleet, name="Fleet", currency="EUR")
    inputs, results = (tmp_path_factory.mktemp(part) / target[0] for part in ("in", "out"))
    railplanner.export_tables(fleet, inputs, target[1])
    assert railplanner.import_tables(inputs).project == fleet

    plan = railplanner.solve(fleet, evaluations=300, seed=seed).plan
    railplanner.export_results(railplanner.simulate(fleet, plan), results, target[1])
    assert (
        railplanner.import_plan(fleet, results if results.is_file() else results / "schedule.csv")
        == plan
    )


def table_in(folder, name):
    with (folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_the_results_have_their_fixed_columns_and_forms(tmp_path):
    jobs = [Job("J1", 100), Job("J2", 1, hire_per_day=10)]
    fleet = project(
        [level(days=20, duration=1.5, cost=99.5)],
        [Vehicle("V1", "T"), Vehicle("V2", "T", first=railplanner.Month(2030, 1))],
        jobs,
    )
    railplanner.export_results(railplanner.simulate(fleet), tmp_path)
    assert table_in(tmp_path, "schedule") == [
        ["month", "vehicle", "job"],
        ["2024-01", "V1", "J1"],
        ["2024-01", "V2", ""],
    ]
    assert table_in(tmp_path, "bookings") == [["vehicle", "level", "date"]]
    released = ["vehicle", "level", "start", "back", "days", "cost", "trigger", "waited", "yield"]
    assert table_in(tmp_path, "visits") == [
        [*released, "workshop", "bay_from", "bay_until"],
        ["V1", "A", "2024-01-21", "2024-01-22", "1.5", "99.5", "time", "0", "1", "", "", ""],
    ]
    header, first, _, uncovered = table_in(tmp_path, "summary")
    assert ",".join(header) == (
        "vehicle,year,km,availability_days,A_visits,maintenance_cost,hire_cost,reassignment_cost,"
        "wear_change,total_cost,reassignments,stand_in_cost,stand_ins,waiting_days,hours"
    )
    assert first[:6] == ["V1", "2024", "2950", "29.5", "1", "99.5"]
    assert (uncovered[0], uncovered[header.index("hire_cost")]) == ("", "310")


def test_a_name_like_a_formula_stays_text(tmp_path):
    fleet = project(vehicles=[Vehicle(name, "T") for name in ("=A1", "+1", "-2", "@x")])
    railplanner.export_tables(fleet, tmp_path)
    assert [row[0] for row in table_in(tmp_path, "vehicles")[1:]] == ["'=A1", "'+1", "'-2", "'@x"]
    railplanner.export_tables(fleet, tmp_path / "a.xlsx")
    sheet = zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet3.xml")
    assert b"<t>=A1</t>" in sheet
    assert b"<f>" not in sheet


def test_the_template_has_every_table_with_stand_ins_and_queues_on(tmp_path):
    export_template(tmp_path)
    assert [name for name in TABLES if table_in(tmp_path, name)[1:]] == ["workshops"]
    assert "P5_odometer" in table_in(tmp_path, "vehicles")[0]
    assert "hire_per_day" in table_in(tmp_path, "project")[0]
    for name, row in (("policies", "T,A,,900"), ("vehicles", "V,T"), ("jobs", "J,1")):
        with (tmp_path / f"{name}.csv").open("a") as file:
            file.write(row)
    untouched = railplanner.import_tables(tmp_path, "2024-01", 1).project
    assert (untouched.stand_in_days, untouched.workshops) == (2, ())
    shops = tmp_path / "workshops.csv"
    shops.write_text(shops.read_text().replace("\n,,,", "\nW,1,A,"))
    assert railplanner.import_tables(tmp_path, "2024-01", 1).project.workshops[0].queue


def test_results_do_not_replace_the_bookings_of_input_tables(tmp_path):
    fleet = project(bookings=[railplanner.Booking("V1", "A", railplanner.Month(2024, 1).last_day)])
    railplanner.export_tables(fleet, tmp_path)
    with pytest.raises(InputError, match="holds input tables"):
        railplanner.export_results(railplanner.simulate(fleet), tmp_path)
    assert len(table_in(tmp_path, "bookings")) == 2


def test_a_workbook_holds_every_kind_of_cell_as_it_was_given(tmp_path):
    texts = ["<b>&amp;", " padded ", "_x0041_", "bell\a", "two\nlines", "=1+1", "0001", "Łódź 🚂"]
    row = [1, -2.5, 1e15 + 1, date(2027, 3, 1), Month(2027, 4), None, True, date(1900, 1, 1)]
    export_table(OutTable("cells", list("abcdefgh"), [texts, row, ["short"]]), tmp_path / "t.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "t.xlsx")
    assert book.get_sheet_by_name("cells", load_merged_cells=False).to_python() == [
        list("abcdefgh"),
        texts,
        [1, -2.5, 1e15 + 1, date(2027, 3, 1), date(2027, 4, 1), "", "yes", "1900-01-01"],
        ["short", *[""] * 7],
    ]
