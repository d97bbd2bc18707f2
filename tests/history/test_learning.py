from dataclasses import replace
from statistics import mean, median

import pytest

import railplanner
from railplanner import (
    InputError,
    MeterReading,
    Pin,
    Service,
    agree,
    backtest,
    learn_paces,
    proposals,
    visit_ranges,
    with_proposals,
)
from railplanner.history.paces import fleet_errors, vehicle_paces
from tests.builders import START, day
from tests.logs import FIRST, depot
from tests.months import closed, read, small_fleet
from tests.railway import Railway, scenario_of, with_odometers


def with_readings(*paces, **more):
    """Each vehicle's km a day in December 2023."""
    rows = [
        MeterReading(f"V{n + 1}", day(text), 100_000 - 31 * pace * (text < "2023-12"))
        for n, pace in enumerate(paces)
        for text in ("2023-11-30", "2023-12-31")
    ]
    return replace(small_fleet(**more), readings=tuple(rows))


def test_a_short_record_is_drawn_towards_its_types_median():
    paces = learn_paces(with_readings(60, 100, 140))
    assert 80 < paces["V1"] < paces["V2"] == 100 < paces["V3"] < 120


def test_a_long_record_is_trusted_more_than_a_short_one():
    def trust(months):
        project = depot(1, months=months).project
        found = vehicle_paces(replace(project, services=()))
        off = {name: own - found.medians[name] for name, own in found.own.items()}
        return median((found.paces[name] - found.medians[name]) / off[name] for name in off)

    assert trust(3) < 0.5 < 0.75 < trust(24)


@pytest.mark.parametrize(
    "out",
    [
        {"services": (Service("V1", "B", day("2023-12-21"), start=day("2023-12-05")),)},
        {
            "services": (
                Service("V1", "B", day("2023-12-13")),
                Service("V1", "A", day("2023-12-26"), start=day("2023-12-20")),
            )
        },
    ],
)
def test_days_in_the_workshop_do_not_count(out):
    assert vehicle_paces(replace(with_readings(15), **out)).own["V1"] == 31


def test_months_in_store_or_standing_do_not_count():
    meters = {"2023-09-30": 0, "2023-10-31": 3_100, "2023-11-30": 3_100, "2023-12-31": 6_200}
    rows = tuple(MeterReading("V1", day(text), km) for text, km in meters.items())
    fleet = replace(small_fleet(), readings=rows)
    assert vehicle_paces(fleet).own["V1"] == 100
    stored = Pin("V1", None, START + -2, START + -2, stored=True)
    assert vehicle_paces(replace(fleet, readings=rows[::3], pins=(stored,))).own["V1"] == 100


def test_a_list_with_one_date_gives_a_pace_too():
    # 49,000 km in the 518 days since its B.
    assert vehicle_paces(small_fleet()).own["V1"] == pytest.approx(49_000 / 518)
    assert set(learn_paces(small_fleet())) == {"V1", "V2", "V3"}


def test_the_learnt_pace_beats_both_the_vehicles_own_and_the_fleets_median():
    errors = {"paces": [], "own": [], "medians": []}
    for seed in range(8):
        project, true = depot(seed, months=5)
        found = vehicle_paces(project)
        for way, own in errors.items():
            own += [abs(pace / true[name] - 1) for name, pace in getattr(found, way).items()]
    assert mean(errors["paces"]) < 0.9 * min(mean(errors["own"]), mean(errors["medians"]))


def test_the_errors_are_the_fleets_own_or_else_those_of_real_fleets():
    assert fleet_errors(small_fleet()) == (20, 10, False)
    calm, wild = (fleet_errors(depot(2, variation=each).project) for each in (0.05, 0.3))
    assert (calm.variation, wild.variation) == pytest.approx((5, 30), rel=0.1)
    assert calm.is_learnt and calm.drift < wild.drift


def test_closing_proposes_new_km_for_a_job_that_has_run_off_and_changes_nothing():
    rows = read("V1", "01-31", 102_100), read("V2", "01-31", 103_100), read("V3", "01-31", 104_340)
    later = closed(small_fleet(), *rows)  # V1 ran its 100 km on each day outside the workshop
    (found,) = proposals(later)
    assert found.text == "J3 has run 140 km a day: plan with 140 in place of 100."
    assert [job.km for job in later.jobs] == [100, 100, 100]
    accepted = with_proposals(later, [found])
    assert ([job.km for job in accepted.jobs], proposals(accepted)) == ([100, 100, 140], [])
    assert proposals(closed(agree(small_fleet()))) == []


def test_the_logs_propose_margins_durations_and_prices_only_where_the_depot_has_such_habits():
    def of_levels(**habits):
        found = proposals(depot(3, **habits).project)
        return {(each.row, each.column): each.now for each in found if each.table == "policies"}

    assert of_levels() == {}
    assert of_levels(used=(0.85, 0.95), days=16, cost=95_000) == pytest.approx(
        {
            (0, "early_km"): 3_000,
            (1, "early_km"): 15_000,
            (1, "duration_days"): 16,
            (1, "cost"): 95_000,
        },
        rel=0.15,
    )


def test_the_logs_propose_early_days_for_a_level_that_goes_by_time():
    monthly = replace(
        small_fleet().policies[0], time_limit=railplanner.TimeLimit(30, "days"), km_limit=None
    )
    days = ("2023-08-01", "2023-08-26", "2023-09-20", "2023-10-15", "2023-11-09")
    fleet = replace(
        small_fleet(),
        policies=(monthly, small_fleet().policies[1]),
        services=tuple(Service("V1", "A", day(each)) for each in days),
    )
    assert [each.text for each in proposals(fleet)] == [
        "T's A is usually done at 83% of its interval: go in 5 days early."
    ]


def test_a_gap_in_the_log_is_not_taken_for_a_late_visit():
    # Its log has only each level's last visit. A Repair comes about every 1,000 days.
    spans = visit_ranges(railplanner.example("regional"))
    first_year = [each for each in spans if each.level == "Repair" and each.planned.year == 2027]
    assert len(first_year) > 10
    assert max((each.late - each.planned).days for each in first_year) < 200


def test_a_span_holds_the_planned_date_and_widens_with_time_and_with_the_fleets_errors():
    def widths(variation):
        spans = visit_ranges(depot(4, variation=variation).project)
        assert mean(each.early <= each.planned <= each.late for each in spans) > 0.9
        return [(each.late - each.early).days for each in spans]

    calm, wild = widths(0.05), widths(0.3)
    assert mean(wild[:10]) < mean(wild[len(wild) // 2 :][:10])
    assert 3 * mean(calm) < mean(wild)


@pytest.mark.parametrize("used", [(1, 1), (0.75, 1)])
def test_about_eight_visits_in_ten_fall_inside_their_span(used):
    found = [backtest(depot(seed, used=used).project, FIRST + 18) for seed in range(3)]
    assert min(each.visits for each in found) > 50
    assert 0.7 <= mean(each.within_range for each in found) <= 0.9


def test_a_fleet_that_runs_like_a_clock_is_forecast_to_the_day():
    found = backtest(depot(5, variation=0).project, FIRST + 18)
    assert found.median_error_days <= 1 and found.high_error_days <= 2
    assert found.missed + found.false_alarms <= 1


def test_the_back_test_knows_nothing_of_the_logs_after_its_month():
    project, first = depot(6).project, FIRST + 18
    faster = tuple(
        replace(row, odometer=row.odometer + 500 * (row.day - first.first_day).days)
        if row.day >= first.first_day
        else row
        for row in project.readings
    )
    assert backtest(replace(project, readings=faster), first) == backtest(project, first)


@pytest.mark.parametrize("name", ["regional", "rental"])
def test_closed_months_can_be_back_tested_whether_jobs_give_km_or_hours(name):
    fleet = with_odometers(railplanner.example(name))
    railway, fleet = Railway(fleet, scenario_of(fleet, 0)), agree(fleet)
    first = fleet.start
    for _ in range(5):
        fleet = closed(fleet, *railway.run_month(), unconfirmed="open")
    found = backtest(fleet, first + 2)
    assert found.visits > found.missed + found.false_alarms
    assert found.median_error_days < 15


def test_the_back_test_counts_what_it_missed_and_its_false_alarms():
    project, first = depot(5, variation=0).project, FIRST + 24
    found = backtest(project, first)
    gone = next(each for each in found.compared if each.level == "Heavy")
    services = tuple(
        s for s in project.services if (s.vehicle, s.level, s.start) != (*gone[:2], gone.actual)
    )
    spared = {each.vehicle for each in found.compared if each.level == "Heavy"}
    other = next(name for name in project.vehicle_names if name not in spared)
    changed = backtest(
        replace(project, services=(*services, Service(other, "Heavy", day("2025-03-01")))), first
    )
    assert (changed.visits, changed.missed, changed.false_alarms) == (
        found.visits - 1,
        found.missed + 1,
        found.false_alarms + 1,
    )


@pytest.mark.parametrize(
    ("month", "message"),
    [
        ("2030-01", "the log has no visit from 2030-01 on"),
        ("2015-01", "the logs before 2015-01 tell too little"),
    ],
)
def test_a_back_test_needs_logs_on_both_sides(month, message):
    with pytest.raises(InputError, match=message):
        backtest(depot(7, size=3).project, month)
