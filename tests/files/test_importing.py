import csv
import io
import shutil
import zipfile
from datetime import date

import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument, table, text

from railplanner.files.tables.import_plan import import_plan
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.merge import import_parts
from railplanner.files.tables.options import AmbiguityError, ReadOptions
from railplanner.files.tables.sources import any_format, workbooks
from railplanner.files.tables.structure.bound_sheet import Mode, Part
from railplanner.files.tables.structure.layout import find_layout
from railplanner.model import InputError, Job
from railplanner.model.columns import JOBS
from tests.builders import CASES, project
from tests.strategies import EDITS, mutated

NAMES = ("policies", "vehicles", "jobs")
ROWS = {
    n: list(csv.reader((CASES / "edges" / f"{n}.csv").read_text("utf-8").splitlines()))
    for n in NAMES
}


def load(source, **options):
    return import_tables(source, "2024-01", 6, options=ReadOptions(**options))


CLEAN = load(CASES / "edges").project.fingerprint


def saved(folder, change=lambda rows: rows, encoding="utf-8", start="", suffix="csv", **dialect):
    for name, rows in ROWS.items():
        out = io.StringIO()
        csv.writer(out, **dialect).writerows(change([list(row) for row in rows]))
        (folder / f"{name}.{suffix}").write_bytes((start + out.getvalue()).encode(encoding))
    return folder


FORMS = {
    "utf-8 with a mark": {"encoding": "utf-8-sig"},
    "utf-16": {"encoding": "utf-16", "delimiter": "\t", "suffix": "txt"},
    "utf-16 without a mark": {"encoding": "utf-16-be"},
    "windows-1250": {"encoding": "cp1250"},
    "unix line ends": {"lineterminator": "\n"},
    "old mac line ends": {"lineterminator": "\r"},
    "tabs": {"delimiter": "\t", "suffix": "tsv"},
    "semicolons and decimal commas": {
        "delimiter": ";",
        "change": lambda rows: [[c.replace(".", ",") for c in r] for r in rows],
    },
    "a sep line": {"delimiter": ";", "start": "sep=;\r\n"},
    "titles": {"start": "Fleet plan, second draft\r\n\r\nMade on 1.12.2023\r\n"},
    "empty rows and columns": {
        "change": lambda rows: [r for row in rows for r in ([], ["", *row, ""], [""] * 3)]
    },
    "a totals row": {"change": lambda rows: [*rows, ["Total", "1462.5"]]},
    "a wordier one": {"change": lambda rows: [*rows, [], ["TOTAL (3 jobs)", "1462.5"]]},
    "dashes and n/a": {
        "change": lambda rows: [[c or ("-", "n/a")[n % 2] for n, c in enumerate(r)] for r in rows]
    },
    "another order": {"change": lambda rows: [row[::-1] for row in rows]},
    "headers in words": {
        "change": lambda rows: [
            [f" {c.replace('_', ' ').upper()} ".replace("COST", "Cost [PLN]") for c in rows[0]],
            *rows[1:],
        ]
    },
    "an extra column": {"change": lambda rows: [[*row, "remark"] for row in rows]},
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_gives_the_same_project(tmp_path, form):
    assert load(saved(tmp_path, **FORMS[form])).project.fingerprint == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Škoda", "cp1250"),
        ("Škoda", "cp1252"),
        ("Łódź", "cp1250"),
        ("Wrocław", "cp1250"),
        ("Přerov Děčín", "cp1250"),
        ("Köln Süd", "cp1252"),
        ("Ærø", "cp1252"),
    ],
)
def test_names_in_a_windows_code_page_stay_intact(tmp_path, name, encoding):
    (tmp_path / "jobs.csv").write_bytes(f"job,km_per_day\n{name},5\n".encode(encoding))
    assert any_format.read_sheets([tmp_path / "jobs.csv"])[0].rows[1][0] == name


def test_a_code_page_that_the_letters_leave_open_is_asked_for(tmp_path):
    (tmp_path / "jobs.csv").write_bytes("job,km_per_day\nGenève,5\n".encode("cp1252"))
    with pytest.raises(
        AmbiguityError, match=r"--encoding cp1250 \(Genčve\) or --encoding cp1252 \(Genève\)"
    ):
        any_format.read_sheets([tmp_path / "jobs.csv"])
    assert any_format.read_sheets([tmp_path / "jobs.csv"], "cp1252")[0].rows[1][0] == "Genève"


def typed(cell):
    if cell[:2] == "20" and cell.count("-") == 2:
        return date.fromisoformat(cell)
    return float(cell) if cell.replace(".", "").isdigit() and cell != "0001" else cell


def write_xlsx(path):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy"}) as book:
        book.add_worksheet("Notes").write(0, 0, "not a table")
        for name, rows in ROWS.items():
            sheet = book.add_worksheet(name.capitalize())
            for number, row in enumerate(rows):
                sheet.write_row(number + 2, 1, list(map(typed, row)))


def write_xls(path):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in ROWS.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for place, cell in enumerate(map(typed, row)):
                sheet.write(number, place, cell, *[as_date] * isinstance(cell, date))
    book.save(str(path))


def write_ods(path):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in ROWS.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in map(typed, row):
                kinds = {
                    date: {"valuetype": "date", "datevalue": cell},
                    float: {"valuetype": "float", "value": cell},
                }
                line.addElement(
                    made := table.TableCell(**kinds.get(type(cell), {"valuetype": "string"}))
                )
                made.addElement(text.P(text=str(cell)))
    book.save(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_a_workbook_with_typed_cells_gives_the_same_project(tmp_path, write):
    write(path := tmp_path / f"fleet.{write.__name__.removeprefix('write_')}")
    assert load(path).project.fingerprint == CLEAN


def test_what_was_skipped_is_listed(tmp_path):
    (tmp_path / "costs.csv").write_text("a,b")
    skipped = load(
        saved(tmp_path, lambda rows: [["My fleet"], *([*r, "x"] for r in rows), ["Total:"]])
    ).skipped
    assert "costs.csv was skipped: no table has its name" in skipped
    assert [note for note in skipped if note.startswith("jobs.csv")] == [
        "jobs.csv: row 1 ('My fleet') was skipped: above the header",
        "jobs.csv: row 6 ('Total:') was skipped: a totals row",
        "jobs.csv: column C ('x') was skipped",
    ]


def test_all_errors_come_at_once_with_file_row_column_and_value(tmp_path):
    saved(tmp_path)
    (tmp_path / "jobs.csv").write_text("Plan\njob,Km per day\nCoal,lots\n\nOre,3500\nSand,112,5\n")
    (tmp_path / "vehicles.csv").write_text(
        "vehicle,type,Check_date,Check_km\nA,Tram\nB,Single,2024-02-01,0\n"
    )
    with pytest.raises(InputError) as caught:
        load(tmp_path)
    assert [str(problem) for problem in caught.value.problems] == [
        "jobs.csv, row 6: has 3 cells, but the header has 2; a number or a name that holds ',' "
        "needs quotation marks",
        "jobs.csv, row 3, column Km per day: 'lots' is not a number",
        "vehicles.csv, row 2, column type: there is no type named 'Tram'",
        "vehicles.csv, row 3, column Check_date: B's Check on 2024-02-01 is after the start, "
        "2024-01-01",
    ]


def test_a_stray_quotation_mark_does_not_swallow_the_rows_after_it(tmp_path):
    (saved(tmp_path) / "jobs.csv").write_text('job,km_per_day,remark\nCoal,5,"busy\nOre,6,\n')
    with pytest.raises(InputError, match="row 2: a cell does not end"):
        load(tmp_path)


def test_a_missing_table_or_column_is_named(tmp_path):
    (saved(tmp_path) / "jobs.csv").write_text("job,miles\nCoal,5\n")
    with pytest.raises(InputError, match=r"jobs\.csv, row 1: there is no column 'km_per_day'"):
        load(tmp_path)
    (tmp_path / "jobs.csv").write_text("")
    with pytest.raises(InputError, match=r"jobs\.csv: is empty"):
        load(tmp_path)
    (tmp_path / "jobs.csv").unlink()
    with pytest.raises(InputError, match=r"there is no file such as jobs\.csv"):
        load(tmp_path)


@pytest.mark.parametrize(
    ("mode", "rows", "expected"),
    [
        (Mode.REPLACE, "job,km_per_day\nC,3", [("C", 3, 0)]),
        (Mode.ADD, "job,km_per_day\nC,3", [("A", 1, 10), ("B", 2, 20), ("C", 3, 0)]),
        (
            Mode.UPDATE,
            "job,km_per_day,hire_per_day\nB,,0\nA,5,\nC,3,",
            [("A", 5, 10), ("B", 2, 0), ("C", 3, 0)],
        ),
        (Mode.UPDATE, "job,hire_per_day\nA,7", [("A", 1, 7), ("B", 2, 20)]),
    ],
)
def test_an_import_replaces_adds_or_updates_by_name(mode, rows, expected):
    fleet = project(jobs=[Job("A", 1, hire_per_day=10), Job("B", 2, hire_per_day=20)])
    sheet = any_format.split_text(rows, "jobs", "jobs.csv")
    part = Part(JOBS, sheet, find_layout(sheet, JOBS.columns), mode)
    jobs = import_parts(fleet, [part], ReadOptions()).project.jobs
    assert [(job.name, job.km_per_day, job.hire_per_day) for job in jobs] == expected


@pytest.mark.parametrize(
    ("old", "rows", "expected"),
    [
        ([(1, (1,)), (2, (2,))], "A,5,Feb", [(1, (1,)), (5, (2,))]),
        ([(1, (1,))], "A,5,Feb", [(5, (2,))]),
        ([(1, (1,))], "A,5,Feb\nA,6,Jan", [(6, (1,)), (5, (2,))]),
    ],
)
def test_an_update_tells_a_jobs_several_rows_apart_by_their_season(old, rows, expected):
    fleet = project(jobs=[Job("A", km, season=season) for km, season in old])
    sheet = any_format.split_text(f"job,km_per_day,season\n{rows}", "jobs", "jobs.csv")
    part = Part(JOBS, sheet, find_layout(sheet, JOBS.columns), Mode.UPDATE)
    jobs = import_parts(fleet, [part], ReadOptions()).project.jobs
    assert [(job.km_per_day, job.season) for job in jobs] == expected


def test_a_schedules_errors_name_their_rows(tmp_path):
    (path := tmp_path / "s.csv").write_text(
        "month,vehicle,job\n2024-01,V1,J9\n2030-01,V1,J1\n2024-01,V7,\n"
    )
    with pytest.raises(InputError) as caught:
        import_plan(project(), path)
    assert [problem.table for problem in caught.value.problems] == [
        "s.csv, row 2, column job",
        "s.csv, row 3, column month",
        "s.csv, row 4, column vehicle",
    ]


def test_an_error_value_in_a_workbook_is_not_taken_for_a_blank(tmp_path):
    with xlsxwriter.Workbook(saved(tmp_path) / "jobs.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["job", "km_per_day", "hire_per_day"])
        sheet.write_row(1, 0, ["Coal", 5])
        sheet.write_formula(1, 2, "=1/0", value="#DIV/0!")
    (tmp_path / "jobs.csv").unlink()
    with pytest.raises(InputError, match="row 2, column hire_per_day: '#DIV/0!' is not a number"):
        load(tmp_path)


def test_sizes_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    with xlsxwriter.Workbook(path := tmp_path / "sparse.xlsx") as book:
        sheet = book.add_worksheet("vehicles")
        sheet.write(0, 0, 1)
        sheet.write(1_000_000, 16_000, 1)
    with pytest.raises(InputError, match="more than the limit of 12,000,000 cells"):
        load(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", bytes(3 * 2**20))
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2 * 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 2 MB"):
        load(path)
    with path.open("wb") as file:
        file.truncate(257 * 2**20)
    with pytest.raises(InputError, match="larger than the limit of 256 MB"):
        load(path)


@given(st.sampled_from([*NAMES, "workbook"]), EDITS)
def test_a_damaged_table_gives_a_project_or_a_clear_error(tmp_path_factory, name, edits):
    folder = tmp_path_factory.mktemp("damaged")
    shutil.copytree(CASES / "edges", folder, dirs_exist_ok=True)
    path = folder / ("fleet.xlsx" if name == "workbook" else f"{name}.csv")
    if name == "workbook":
        write_xlsx(path)
    path.write_bytes(mutated(path.read_bytes(), edits))
    try:
        assert load(path if name == "workbook" else folder).project.vehicles
    except InputError as error:
        assert all(
            any(word in str(problem) for word in (".csv", ".xlsx", *NAMES))
            for problem in error.problems
        )


@pytest.mark.parametrize(
    ("price", "value"), [("8 000 zł", 8_000), ("8k PLN", 8_000), ("8 €", None)]
)
def test_the_project_tables_price_may_carry_its_own_currency(tmp_path, price, value):
    settings = f"start;months;currency;reassignment_cost\n2024-01;6;PLN;{price}\n"
    (saved(tmp_path) / "project.csv").write_text(settings, "utf-8")
    if value:
        assert import_tables(tmp_path).project.reassignment_cost == value
    else:
        with pytest.raises(
            InputError, match=r"row 2.*is in '€', but the project's currency is PLN"
        ):
            import_tables(tmp_path)


def test_a_project_table_without_a_horizon_is_not_passed_over_in_silence(tmp_path):
    (saved(tmp_path) / "project.csv").write_text("name,currency\nMine,EUR\n")
    assert load(tmp_path).skipped == ("project.csv was skipped: it gives no start and months",)
