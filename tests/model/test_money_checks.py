from dataclasses import replace
from datetime import date

import pytest

from railplanner import Booking, Budget, Month, Pin, Vehicle, check_project, simulate
from railplanner.analysis.withdrawals import all_notices
from railplanner.model.caps import with_cap
from railplanner.model.checks.notices import notices
from railplanner.model.columns import BUDGETS
from railplanner.model.edits.add_rows import with_new_row
from railplanner.model.edits.differences import differences
from railplanner.model.edits.rename import renamed
from tests.builders import level, project

LAST = Month(2024, 9)


def leaver(**more):
    return {"vehicles": [Vehicle("V1", "T", last=LAST, **more)]}


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        (
            {"budgets": [Budget(2024, 500), Budget(2024, 900)]},
            "budgets, row 2, year: 2024 is given twice",
        ),
        (
            {"budgets": [Budget(2024, 500, ("Z",))]},
            "budgets, row 1, levels: there is no level named 'Z'",
        ),
        ({"budgets": [Budget(2024, -1)]}, "budgets, row 1, cap: -1 is negative"),
        ({"budgets": [Budget(24, 500)]}, "budgets, row 1, year: 24 is outside the years 1900"),
        ({"budgets": [Budget(2024.5, 500)]}, "budgets, row 1, year: 2024.5 is outside the years"),
        ({"inflation_percent": -2}, "project, inflation_percent: -2 is negative"),
        ({"discount_percent": -2}, "project, discount_percent: -2 is negative"),
        ({"year_starts": 13}, "project, year_starts: 13 is not a month"),
        (
            {"inflation_percent": 50, "price_year": 1950},
            "project, inflation_percent: at 50% a year",
        ),
        (leaver(leaves_as="lost"), "vehicles, row 1, leaves_as: 'lost' is not known here"),
        (
            leaver(leaves_as="returned", return_level="A"),
            "vehicles, row 1, return_percent: a return",
        ),
        (leaver(leaves_as="returned", return_percent=5), "vehicles, row 1, return_level: a return"),
    ],
)
def test_bad_input_gets_an_error_with_its_place(inputs, told):
    (problem,) = check_project(project(months=12, **inputs))
    assert str(problem).startswith(told)
    assert not problem.warning


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        (
            {"budgets": [Budget(2024, 99), Budget(2025, 0)]},
            "policies, row 1, cost: A of T costs 100",
        ),
        ({"inflation_percent": 0.03}, "project, inflation_percent: this is read as 0.03% a year"),
        (
            leaver(leaves_as="sold", return_level="A", return_percent=5),
            "vehicles, row 1, leaves_as",
        ),
        (
            {"vehicles": [Vehicle("V1", "T", leaves_as="scrapped")]},
            "vehicles, row 1, to: V1 has no",
        ),
    ],
)
def test_what_is_likely_a_slip_gets_a_warning(inputs, told):
    (problem,) = check_project(project(months=24, **inputs))
    assert str(problem).startswith(told)
    assert problem.warning


def test_a_visit_that_one_years_cap_holds_gets_no_warning():
    assert not check_project(project(months=24, budgets=[Budget(2024, 99), Budget(2025, 100)]))


def test_a_vehicle_that_leaves_is_asked_how_and_each_answer_settles_it():
    fleet = project(months=12, **leaver())
    (notice,) = notices(fleet)
    assert "(V1). Is it sold, scrapped or returned?" in notice.text
    answered = [mend(fleet) for mend in (notice.mend, *dict(notice.other_answers).values())]
    assert [each.vehicles[0].leaves_as for each in answered] == ["sold", "scrapped", "returned"]
    assert not any(map(notices, answered))
    assert simulate(answered[0]).figures == simulate(fleet).figures


def test_an_overhaul_in_a_scrapped_vehicles_last_year_gets_the_offer_to_withdraw_it():
    fleet = project([level(months=7)], months=12, **leaver(leaves_as="scrapped"))
    pins, bookings = (Pin("V1", "J1", last=LAST),), (Booking("V1", "A", date(2024, 9, 5)),)
    (notice,) = all_notices(fleet := replace(fleet, pins=pins, bookings=bookings))
    assert "overhauls 1 vehicle in its last year before scrapping (V1), for 200 PLN" in notice.text
    withdrawn = notice.mend(fleet)
    assert (withdrawn.vehicles[0].last, simulate(withdrawn).figures.visit_count) == (
        Month(2024, 7),
        0,
    )
    assert not all_notices(withdrawn) + check_project(withdrawn)
    later = replace(fleet.vehicles[0], last=Month(2025, 9))
    assert not all_notices(replace(fleet, vehicles=(later,), bookings=()))


def test_caps_follow_a_renamed_level_and_new_ones_follow_the_last():
    fleet = project(months=36, budgets=[Budget(2024, 500, ("A",), 5)])
    assert renamed(fleet, "level", fleet.policies[0], "A", "B").budgets[0].levels == ("B",)
    assert with_new_row(fleet, BUDGETS)[0].budgets[1] == Budget(2025, 500, ("A",))
    typed = with_cap(with_cap(fleet, 2026, 700), 2024, None)
    assert typed.budgets == (Budget(2026, 700, ("A",)),)
    assert differences(fleet, replace(typed, price_year=2020)) == [
        "price_year: blank → 2020",
        "budgets added: 2026",
        "budgets removed: 2024",
    ]
