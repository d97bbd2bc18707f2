"""What a workbook says beside its values, in each of the three formats."""

import zipfile
from datetime import date

import pytest
import xlwt

import railplanner
from railplanner import InputError, ReadOptions, TimeLimit
from railplanner.files.tables.sources.number_formats import format_of
from tests.workbooks import FORMATS, Error, Formula, Page, Shown, write_book

PAGES = {
    "policies": [["policy", "level", "km_limit"], ["T", "A", 9000]],
    "vehicles": [["vehicle", "type"], ["V1", "T"]],
    "jobs": [["job", "km_per_day"], ["J1", 400]],
}


@pytest.fixture(params=FORMATS)
def load(request, tmp_path):
    def load_with(options=None, from_1904=False, **pages):
        path = write_book(tmp_path / f"fleet.{request.param}", PAGES | pages, from_1904)
        return railplanner.import_tables(path, "2026-01", 6, currency="EUR", options=options)

    return load_with


def test_a_unit_that_only_the_number_format_shows_counts(load):
    headers = ["policy", "level", "time_limit", "km_limit", "duration", "cost", "tolerance_percent"]
    cells = [
        Shown(6, '0 "months"', "6 months"),
        Shown(30, '0" tkm"', "30 tkm"),
        Shown(36, "0\\ \\h", "36 h"),
        Shown(164, '#,##0 "k€"', "164 k€"),
        Shown(0.1, "0%", "10%"),
    ]
    (level,) = load(policies=[headers, ["T", "A", *cells]]).project.policies
    assert (level.time_limit, level.km_limit) == (TimeLimit(6, "months"), 30_000)
    assert (level.duration_days, level.cost, level.tolerance_percent) == (1.5, 164_000, 10)


def test_a_plain_currency_format_leaves_the_headers_thousands(load):
    rows = [["job", "km_per_day", "hire_per_day [kEUR]"], ["J1", 1, Shown(2, '0 "€"', "2 €")]]
    assert load(jobs=rows).project.jobs[0].hire_per_day == 2_000


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (Shown(5, '0 "zł"', "5 zł"), "'5 zł' is in 'zł', but the project's currency is EUR"),
        (Shown(5, '0 "lakh"', "5 lakh"), "'5 lakh' is in 'lakh', which is no unit"),
        (Formula(), "holds a formula .*; open the workbook in a spreadsheet"),
        (Error(), "'#DIV/0!' is not a number"),
    ],
)
def test_a_cell_that_is_not_what_it_seems_is_refused_only_where_it_is_used(load, cell, message):
    with pytest.raises(InputError, match=f"sheet jobs, row 2, column hire_per_day: {message}"):
        load(jobs=[["job", "km_per_day", "hire_per_day"], ["J1", 400, cell]])
    assert load(jobs=[["job", "km_per_day", "remark"], ["J1", 400, cell]]).project.jobs


@pytest.mark.parametrize(
    ("code", "unit"),
    [
        ("#,##0.00", None),
        ("#\\ ##0.00;[Red]-0", None),
        ("0.00E+00", None),
        ("dd/mm/yyyy", None),
        ("[h]:mm", None),
        ('#,##0",-"', None),
        ('General" km"', ("km", 1)),
        ('_-* #,##0.00\\ [$€-407]_-;"-"', ("€", 1)),
        ('#,##0,"k"', ("k", 1_000)),
        ('"€"0.0,," m"', ("€ m", 1_000_000)),
        ("#,##0,", ("", 1_000)),
        ("0%", ("%", 0.01)),
        ('0"%"', ("%", 1)),
        ("0\\%", ("%", 1)),
        ('[>=1000000]0.0,," M";[>=1000]0," k";0', ("k", 1_000)),
        ('0;-0;"free"', None),
    ],
)
def test_the_unit_of_a_number_format(code, unit):
    assert format_of(code).unit_for(5_000) == unit


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_a_format_that_shows_thousands_changes_no_value(tmp_path, suffix):
    rows = [["job", "km_per_day", "hire_per_day"], ["J1", 1, Shown(4200, '0.0," k€"', "")]]
    path = write_book(tmp_path / f"f.{suffix}", PAGES | {"jobs": rows})
    assert (
        railplanner.import_tables(path, "2026-01", 6, currency="EUR").project.jobs[0].hire_per_day
        == 4200
    )


def test_a_merged_value_reaches_all_its_rows_and_a_merged_heading_is_skipped(load):
    rows = [
        ["job", "km_per_day", "hire_per_day"],
        ["Coal"],
        ["J1", 400, 900],
        ["J2", 250],
        ["J3", 5],
    ]
    imported = load(jobs=Page(rows, merged=[(1, 0, 1, 2), (2, 2, 3, 2)]))
    assert [job.hire_per_day for job in imported.project.jobs] == [900, 900, 0]
    assert "row 2 ('Coal') was skipped: a heading" in imported.skipped[0]


def test_hidden_rows_and_sheets_are_asked_about(load):
    rows = [["job", "km_per_day"], ["Old", 900], ["J1", 400]]
    with pytest.raises(InputError, match=r"row 2 \('Old'\) is hidden"):
        load(jobs=Page(rows, hidden_rows=[1]))
    assert load(ReadOptions(hidden="skip"), jobs=Page(rows, hidden_rows=[1])).project.job_names == (
        "J1",
    )
    pins = Page([["vehicle", "job"], ["V1", "J1"]], is_hidden=True)
    with pytest.raises(InputError, match="sheet pins: the sheet is hidden"):
        load(pins=pins)
    counts = [
        len(load(ReadOptions(hidden=how), pins=pins).project.pins) for how in ("read", "skip")
    ]
    assert counts == [1, 0]


@pytest.mark.parametrize(("from_1904", "serial"), [(True, 43_995), (False, 45_457)])
def test_a_date_without_a_format_counts_from_its_workbooks_first_day(load, from_1904, serial):
    rows = [["vehicle", "type", "in_service", "odometer"], ["V1", "T", serial, 0]]
    assert load(None, from_1904, vehicles=rows).project.vehicles[0].in_service == date(2024, 6, 14)


def test_a_date_cell_in_the_year_9999_is_an_open_end(load):
    rows = [["job", "km_per_day", "to"], ["J1", 400, date(9999, 12, 31)]]
    assert load(jobs=rows).project.jobs[0].last is None


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_sheet_that_is_too_wide_matters_only_if_it_is_used(tmp_path, suffix):
    wide, path = [["job", "km_per_day", *range(2_500)]], tmp_path / f"f.{suffix}"
    imported = railplanner.import_tables(write_book(path, {"calendar": wide} | PAGES), "2026-01", 6)
    assert imported.skipped == (f"f.{suffix}, sheet calendar was skipped: no table has its name",)
    with pytest.raises(
        InputError, match=r"sheet jobs: has more than the limit of .* 2,000 columns"
    ):
        railplanner.import_tables(write_book(path, PAGES | {"jobs": wide}), "2026-01", 6)


def protected_xlsx(path):
    """Such a file is a container of the older kind, with the workbook encrypted inside."""
    (book := xlwt.Workbook()).add_sheet("a")
    book.save(str(path))
    name, data = "EncryptedPackage\0".encode("utf-16-le"), bytearray(path.read_bytes())
    place = data.index("Workbook".encode("utf-16-le"))
    data[place : place + 66] = name.ljust(64, b"\0") + len(name).to_bytes(2, "little")
    path.write_bytes(data)


def protected_xls(path):
    """Its second record is made the one that announces a password."""
    data = bytearray(write_book(path, PAGES).read_bytes())
    place = data.index(b"\x09\x08\x10\x00") + 20
    data[place : place + 2] = b"\x2f\x00"
    path.write_bytes(data)


def protected_ods(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", bytes(range(256)))
        archive.writestr("META-INF/manifest.xml", "<m><manifest:encryption-data/></m>")


@pytest.mark.parametrize("write", [protected_xlsx, protected_xls, protected_ods])
def test_a_password_is_called_a_password(tmp_path, write):
    write(path := tmp_path / write.__name__.replace("_", "."))
    with pytest.raises(InputError, match="is protected by a password; save a copy without one"):
        railplanner.import_tables(path, "2026-01", 6)
