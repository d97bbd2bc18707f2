"""The shipped translations are whole and current, and the right one is chosen."""

import json
import os
import re
import subprocess
import sys

import pytest
from babel import Locale

import railplanner
from railplanner.text import language
from tests.text.sources import PACKAGE, translations
from tests.text.test_translation import printed

CODES = language.codes()[1:]
DAYS = "{count} day", "{count} days"


def catalogue(code):
    return translations.read(translations.FOLDER / f"{code}.po")


def test_polish_and_german_are_shipped():
    assert language.available() == {"en": "English", "de": "Deutsch", "pl": "Polski"}


def test_the_installer_has_each_text_in_each_language():
    script = (PACKAGE.parent / "packaging" / "windows" / "languages.nsh").read_text("utf-8")
    texts = re.findall(r"^LangString (\w+) \${LANG_(\w+)}", script, re.MULTILINE)
    names = [Locale(code).english_name.upper() for code in language.codes()]
    assert sorted(texts) == sorted({(text, name) for text, _ in texts for name in names}) != []


@pytest.mark.parametrize("code", CODES)
def test_no_translation_is_missing_or_outdated_or_has_other_places(code):
    """To mend this, run packaging/translations.py."""
    assert list(translations.faults_in(catalogue(code))) == []


def test_the_translated_pages_follow_their_originals():
    assert list(translations.outdated_pages()) == []


@pytest.mark.parametrize(
    ("message", "text", "flags", "fault"),
    [
        ("Bays", "", (), "missing"),
        ("Bays", "Stände", ("fuzzy",), "missing"),
        (DAYS, ("{count} Tag", ""), (), "missing"),
        (DAYS, ("{count} Tag", "Tage"), (), "other places"),
        ("Bay {number}", "Stand {nummer}", (), "other places"),
        ("&File", "Datei", (), "another number of & for a key"),
        ("No such text", "Kein Text", (), "outdated"),
    ],
)
def test_each_kind_of_fault_is_noticed(message, text, flags, fault):
    own = catalogue("de")
    own.delete(message)
    own.add(message, text, flags=flags)
    assert list(translations.faults_in(own)) == [f"{fault}: {message!r}"]


def test_a_new_language_begins_with_every_message_and_an_update_keeps_what_is_done(tmp_path):
    path = tmp_path / "cs.po"
    translations.update(path)
    done = path.read_text("utf-8").replace(
        'msgid "Bays"\nmsgstr ""', 'msgid "Bays"\nmsgstr "Stání"'
    )
    path.write_text(done + '\nmsgid "Gone"\nmsgstr "Pryč"\n', "utf-8")
    assert len(list(translations.faults_in(translations.update(path)))) == len(catalogue("de")) - 1
    assert printed("tr('Bays'), tr('Jobs')", path)[0] == "Stání Jobs"


@pytest.mark.parametrize(
    ("page", "texts"), [("guide.md", "en"), ("guide.pl.md", "pl")], ids=["en", "pl"]
)
def test_what_the_guide_has_in_bold_is_in_the_window(page, texts):
    entries = (each for each in catalogue("pl") if each.id and not each.pluralizable)
    known = {(e.id if texts == "en" else e.string).replace("&", "").rstrip("…") for e in entries}
    text = " ".join((PACKAGE.parent / "docs" / page).read_text("utf-8").split())
    names = (part for bold in re.findall(r"\*\*(.*?)\*\*", text) for part in bold.split(" ▸ "))
    assert [name for name in names if name.rstrip("…") not in known] == []


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.delenv(language.VARIABLE)
    monkeypatch.setattr(language.platformdirs, "user_config_path", lambda *_: tmp_path / "own")
    return tmp_path


def test_the_variable_goes_before_the_setting_and_that_before_the_system(home, monkeypatch):
    assert [language.wanted(own) for own in ([], ["fr-FR"], ["cs-CZ", "de-AT", "pl"])] == [
        "en",
        "en",
        "de",
    ]
    language.save_setting("pl")
    assert language.wanted(["de-DE"]) == "pl"
    monkeypatch.setenv(language.VARIABLE, "de")
    assert language.wanted(["pl-PL"]) == "de"


@pytest.mark.parametrize("content", [b"", b"xx", b"\xff\xfe"])
def test_a_setting_that_names_no_language_leaves_it_to_the_system(home, content):
    language.save_setting("")
    (home / "own" / "language.txt").write_bytes(content)
    assert language.wanted(["pl-PL"]) == "pl"


def run(folder, *words, **variables):
    own = {name: text for name, text in os.environ.items() if name != language.VARIABLE}
    own |= {
        "XDG_CONFIG_HOME": str(folder),
        "PYTHONIOENCODING": "utf-8",
        "PYTHONPATH": str(PACKAGE.parent),
    }
    return subprocess.run(
        [sys.executable, *words],
        cwd=folder,
        env=own | variables,
        capture_output=True,
        encoding="utf-8",
    )


def command(folder, line, **variables):
    done = run(folder, "-m", "railplanner", *line.split(), **variables)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="the system's language is set by variables")
def test_a_command_follows_the_setting_but_not_the_system(tmp_path):
    railplanner.save(railplanner.example(), tmp_path / "f.rail")
    polish = {"LANG": "pl_PL.UTF-8", "LANGUAGE": "pl", "LC_ALL": "pl_PL.UTF-8"}
    english = command(tmp_path, "simulate f.rail", **polish)[1]
    assert "Total cost" in english and "Wear change" in english  # as scripts know it
    figures = command(tmp_path, "simulate f.rail --json")
    (tmp_path / "RailPlanner").mkdir()
    (tmp_path / "RailPlanner" / "language.txt").write_text("de")
    assert re.search(
        r"Gesamtkosten +\d\d\.\d{3}\.\d{3} PLN", command(tmp_path, "simulate f.rail")[1]
    )
    assert command(tmp_path, "simulate f.rail --json") == figures


@pytest.mark.skipif(sys.platform != "linux", reason="the system's language is set by variables")
def test_the_window_and_qts_own_dialogs_follow_the_system(tmp_path):
    program = """
from railplanner import cli
cli._choose_language([], True)
from PySide6.QtWidgets import QDialogButtonBox as Box
from railplanner.gui.pages.keys import Place
from railplanner.gui.shell.application import prepare
prepare()
box = Box(Box.StandardButton.Cancel)
print(Place.TODAY.title, box.buttons()[0].text())
"""
    assert (
        run(tmp_path, "-c", program, LANGUAGE="pl", LC_ALL="pl_PL.UTF-8").stdout == "Dziś Anuluj\n"
    )


@pytest.mark.parametrize(
    ("line", "message", "name"),
    [
        ("simulate", "{name} is missing", "FLEET.rail"),
        ("simulate f.rail --fast", "there is no option {name}", "--fast"),
        ("solve f.rail --seed many", "the value of {name} cannot be used", "--seed"),
    ],
)
def test_a_mistake_in_a_command_is_told_in_the_language(tmp_path, line, message, name):
    code, text = command(tmp_path, line, RAILPLANNER_LANGUAGE="pl_PL.UTF-8")
    assert code == 2 and catalogue("pl")[message].string.format(name=name) in text


def test_files_are_the_same_in_every_language(tmp_path):
    saved = []
    for code in language.codes():
        (folder := tmp_path / code).mkdir()
        program = """
import dataclasses, datetime, railplanner as r
fleet = dataclasses.replace(r.example("regional"), notes="")  # its own are for a reader
fleet = r.agree(fleet, day=datetime.date(2026, 1, 1))
r.save(fleet := r.close_month(fleet, fleet.start, unconfirmed="done").project, "f.rail")
r.export_results(r.simulate(fleet), "plan")
"""
        assert run(folder, "-c", program, RAILPLANNER_LANGUAGE=code).returncode == 0
        tables = {path.name: path.read_bytes() for path in (folder / "plan").iterdir()}
        saved.append((json.loads((folder / "f.rail").read_text("utf-8")), tables))
    assert saved[0] == saved[1] == saved[2]


@pytest.mark.parametrize(("code", "shown"), [("pl", "pon-pt sie-gru"), ("de", "Mo-Fr Aug-Dez")])
def test_every_cell_reads_back_from_the_text_that_is_offered_for_editing(tmp_path, code, shown):
    program = """
import railplanner
from railplanner.model.cell_words import for_user
from railplanner.gui.widgets.formats import editable_cell, parsed
from railplanner.model.columns import TABLES, Kind
for fleet in map(railplanner.example, ("rental", "coastal", "regional")):
    for table in TABLES.values():
        for row in getattr(fleet, table.name):
            for column in fleet.columns_of(table):
                text = editable_cell(column, row)
                if text and parsed(text, column, "") != column.get(row):
                    print(text)
print(for_user("Mon-Fri", Kind.WEEKDAYS), for_user("Aug-Dec", Kind.SEASON))
"""
    assert run(tmp_path, "-c", program, RAILPLANNER_LANGUAGE=code).stdout == f"{shown}\n"


def test_what_differs_names_the_days_in_the_planners_language(tmp_path):
    program = """
import railplanner
from railplanner.model.edits.differences import differences
fleet = railplanner.example("coastal")
other = railplanner.what_if(fleet, workshop="Main works", working_days="Mon-Sat")
print(*differences(fleet, other, has_titles=True))
"""
    assert "Mo-Fr → Mo-Sa" in run(tmp_path, "-c", program, RAILPLANNER_LANGUAGE="de").stdout


def test_every_view_fits_and_has_names_in_the_longest_language(tmp_path):
    done = run(
        tmp_path, "-m", "tests.text.all_text", "faults", "regional", RAILPLANNER_LANGUAGE="de"
    )
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "text.json").read_text()) == {}


def test_the_guide_can_be_followed_in_polish(tmp_path):
    walk = (
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        PACKAGE.parent / "tests/gui/guide_walk.py",
    )
    done = run(tmp_path, *walk, TESTED_LANGUAGE="pl")
    assert done.returncode == 0, done.stdout
