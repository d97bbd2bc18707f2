"""What is read from a file depends on neither the language nor the region of the interface."""

import os
import pickle
import re
import subprocess
import sys

import pytest
import xlsxwriter
from babel.messages import Catalog, pofile

import railplanner
from railplanner.files.tables.options import AmbiguityError
from railplanner.model import InputError
from railplanner.model.columns import Kind
from railplanner.text.formats import Region, use_region
from tests.files.test_cells import read
from tests.text.sources import FILES, forms_of, marked_calls, marker_of

POLAND = Region("pl_PL", ",", "\u00a0", "dd.MM.yyyy")
IMPORTS = f"""
import pickle, sys, railplanner
from railplanner.text.formats import Region, use_region
use_region({POLAND!r})
try:
    done = railplanner.import_tables(sys.argv[1], "2025-01", 6)
    result = done.project.vehicles, done.project.jobs, done.skipped
except railplanner.InputError as error:
    result = [(problem.code, str(problem)) for problem in error.problems]
sys.stdout.buffer.write(pickle.dumps(result))
"""


def garbled(message):
    """Only its places are left, so that no code can find a word or a colon in it."""
    return "<" + "~".join(re.findall(r"\{\w+\}", message)) + ">"


@pytest.fixture(scope="module")
def imported_in_polish(tmp_path_factory):
    catalogue = Catalog("pl")
    for call in (call for name in FILES if name.startswith("files") for call in marked_calls(name)):
        forms = tuple(forms_of(call))
        context = call.args[0].value if marker_of(call) == "trc" else None
        if forms[1:]:
            catalogue.add(forms, (garbled(forms[1]),) * 3)
        else:
            catalogue.add(forms[0], garbled(forms[0]), context=context)
    with (path := tmp_path_factory.mktemp("language") / "pl.po").open("wb") as file:
        pofile.write_po(file, catalogue)

    def imported(source):
        environment = os.environ | {"RAILPLANNER_LANGUAGE": str(path)}
        words = [sys.executable, "-c", IMPORTS, source]
        return pickle.loads(subprocess.check_output(words, env=environment))

    return imported


def workbook(path, time_limit):
    sheets = {
        "policies": [["policy", "level", "time_limit", "cost"], ["P", "A", time_limit, "9,5"]],
        "vehicles": [["vehicle", "type", "in_service"], ["V1", "P", "31 Dec 2024"]],
        # Only the sheet of policies shows that the file has decimal commas.
        "jobs": [["job", "km_per_day"], ["J1", "2,500"]],
        "pins": [["vehicle", "job"], ["V1", "J1"]],
    }
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, ["remark", *row])
    return path


def test_a_workbook_reads_the_same_and_its_sheets_still_share_a_note(tmp_path, imported_in_polish):
    path = workbook(tmp_path / "f.xlsx", "14 days")
    english = railplanner.import_tables(path, "2025-01", 6)
    vehicles, jobs, notes = imported_in_polish(path)
    assert (vehicles, jobs) == (english.project.vehicles, english.project.jobs)
    assert jobs[0].km_per_day == 2.5
    assert english.skipped == (
        "f.xlsx, sheet policies and 3 more sheets: column A ('remark') was skipped",
    )
    assert notes == ("<<f.xlsx~policies>~3>: <A ('remark')>",)


def test_an_error_keeps_its_code_its_place_and_what_to_type(tmp_path, imported_in_polish):
    assert imported_in_polish(workbook(tmp_path / "f.xlsx", "soon")) == [
        ("bad_number", "<<f.xlsx~policies>, <2>~time_limit>: <soon~14 days>")
    ]


def test_the_readings_of_an_ambiguous_number_differ_in_any_region():
    use_region(POLAND)
    with pytest.raises(AmbiguityError, match=r"point \(1234\) or --decimal comma \(1,234\)"):
        read(Kind.KM, "1,234")


def test_a_row_number_and_an_example_are_not_written_for_the_region():
    use_region(POLAND)
    with pytest.raises(InputError, match=r"row 1002, .* like 2024-01-31, or a month like 2024-01"):
        read(Kind.DATE, *["2024-01-31"] * 1_000, "soon")
