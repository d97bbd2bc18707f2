"""The product is run in a language without Latin letters. What is left in them has escaped."""

import json
import os
import re
import subprocess
import sys

import pytest
from python_calamine import CalamineWorkbook

import railplanner
from railplanner.model.columns import LOGS, TABLES
from tests.operator_workbook import write_operator_workbook
from tests.text.pseudo_language import disguised, messages, write_catalogue
from tests.text.sources import FILES, PACKAGE, forms_of, marked_calls, marker_of

# Markup, shortcuts, flags, keys with an underscore, the names of files, and shortened names.
NO_WORDS = r"<[^>]*>|&#?\w+;|(Ctrl|Alt|Shift)\+\S+|--[\w-]+|\w*_\w*|\S*\.[a-z]{3,4}\b|\w+…\w+"
# What a file holds, and so is the same in every language: runs' names, and keys.
STORED = r"auto( total)?( revision)?|availability trade-off|agreed plan, kept|Mon-Fri"
STORED += r"|\b(jobs, |bays: |workshops )"
NAMES = "RailPlanner GARDX Škoda Dragon E6ACTa CSV PNG SVG PLN EUR CHF CZK GBP USD Pl"
NAMES += " English Deutsch Polski"  # each language has its own name in the menu
EXAMPLES = "rental coastal regional skoda dragon"
OWN_TO_QT = r"^(Close|Float|Scroll Left|Scroll Right|Export(\.\.\.)?)$|\((Del|Ins|Esc)\)"


def latin_words(text):
    for pattern in (NO_WORDS, STORED, OWN_TO_QT):
        text = re.sub(pattern, " ", text)
    return set(re.findall(r"[^\W\d]*[A-Za-z]{2,}[^\W\d]*", text))


def names_in(project):
    projects = project, railplanner.example("coastal")
    rows = [row for own in projects for table in TABLES for row in getattr(own, table)]
    fields = "name", "policy", "reason"
    names = [getattr(row, field, "") or "" for row in (*projects, *rows) for field in fields]
    notes = [plan.note for own in projects for plan in own.agreed_plans]
    return latin_words(" ".join([*names, *notes, NAMES, EXAMPLES]))


def words_of_files(folder):
    """The dialogs that read files show the workbook's own words, and the columns' keys."""
    write_operator_workbook(folder / "own.xlsx")
    book = CalamineWorkbook.from_path(folder / "own.xlsx")
    cells = [
        book.get_sheet_by_name(name, load_merged_cells=False).to_python()
        for name in book.sheet_names
    ]
    keys = [column.name for table in (TABLES | LOGS).values() for column in table.columns]
    return latin_words(f"{book.sheet_names} {cells} {keys}".replace("\\n", " "))


def test_a_translators_tools_find_every_message():
    marked = {tuple(forms_of(call)) for name in FILES for call in marked_calls(name)}
    assert {each if isinstance(each, tuple) else (each,) for each, _ in messages()} == marked


def test_a_message_has_one_plural_form_wherever_it_stands():
    """A catalogue knows a message by its singular alone."""
    marked = {
        (tuple(forms_of(call)), call.args[0].value if marker_of(call) == "trc" else None)
        for name in FILES
        for call in marked_calls(name)
    }
    keys = [(forms[0], context) for forms, context in marked]
    assert not {key for key in keys if keys.count(key) > 1}


def test_the_disguise_keeps_only_the_places():
    assert latin_words(disguised("&Open {name} now")) == {"name"}


@pytest.mark.parametrize(("part", "example"), [("window", "regional"), ("commands", "rental")])
def test_no_text_escapes_translation(tmp_path, part, example):
    write_catalogue(tmp_path / "pseudo.po")
    own = {"RAILPLANNER_LANGUAGE": str(tmp_path / "pseudo.po"), "PYTHONPATH": str(PACKAGE.parent)}
    words = [sys.executable, "-m", "tests.text.all_text", part, example]
    subprocess.run(words, cwd=tmp_path, env=os.environ | own, check=True, timeout=1_200)
    shown = json.loads((tmp_path / "text.json").read_text())
    assert len(shown) > 300
    known, in_files = names_in(railplanner.example(example)), words_of_files(tmp_path)
    escaped = set()
    for text, places in shown.items():
        views = {place.partition("-")[0] if "import-" in place else place for place in places}
        reads_files = views <= {"import", "re-plan"} or places[0] == "close-files"
        allowed = known | in_files if reads_files else known
        if words := latin_words(text) - allowed:
            escaped.add(f"{places[0]}: {sorted(words)} in {text[:100]}")
    assert not escaped, "\n".join(sorted(escaped))


def test_json_is_english_in_any_language(tmp_path):
    write_catalogue(tmp_path / "pseudo.po")
    own = {"RAILPLANNER_LANGUAGE": str(tmp_path / "pseudo.po"), "PYTHONIOENCODING": "utf-8"}

    def error(*flags):
        words = [sys.executable, "-m", "railplanner", "simulate", tmp_path / "none.rail", *flags]
        done = subprocess.run(
            words, cwd=PACKAGE.parent, env=os.environ | own, capture_output=True, encoding="utf-8"
        )
        return done.stdout + done.stderr

    assert disguised("error") in error()
    english = error("--json").replace(str(tmp_path), "")  # a user's folder may have any letters
    assert "error" in english and english.isascii()
