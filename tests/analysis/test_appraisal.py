"""Buy, lease or build: what-ifs with a date and a price, and the sweep over the cap."""

import threading
from dataclasses import replace
from datetime import date

import pytest

import railplanner
from railplanner import InputError, Job, Month, Pin, Vehicle, VehicleType, Workshop, what_if
from railplanner.analysis.compare.cap_sweep import lowest_cap
from railplanner.analysis.compare.flat_caps import with_flat_cap
from railplanner.analysis.compare.sweeps import remark_on
from railplanner.analysis.compare.variants import comparison_rows
from railplanner.analysis.wording import Wording
from railplanner.model.edits.what_if import with_new_variant
from tests.builders import START, due_on, level, project

# One job has no vehicle, so one more saves 100 a day of hire: 36,600 in 2024, and then 36,500.
JOBS = [Job(name, 0, hire_per_day=100) for name in ("J1", "J2")]
SHORT = project([level(km=1_000)], 1, JOBS, months=48)


def case_of(main=SHORT, **changes):
    whole = with_new_variant(main, "more", what_if(main, more_vehicles=1, **changes))
    return railplanner.compare_variants(whole)[1]


def test_without_a_price_it_says_what_the_thing_may_cost_a_year():
    found = case_of().appraisal
    assert (found.break_even_price, found.yearly_price) == (36_525, None)
    assert found.in_words(Wording.of(SHORT)) == (
        "It pays at a price of up to 36,500 PLN a year. That is without optimising."
    )


def test_gains_and_a_yearly_price_count_from_the_date():
    case = case_of(starting="2026-01", yearly_price=30_000)
    assert (case.appraisal.break_even_price, case.appraisal.net_present_value) == (36_500, 13_000)
    assert case.appraisal.payback_year == 2026
    assert dict(case.budget) == {2024: 36_600, 2025: 36_500, 2026: 30_000, 2027: 30_000}


def test_at_its_break_even_price_nothing_is_gained_whatever_the_rate():
    main = replace(SHORT, discount_percent=7)
    price = case_of(main, starting="2024-07").appraisal.break_even_price
    found = case_of(main, starting="2024-07", yearly_price=price).appraisal
    assert found.net_present_value == pytest.approx(0, abs=0.02)
    assert case_of(main, yearly_price=40_000).appraisal.payback_year is None


@pytest.mark.parametrize(("price", "life", "year"), [(100_000, 10, 2026), (300_000, 10, 2032)])
def test_a_purchase_costs_its_share_of_its_life_and_pays_back_its_whole_price(price, life, year):
    case = case_of(purchase_price=price, life_years=life)
    assert case.appraisal.net_present_value == 146_100 - 4 * price / life
    assert (case.appraisal.payback_year, dict(case.budget)[2024]) == (year, price)


def test_a_purchase_is_the_same_as_the_yearly_price_of_equal_present_value():
    main = replace(SHORT, discount_percent=10)
    found = case_of(main, purchase_price=100_000, life_years=4).appraisal
    gain = case_of(main, yearly_price=0).appraisal.net_present_value
    assert found.net_present_value == pytest.approx(gain - 100_000, abs=0.02)


def test_the_tables_cost_of_owning_is_the_price_unless_another_is_given():
    main = replace(SHORT, types=(VehicleType("T", "T", cost_per_year=12_000),))
    assert case_of(main).appraisal.net_present_value == 146_100 - 48_000
    assert case_of(main, yearly_price=1_000).appraisal.net_present_value == 146_100 - 4_000


def test_a_loss_says_what_it_must_bring_in():
    whole = with_new_variant(SHORT, "won", what_if(SHORT, won=[Job("J3", 0, hire_per_day=10)]))
    found = railplanner.compare_variants(whole)[1].appraisal
    assert found.in_words(Wording.of(SHORT)).startswith("It pays if it brings in or saves 3,650")
    paid = what_if(SHORT, won=[Job("J3", 0, hire_per_day=10)], yearly_income=5_000)
    cases = railplanner.compare_variants(whole := whole.with_variant("won", paid))
    assert ["Net present value (PLN)", None, 5_390] in comparison_rows(
        whole, cases, Wording.of(whole)
    )


def test_a_price_is_saved_and_puts_no_run_out_of_date(tmp_path):
    made = what_if(SHORT, more_vehicles=1, starting="2025-01", purchase_price=9, life_years=3)
    assert made.fingerprint == replace(made, purchase_price=10).fingerprint
    railplanner.save(whole := with_new_variant(SHORT, "more", made), tmp_path / "f.rail")
    assert railplanner.load(tmp_path / "f.rail") == whole


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"purchase_price": 5}, "life_years: a purchase price needs a life"),
        ({"purchase_price": 5, "life_years": 0}, "a life must be 1 to 100 years"),
        ({"yearly_price": -1}, "yearly_price: -1 is negative"),
        ({"starting": "2028-01"}, "after the horizon, which ends in 2027-12"),
        ({"starting": "2025-01", "intervals": {"A": 5}}, "only change from the start"),
    ],
)
def test_a_bad_price_or_date_is_refused(changes, told):
    with pytest.raises(InputError, match=told):
        what_if(SHORT, **changes)


def test_a_bay_comes_on_its_date_and_a_closure_stays_one():
    shut = Workshop("W", 0, ("A",), first=date(2024, 3, 1), last=date(2024, 3, 31))
    more = Workshop("W", 3, ("A",), first=date(2024, 1, 20), last=date(2024, 2, 9))
    fleet = project(months=4, workshops=[Workshop("W", 1, ("A",)), shut, more])
    (site,) = what_if(fleet, more_bays=1, starting="2024-02").sites
    assert (
        site.bays(fleet.start.first_day, fleet.end).tolist()
        == [1] * 19 + [3] * 12 + [4] * 9 + [2] * 20 + [0] * 31 + [2] * 30
    )


def test_km_change_and_a_vehicle_goes_from_their_month_and_usual_work_goes_on():
    vehicles = [Vehicle("V1", "T", km_per_day=100), Vehicle("V2", "T"), Vehicle("V3", "T")]
    fleet = project(None, vehicles, (10,), 3, pins=[Pin("V1", "V1")])
    km = railplanner.simulate(what_if(fleet, km_percent=50, starting=START + 1)).km_per_day
    assert km[:2].tolist() == [[100, 150, 150], [10, 15, 15]]
    gone = what_if(fleet, without=["V1"], starting=Month(2024, 3))
    assert railplanner.simulate(gone).km_per_day[[0, 2]].tolist() == [[100, 100, 0], [0, 0, 100]]
    assert gone.vehicles[0].leaves_as == "sold"


def bunched():
    """Four visits fall due in 2025 and none in 2024, but each may be brought forward."""
    levels = [level(months=36, duration=7, cost=1_000, advance_days=365)]
    vehicles = [due_on(f"V{n}", f"2025-0{n}-01") for n in (1, 2, 3, 4)]
    return project(levels, vehicles, [Job(f"J{n}", 1, hire_per_day=1) for n in range(4)], 24)


def test_a_sweep_over_the_cap_names_the_lowest_at_which_no_one_waits():
    fleet = bunched()
    points = railplanner.sweep(fleet, "cap", evaluations=20_000, threads=1)
    assert points[-1].cap is None
    assert [point.count for point in points[:-1]] == sorted({p.count for p in points[:-1]})
    lowest = lowest_cap(points)
    assert (lowest.cap, lowest.figures.money_waiting_days) == (2_000, 0)
    assert (
        railplanner.simulate(lowest.project, lowest.project.runs[0].plan).figures == lowest.figures
    )
    assert (points[0].cap, points[0].standing) == (1_600, 2)
    assert "no one waits for money is 2,000 PLN a year" in remark_on(points, fleet)


def test_given_caps_are_tried_and_rise_with_the_prices():
    fleet = replace(bunched(), inflation_percent=10)
    points = railplanner.sweep(fleet, "cap", caps=[1_000, 9_000], evaluations=5_000, threads=1)
    assert {1_000, 9_000, None} < {point.cap for point in points}
    assert [row.cap for row in with_flat_cap(fleet, 1_000, ()).budgets] == [1_000, 1_100]
    with pytest.raises(InputError, match="-5 is negative"):
        railplanner.sweep(fleet, "cap", caps=[-5])
    with pytest.raises(InputError, match="no level named 'Z'"):
        railplanner.sweep(fleet, "cap", of="Z")


def test_a_stopped_sweep_over_the_cap_keeps_the_points_so_far():
    cancel = threading.Event()
    how = {"evaluations": 5_000, "threads": 1, "cancel": cancel}
    points = railplanner.sweep(
        bunched(), "cap", progress=lambda done: done > 0.22 and cancel.set(), **how
    )
    assert [point.cap for point in points] == [3_400, None]
