import csv
from dataclasses import replace
from datetime import date

import pytest
from pypdf import PdfReader

import railplanner
from railplanner import Booking, Closure, simulate
from railplanner.files.tables.parse.weekdays import parse_weekdays
from tests.workshops import OURS, OUTSIDE, WEEKDAYS, booked, fleet, on


@pytest.mark.parametrize(
    ("text", "days"),
    [
        *(
            (text, "Mon-Fri")
            for text in ("mon – fri", "Monday to Friday", "1-5", "Mo-Fr", "Mo bis Fr")
        ),
        *(
            (text, "Mon-Fri")
            for text in ("Pn-Pt", "pon.-pt.", "Po–Pá", "lun-ven", "lunes a viernes")
        ),
        ("Mon|Wed|Sat", "Mon|Wed|Sat"),
        ("Mo, Mi und Sa", "Mon|Wed|Sat"),
        ("Mo-Do", "Mon-Thu"),
        ("Mo-So", "Mon-Sun"),
        ("Pn do So", "Mon-Sat"),
        ("Sun-Thu", "Sun-Thu"),
        ("sun to thu", "Mon-Thu|Sun"),
    ],
)
def test_working_days_are_read_as_people_write_them(text, days):
    assert parse_weekdays(text) == days


@pytest.mark.parametrize(
    "cell", ["weekdays", 5.0, "So", "Mon-", "Mon-Wed-Fri", "0-4", "|", date(2026, 1, 5)]
)
def test_working_days_that_are_unclear_are_refused(cell):
    with pytest.raises(ValueError, match="like Mon-Fri"):
        parse_weekdays(cell)


def test_terms_and_closures_are_read_with_their_units(tmp_path):
    railplanner.export_tables(fleet(), tmp_path)
    assert not (tmp_path / "closures.csv").exists()
    tables = {
        "workshops": "Workshop;Bays;Levels;Queue;Working days;Price percent;"
        "Transfer days;Transfer cost\n"
        "Ours;1;A;yes;Pn-Pt;;;\nOutside;1;A;yes;;120 %;3 days;200 PLN",
        "closures": "Workshop;From;To;Every year\n;2026-08;2026-08;yes\nOurs;24.12.2026;;",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    own = railplanner.import_tables(tmp_path).project
    assert own.workshops == (WEEKDAYS, OUTSIDE)
    assert own.closures == (
        Closure(None, on("08-01"), on("08-31"), True),
        Closure("Ours", on("12-24")),
    )


def test_the_results_say_where_each_visit_is_and_which_bookings_are_missed(tmp_path):
    own = fleet(["03-02", "03-02", "12-01"], [OURS, replace(OUTSIDE, after_days=20)])
    own = replace(own, bookings=(Booking("V3", "A", on("03-03")),))
    plan = booked(own, ("V2", "03-02", "Outside"))
    railplanner.export_results(simulate(own, plan), tmp_path)

    def rows(name):
        with (tmp_path / f"{name}.csv").open(newline="") as file:
            return [",".join(row) for row in csv.reader(file)]

    assert (
        rows("visits")[2]
        == "V2,A,2026-03-02,2026-03-18,16,1400,booked,0,1,Outside,2026-03-05,2026-03-15"
    )
    assert rows("missed_bookings") == [
        "vehicle,level,day,reason,done_as,start",
        "V3,A,2026-03-03,no bay,A,2026-03-12",
    ]
    assert rows("bays")[::3] == [
        "workshop,bay,vehicle,level,from,inside_until,to",
        "Outside,1,V2,A,2026-03-05,2026-03-14,2026-03-14",
    ]
    assert railplanner.import_plan(own, tmp_path / "schedule.csv") == plan


def test_the_report_has_the_bay_plans_the_terms_and_the_missed_bookings(tmp_path):
    own = fleet(["03-02", "12-01"], [WEEKDAYS, replace(OUTSIDE, after_days=20)])
    own = replace(own, bookings=(Booking("V2", "A", on("03-03")),))
    railplanner.write_report(own, railplanner.solve(own, evaluations=1), tmp_path / "a.pdf")
    text = " ".join(" ".join(p.extract_text() for p in PdfReader(tmp_path / "a.pdf").pages).split())
    for words in (
        "Bay plan: Outside",
        "Bay 1",
        "No work",
        "Mon-Fri",
        "as until then no bay is free",
    ):
        assert words in text
