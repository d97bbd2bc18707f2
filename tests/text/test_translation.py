import os
import subprocess
import sys
from datetime import date

import pytest

from railplanner.model import InputError, Problem
from railplanner.model.counters import HOURS, KM
from railplanner.model.problems import grouped
from railplanner.text import Plural, all_of, format_number, listed, one_of, tr, trn
from railplanner.text.formats import Region, use_region
from tests.text.sources import PACKAGE

POLISH = r"""
msgid ""
msgstr ""
"Language: pl\n"
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=4; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) "
"? 1 : 2);\n"

msgid "{count} day"
msgid_plural "{count} days"
msgstr[0] "{count} doba"
msgstr[1] "{count} doby"
msgstr[2] "{count} dób"
msgstr[3] "{count} doby (część)"

msgid "{vehicle} runs {job}"
msgstr "{job} jedzie {vehicle}"

msgid "{vehicle} waits"
msgstr "{pojazd} czeka"

#, fuzzy
msgid "Bays"
msgstr "Zatoki"

msgctxt "of a job"
msgid "To"
msgstr "Do"
"""


def printed(expression, language):
    program = f"from datetime import date\nfrom railplanner.text import *\nprint({expression})"
    own = {"RAILPLANNER_LANGUAGE": str(language), "PYTHONIOENCODING": "utf-8"}
    done = subprocess.run(
        [sys.executable, "-c", program],
        env=os.environ | own,
        cwd=PACKAGE.parent,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    return done.stdout.strip(), done.stderr


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (
            "*(trn('{count} day', '{count} days', n) for n in (1, 2, 5, 12, 22, 1.5)), sep='|'",
            "1 doba|2 doby|5 dób|12 dób|22 doby|1.5 doby (część)",
        ),
        ("tr('{vehicle} runs {job}', vehicle='A', job='J')", "J jedzie A"),
        ("trc('of a job', 'To'), tr('To')", "Do To"),
        ("all_of('ABC'), spell_date(date(2026, 3, 1), 'LLLL y')", "A, B i C marzec 2026"),
        # A misspelt place, an entry that is marked as unsure, and none at all.
        ("tr('{vehicle} waits', vehicle='A'), tr('Bays'), tr('Jobs')", "A waits Bays Jobs"),
    ],
)
def test_a_language_has_its_own_plurals_and_word_order(tmp_path, expression, expected):
    (tmp_path / "pl.po").write_text(POLISH, "utf-8")
    assert printed(expression, tmp_path / "pl.po")[0] == expected


@pytest.mark.parametrize("content", [None, b"msgid \xff\xfe", b"this is no catalogue"])
def test_a_catalogue_that_cannot_be_read_gives_english_and_says_so(tmp_path, content):
    if content:
        (tmp_path / "own.po").write_bytes(content)
    text, remark = printed("tr('Bays')", tmp_path / "own.po")
    assert text == "Bays"
    assert "own.po" in remark


def test_numbers_and_dates_in_a_sentence_follow_the_region():
    def sentence():
        return trn("{count} day to {day}", "{count} days to {day}", 1187, day=date(2026, 3, 1))

    assert sentence() == "1,187 days to 2026-03-01"
    use_region(Region("pl_PL", ",", " ", "dd.MM.yyyy"))
    assert sentence() == "1 187 days to 01.03.2026"
    use_region(Region("en_IN"))
    assert format_number(12_345_678.5, 2) == "1,23,45,678.5"


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(-0.001, 2, "0"), (1200.0, 2, "1,200"), (-1234.567, 2, "-1,234.57"), (float("inf"), 0, "inf")],
)
def test_a_number_has_no_more_decimals_than_it_needs(value, decimals, text):
    assert format_number(value, decimals) == text


def test_braces_in_a_users_text_stay_text():
    assert tr("{a} and {b}", a="{b}", b="{0.__class__}") == "{b} and {0.__class__}"


def test_an_amount_of_a_counter_has_its_unit():
    amounts = [HOURS.amount(1), HOURS.amount(1.5), KM.amount(3000)]
    assert amounts == ["1 hour", "1.5 hours", "3,000 km"]


def test_lists():
    assert (all_of("ABC"), one_of("AB"), all_of("A")) == ("A, B and C", "A or B", "A")
    assert listed("ABCD", 2) == "A, B and 2 more"


def test_a_code_stays_with_its_text_through_exceptions_and_longer_sentences():
    cause = ValueError(tr("{value} is negative", code="negative", value=-1))
    error = InputError(tr("the price: {cause}", cause=cause))
    problem = Problem(str(error), "jobs")
    assert (problem.code, problem.message) == ("negative", "the price: -1 is negative")
    assert type(problem.message) is str


def test_warnings_of_one_kind_are_told_together():
    together = Plural("{count} is due for {level}", "{count} are due for {level}", level="P3")
    problems = [Problem(f"{n} is due", subject=n, together=together) for n in "AB"]
    assert problems[0].kind == "are due for P3"
    assert grouped(problems) == ["2 are due for P3: A, B"]
    assert grouped(problems[:1]) == ["A is due"]
