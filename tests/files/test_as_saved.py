"""Ordinary files that are easy to misread. Each is read as its clean twin is, or is refused."""

import shutil
from dataclasses import replace

import pytest

import railplanner
from railplanner import InputError, ReadOptions
from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.options import AmbiguityError
from railplanner.files.tables.sources.any_format import read_sheets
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


def replanned(folder, log=None, **options):
    fleet = load(folder).project
    readings = railplanner.import_readings(
        fleet, log or folder / "readings/log.csv", ReadOptions(**options)
    )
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


@pytest.mark.parametrize(
    "name",
    [
        "cancelled-service",
        "column-numbers-row",
        "german-years-as-days",
        "lookalike-level",
        "polish-short-forms",
        "russian-total-row",
        "russian-units-and-dates",
        "scaled-format-and-header",
        "struck-out-old-value",
    ],
)
def test_it_is_read_as_its_clean_twin_without_a_question(name):
    assert_as_clean(name)


@pytest.mark.parametrize(
    ("name", "message", "options"),
    [
        (
            "struck-out-row",
            "row 4 ('J3') is struck out; settle it with --hidden",
            {"hidden": "skip"},
        ),
        ("cp1251-names", "--encoding cp1251 (ВЛ)", {"encoding": "cp1251"}),
        (
            "km-limit-header-dropped",
            '--answer "column Kilometrický proběh=X", where X is km_limit',
            {
                "answers": {
                    "column Kilometrický proběh": "km_limit",
                    "column Doba odstavení": "duration_days",
                }
            },
        ),
        (
            "year-dot-month-number",
            "row 3, column A_date: '2025.1' is January, or October",
            {"answers": {"month": "10"}},
        ),
        (
            "zero-for-unknown-odometer",
            "row 4, column odometer: an odometer of 0",
            {"answers": {"zero": "blank"}},
        ),
        (
            "log-with-repairs-and-sold",
            "--answer unknown=skip skips all",
            {"answers": {"unknown": "skip"}},
        ),
    ],
)
def test_it_is_asked_about_and_the_answer_gives_its_clean_twin(name, message, options):
    with pytest.raises(AmbiguityError) as caught:
        load(SAVED / name)
    assert message in str(caught.value)
    assert_as_clean(name, **options)


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("readings-without-a-meter", {}),
        ("reading-date-column-skipped", {}),
        ("service-km-is-odometer", {"km km": "odometer"}),
        ("odometer-replaced", {"meter": "new"}),
    ],
)
def test_readings_give_the_state_of_their_clean_twin(name, answers):
    if answers:
        with pytest.raises(AmbiguityError) as caught:
            replanned(SAVED / name)
        assert [question.guess for question in caught.value.questions] == [*answers.values()]
    ours, clean = replanned(SAVED / name, answers=answers), replanned(SAVED / name / "clean")
    assert ours.project.vehicles == clean.project.vehicles


def test_an_old_mapping_that_cannot_tell_its_row_asks():
    folder = SAVED / "mapping-skips-lookalike-rows"

    def mapped(**answers):
        how = {"mapping": folder / "mapping.json", "options": ReadOptions(answers=answers)}
        return railplanner.import_tables(folder / "fleet.xlsx", "2026-01", **how).project

    with pytest.raises(AmbiguityError, match=r'"row North=X", where X is L1, L3, all'):
        mapped()
    assert mapped(**{"row North": "L3"}).vehicles == load(folder / "clean").project.vehicles


def test_a_new_mapping_finds_just_its_row():
    sheets = read_sheets([SAVED / "mapping-skips-lookalike-rows/fleet.xlsx"])
    choices = Choices(sheets, base := railplanner.Project(railplanner.Month(2026, 1), 24))
    choices.change(1, skipped_rows=frozenset([3]), mends={(1, 4): "500001"})
    rows = sheets[1].rows
    sheets[1] = replace(sheets[1], rows=[rows[0], rows[3], rows[2], rows[1]])
    again = Choices(sheets, base, choices.mappings()).parts[1].layout
    assert (again.skipped_rows, again.mends, again.unsure) == ({1}, {(3, 4): "500001"}, ())
