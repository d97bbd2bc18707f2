import json
from dataclasses import replace
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railplanner.files import rail
from railplanner.model import (
    Booking,
    Job,
    LastVisit,
    Level,
    Pin,
    Variant,
    Vehicle,
    VehicleType,
    Workshop,
)
from railplanner.model.changes import (
    RowRemoved,
    changes_between,
)
from railplanner.model.columns import BOOKINGS, JOBS, LOGS, WORKSHOPS, RowId
from railplanner.model.edits.differences import differences
from tests.builders import START, day, plan, project


def applied(fleet, changes):
    return Variant.of_changes("", fleet, changes, ()).project


def some(*values):
    return st.sampled_from(values)


# So few values that rows often share a key, or are alike altogether, as in half-done work.
NAMES, LEVELS, NUMBERS = some("X", "Y"), some("A", "last"), some(None, 1.0, 2.0)
MONTHS, DAYS = some(None, START, START + 1), some(day("01-05"), day("02-05"), day("03-05"))
HISTORIES = st.lists(
    st.builds(LastVisit, LEVELS, DAYS, NUMBERS), unique_by=lambda entry: entry.level
).map(lambda entries: tuple(sorted(entries, key=lambda entry: entry.level)))
ROWS = {
    "policies": st.builds(Level, NAMES, LEVELS, st.none(), NUMBERS, NUMBERS, NUMBERS),
    "types": st.builds(VehicleType, NAMES, NAMES),
    "vehicles": st.builds(Vehicle, NAMES, NAMES, history=HISTORIES, last_km=NUMBERS),
    "jobs": st.builds(Job, NAMES, NUMBERS, MONTHS, MONTHS, season=some((), (1,))),
    "workshops": st.builds(Workshop, NAMES, some(0, 1), some(("A",)), last=st.none() | DAYS),
    "pins": st.builds(Pin, NAMES, st.none() | NAMES, MONTHS, MONTHS),
    "bookings": st.builds(Booking, NAMES, LEVELS, DAYS, some(None, "wait")),
}
SETTINGS = {
    "months": some(1, 2),
    "name": NAMES,
    "notes": NAMES,
    "stand_in_days": some(None, 0, 2),
    "baseline": some(None, plan(project(), "J1"), plan(project(), "-")),
}


@st.composite
def pairs(draw):
    """Two projects that take their rows from one stock, in any order."""
    stocks = {name: draw(st.lists(rows, min_size=1, max_size=5)) for name, rows in ROWS.items()}
    tables = {name: st.lists(some(*rows), max_size=5).map(tuple) for name, rows in stocks.items()}
    return [replace(project(), **draw(st.fixed_dictionaries(tables | SETTINGS))) for _ in range(2)]


@settings(max_examples=2 * settings().max_examples)
@given(pairs())
def test_the_changes_turn_one_project_into_the_other(pair):
    before, after = pair
    assert applied(before, changes_between(before, after)) == after
    assert changes_between(after, after) == []


@given(pairs())
def test_any_variant_is_saved_as_its_changes_and_opens_the_same(pair):
    whole = pair[0].with_variant("Other", pair[1])
    data = rail.encode(whole)
    opened = rail.decode(data, "")
    assert (opened.variant("Other"), opened.fault_of("Other")) == (pair[1], "")
    assert "project" not in json.loads(data)["variants"][0]


BOOKED = tuple(Booking("V1", "A", day(text)) for text in ("01-05", "02-05", "03-05"))


def test_a_change_still_finds_its_booking_after_an_earlier_one_is_done():
    main = project(bookings=BOOKED)
    moved = replace(BOOKED[1], day=day("02-20"))
    changes = changes_between(main, replace(main, bookings=(BOOKED[0], moved, BOOKED[2])))
    later = replace(main, bookings=BOOKED[1:])
    assert applied(later, changes).bookings == (moved, BOOKED[2])
    assert changes_between(main, later) == [
        RowRemoved("bookings", RowId(("V1", "A", day("01-05"))))
    ]


@pytest.mark.parametrize(
    ("table", "rows"),
    [
        (BOOKINGS, BOOKED),
        (JOBS, (Job("J", 1, season=(1,)), Job("J", 2, season=(2,)))),
        (WORKSHOPS, (Workshop("W", 0, ("A",), last=day("01-05")), Workshop("W", 1, ("A",)))),
    ],
)
def test_rows_that_share_a_key_keep_their_identity_without_the_first(table, rows):
    assert list(table.identified(rows))[1:] == list(table.identified(rows[1:]))


def test_a_row_of_a_log_is_known_by_its_vehicle_date_and_level():
    rows = [SimpleNamespace(vehicle="V1", day=day("01-05"), level=name) for name in "ABA"]
    assert [row.repeat for row in LOGS["services"].identified(rows)] == [0, 0, 1]
    assert [row.repeat for row in LOGS["readings"].identified(rows)] == [0, 1, 2]


MAIN = project(jobs=[Job("J1", 1), Job("J2", 1)], pins=[Pin("V1", "J1")], bookings=BOOKED)


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        ({"jobs": (Job("J1", 1, START), Job("J2", 1))}, ["J1, from: blank → 2024-01"]),
        ({"jobs": MAIN.jobs[::-1]}, ["jobs in another order"]),
        ({"pins": (Pin("V1", None),)}, ["pins added: V1 idle", "pins removed: V1 J1"]),
        ({"bookings": BOOKED[1:]}, ["bookings removed: V1 A"]),
        ({"jobs_known": True, "name": "Other"}, ["jobs_known: no → yes"]),
        ({"baseline": plan(MAIN, "J1")}, ["another baseline"]),
    ],
)
def test_changes_are_told_as_a_planner_made_them(edit, told):
    assert differences(MAIN, replace(MAIN, **edit)) == told
