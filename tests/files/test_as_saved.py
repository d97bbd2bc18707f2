"""Ordinary files that are easy to misread. Each is read as its clean twin is, or is refused."""

import shutil
from dataclasses import replace

import pytest

import railplanner
from railplanner import InputError, ReadOptions
from tests.builders import CASES

SAVED = CASES / "as-saved"


def load(folder, **options):
    source = next(folder.glob("fleet.xlsx"), folder)
    return railplanner.import_tables(
        source, "2026-01", 24, currency="EUR", options=ReadOptions(**options)
    )


def assert_as_clean(name, **options):
    imported = load(SAVED / name, **options)
    assert imported.project.fingerprint == load(SAVED / name / "clean").project.fingerprint
    return imported


@pytest.mark.parametrize(
    "name",
    [
        "header-money-multiple",
        "unit-in-number-format",
        "units-row",
        "merged-cells-in-body",
        "date1904-serial",
        "open-end-9999",
        "spanish-time-units",
        "html-as-xls",
    ],
)
def test_it_is_read_as_its_clean_twin_with_nothing_to_say(name):
    imported = assert_as_clean(name)
    assert (imported.skipped, imported.warnings) == ((), ())


@pytest.mark.parametrize(
    ("name", "notes"),
    [
        ("subtotal-rows", ["row 3 ('Subtotal')", "row 5 ('Subtotal')", "row 6 ('Total')"]),
        ("tally-rows-below", ["row 4 ('A')", "row 5 ('B')", "row 7 ('(*)')"]),
        (
            "month-only-history",
            ["1 date without a day, first at vehicles.csv, row 2, column B_date"],
        ),
    ],
)
def test_it_is_read_as_its_clean_twin_with_a_note_of_each_liberty(name, notes):
    skipped = assert_as_clean(name).skipped
    assert [words in note for words, note in zip(notes, skipped, strict=True)] == [True] * len(
        notes
    )


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (
            "formula-without-value",
            "policies, row 3, column km_limit: holds a formula with no stored",
        ),
        (
            "formula-placeholder-zero",
            "jobs, row 2, column km_per_day: holds a formula that was never",
        ),
        ("ambiguous-follow-on", "'30.000 km' is ambiguous; settle it with --decimal point"),
        ("hidden-row", "sheet jobs: row 2 ('Old') is hidden; settle it with --hidden read"),
    ],
)
def test_it_is_refused_with_one_message(name, message):
    with pytest.raises(InputError) as caught:
        load(SAVED / name)
    (line,) = str(caught.value).splitlines()
    assert message in line


def test_an_answer_settles_it():
    assert_as_clean("ambiguous-follow-on", decimal="comma")
    assert (
        "('Old') was skipped: it is hidden"
        in assert_as_clean("hidden-row", hidden="skip").skipped[0]
    )
    assert load(SAVED / "hidden-row", hidden="read").project.job_names == ("Old", "J1", "J2")


def test_a_failed_import_lists_the_columns_that_it_skipped():
    with pytest.raises(InputError) as caught:
        load(SAVED / "skipped-columns-not-shown")
    for words in ("C ('Built') was skipped", "E ('Last A') was skipped", "('Last B') is B_date"):
        assert words in str(caught.value)


def replanned(folder, log=None):
    fleet = load(folder).project
    readings = railplanner.import_readings(fleet, log or folder / "readings/log.csv")
    return railplanner.roll_forward(
        fleet, railplanner.baseline_plan(fleet), "2026-04", readings=readings
    )


def test_the_latest_reading_counts_wherever_it_stands(tmp_path):
    folder = SAVED / "odometer-log-newest-first"
    clean = replanned(folder / "clean").project
    assert replace(replanned(folder).project, name="clean").vehicles == clean.vehicles
    text = (folder / "readings/log.csv").read_text()
    (log := tmp_path / "log.csv").write_text(
        text.replace("vehicle,date,odometer", "Unidad,Fecha,Km")
    )
    assert replanned(folder, log).project.vehicles == clean.vehicles


def test_a_reading_that_no_vehicle_could_reach_is_refused():
    with pytest.raises(InputError, match=r"log\.csv, row 2: .* no vehicle runs 54,444 km a day"):
        replanned(SAVED / "reading-impossible-km")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<html><body><p>Please log in</p></body></html>", "is a web page without a table"),
        (
            '<?xml version="1.0"?>\n'
            '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
            "is an Excel 2003 XML file, not a table",
        ),
        ("MIME-Version: 1.0\nContent-Type: multipart/related", "is a web archive, not a table"),
    ],
)
def test_another_kind_of_file_is_called_what_it_is(tmp_path, text, message):
    shutil.copytree(SAVED / "html-as-xls", tmp_path, dirs_exist_ok=True)
    (tmp_path / "vehicles.xls").write_text(text)
    with pytest.raises(InputError, match=f"vehicles.xls: {message}"):
        load(tmp_path)


def test_a_web_pages_merged_cells_and_signs_are_read(tmp_path):
    shutil.copytree(SAVED / "merged-cells-in-body/clean", tmp_path, dirs_exist_ok=True)
    (tmp_path / "jobs.csv").unlink()
    (tmp_path / "jobs.xls").write_text(
        "<table><tr><th colspan=3>Jobs<tr><th>job<th>hire<br>per day<th>km_per_day"
        "<tr><td>A &amp; B<td rowspan=2>1&nbsp;200<td>400<tr><td><b>C</b><td>250</table>"
    )
    jobs = [(job.name, job.hire_per_day, job.km_per_day) for job in load(tmp_path).project.jobs]
    assert jobs == [("A & B", 1200, 400), ("C", 1200, 250)]
