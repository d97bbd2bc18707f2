from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import railplanner
from railplanner import Booking, Job, Vehicle, Workshop, simulate
from railplanner.analysis.explain import causes
from railplanner.analysis.explain.causes import saving_by_cause, steps_of, yield_listing
from railplanner.analysis.explain.findings import Topic, findings, left_out, short_list
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.wording import Wording, rough
from tests import strategies
from tests.builders import START, day, due_on, level, plan, project


def two_due_together(**more):
    """Both are due on 21 January, for ten days in one bay."""
    return project(
        [level(days=100, duration=10, cost=1_000, advance_days=20)],
        [Vehicle(name, "T", day("2023-10-13"), 0) for name in ("V1", "V2")],
        [Job("J1", 100, hire_per_day=50), Job("J2", 100, hire_per_day=50)],
        months=2,
        workshops=[Workshop("W", 1, ("A",), queue=True)],
        **more,
    )


def test_an_early_visit_that_ends_a_wait_is_split_into_its_causes():
    fleet = two_due_together()
    early = plan(fleet, "J1 J1", "J2 J2", bookings=[Booking("V1", "A", day("01-11"))])
    both = simulate(fleet, early), simulate(fleet)
    assert saving_by_cause(*both) == {
        causes.FULLER_INTERVALS: -100,  # 10 of its 100 days are thrown away
        causes.HEAVY_VISITS: 100,
        causes.WAITING: 500,  # V2 no longer waits 10 days at 50
        causes.DEFERRED: -200,  # both are back 10 days sooner
    }
    assert list(yield_listing(*both).shown_rows()) == [("A", 2, 95, 2, 100)]


@given(strategies.any_projects(), st.integers(0, 999))
def test_the_causes_add_up_to_the_saving_and_the_shortage_to_the_days_not_run(fleet, seed):
    own = strategies.random_plan(fleet, seed)
    outcome, baseline = simulate(fleet, own), simulate(fleet)
    ours, theirs = outcome.figures, baseline.figures
    total = steps_of(saving_by_cause(outcome, baseline))[-1].end
    if fleet.has_prices:
        assert total == round(theirs.present_value - ours.present_value, 2)
    else:
        assert total == pytest.approx(ours.availability_days - theirs.availability_days, abs=0.011)
    shortage = Shortage(outcome)
    assert (
        shortage.by_month.tolist()
        == outcome.replay.yard.months["hire_days"][: fleet.months].tolist()
    )
    assert 0 <= shortage.hire_while_waiting <= round(100 * ours.hire_cost)
    assert ours.availability_days <= fleet.vehicle_days
    findings(outcome)


def texts(fleet, own=None):
    found = findings(simulate(fleet, own))
    return {topic: [finding.text for finding in own] for topic, own in found.items()}


def test_a_long_wait_and_the_job_that_it_leaves_unrun_are_pointed_at():
    fleet = two_due_together()
    fleet = replace(
        fleet,
        policies=(replace(fleet.policies[0], duration_days=20),),
        vehicles=(*fleet.vehicles, Vehicle("V3", "T")),
    )
    assert texts(fleet) == {
        Topic.NOT_RUN: [
            "J2 is not run for 40 days from 2024-01-21: its vehicle waits",
            "J1 is not run for 20 days from 2024-01-21: its vehicle is in the workshop",
        ],
        Topic.LONG_WAIT: ["V2 waits 20 days for A from 2024-01-21"],
        Topic.IDLE_SPARE: ["V3 is a spare for 2 months, and never runs"],
    }
    found = findings(simulate(fleet))
    shown = short_list(found, 3)
    assert [(f.topic, f.vehicle, f.day) for f in shown] == [
        (Topic.NOT_RUN, 1, 20),
        (Topic.LONG_WAIT, 1, 20),
        (Topic.IDLE_SPARE, 2, 0),
    ]
    assert left_out(found, shown) == "Also: jobs not run (1)."


def test_a_repeated_visit_and_one_before_leaving_are_pointed_at():
    fleet = project(
        [level(days=300, duration=5)],
        [due_on("V1", "01-10", last=START + 2)],
        months=3,
        bookings=[Booking("V1", "A", day("02-01"))],
    )
    assert texts(fleet) == {
        Topic.REPEATED: ["V1 has A again on 2024-02-01, after 17 days"],
        Topic.BEFORE_LEAVING: [
            "V1 has A on 2024-01-10, and leaves after 2024-03",
            "V1 has A on 2024-02-01, and leaves after 2024-03",
        ],
    }


def test_a_lighter_visit_just_before_a_heavier_one_is_pointed_at():
    fleet = project([level(days=100, duration=2), level("B", days=110, duration=9)], months=4)
    assert texts(fleet) == {
        Topic.BEFORE_HEAVIER: ["V1 has A on 2024-04-10, and is back only 8 days before its B"]
    }
    fleet = project([level(days=100, duration=2), level("B", days=102, duration=9)], months=4)
    assert texts(fleet) == {
        Topic.BEFORE_HEAVIER: ["V1 has A on 2024-04-10, and goes straight on to its B"]
    }


def test_a_lapsed_booking_and_a_job_without_a_vehicle_are_pointed_at():
    fleet = project([level(days=300, advance_days=5)], jobs=(100, 100), stand_in_days=2)
    found = texts(fleet, plan(fleet, "J1", bookings=[Booking("V1", "A", day("01-05"))]))
    assert found == {
        Topic.NOT_RUN: ["J2 is not run for 31 days from 2024-01-01: it has no vehicle"],
        Topic.LAPSED: ["V1 is booked for A on 2024-01-05, but that falls through"],
    }


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (59_812_345, "59.8 million"),
        (-7_240_000, "-7.24 million"),
        (999_700, "1 million"),
        (412_345, "412,000"),
        (1_234_000_000, "1.23 billion"),
        (83.42, "83.4"),
        (0, "0"),
    ],
)
def test_figures_are_said_with_three_digits(value, said):
    assert rough(value) == said


def test_availability_leads_with_its_share_of_the_days_in_use():
    fleet = project(
        [level(days=20, duration=3)], vehicles=2, pins=[railplanner.Pin("V2", None, stored=True)]
    )
    words, figures = Wording.of(fleet), simulate(fleet).figures
    measure = next(m for m in words.measures if m.more_is_better)
    assert words.measure(measure, figures.availability_days, roughly=True) == "90.3%"
    assert words.measure(measure, figures.availability_days) == "90.32% (28 days)"
