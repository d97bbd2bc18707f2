from dataclasses import replace
from itertools import pairwise

import pytest

import railplanner
from railplanner import Figures, Objective
from railplanner.analysis import plan_tables
from railplanner.analysis.compare.runs import Standing, compare
from railplanner.analysis.compare.tradeoffs import Against
from railplanner.analysis.wording import Wording
from railplanner.model.paper_fleets import paper_fleet
from tests.builders import plan, project


def figures(maintenance, wear=0, overload=0):
    return Figures(0, maintenance, 0, 0, wear, maintenance + wear, 0, overload, 0)


def test_the_best_of_a_comparison_is_one_without_overload():
    standings = compare(
        Objective.COST, figures(100), [figures(90), figures(95), figures(50, overload=1)]
    )
    assert standings == [Standing(90, 10, 0), Standing(95, 5, 5), Standing(50, 50, -40)]


def test_a_saving_that_is_only_deferred_is_set_apart():
    text = Wording("PLN").saving(figures(4000, wear=5500), figures(9000, wear=1000))
    assert text == (
        "Against the baseline, the plan saves 500 PLN, or 5.0%. It pays 5,000 PLN less for now, "
        "but leaves 4,500 PLN more to pay later."
    )


def test_with_a_discount_rate_the_saving_is_told_in_present_value():
    words = Wording.of(project(discount_percent=5))
    text = words.saving(*(replace(figures(9000), present_value=n) for n in (6000, 8000)))
    assert text == "Against the baseline, the plan saves 2,000 PLN in present value, or 25.0%."


@pytest.mark.parametrize(
    ("plan_figures", "told"),
    [
        (figures(9000, wear=600), "It pays the same for now, and leaves 400 PLN less"),
        (figures(8000, wear=1000), "the plan saves 1,000 PLN, or 10.0%."),
        (figures(8000, wear=2000), "the plan saves nothing. It pays 1,000 PLN less for now"),
        (figures(9000, wear=1000 + 1e-9), "It costs the same as the baseline."),
    ],
)
def test_no_difference_is_told_as_a_saving_of_0(plan_figures, told):
    assert told in Wording("PLN").saving(plan_figures, figures(9000, wear=1000))


def test_no_difference_is_told_as_0_visits_or_days():
    words, baseline = Wording("PLN", measures=()), figures(0)
    assert words.saving(replace(baseline, availability_days=2), baseline) == (
        "The plan has as many visits as the baseline. Its vehicles are available for 2 days more."
    )
    assert words.saving(replace(baseline, visit_count=1), baseline) == (
        "The plan has 1 visit more than the baseline. Its vehicles are available for as long."
    )


def test_the_dispatcher_is_told_who_changes_job():
    fleet = project(vehicles=3, jobs=(1, 2), months=2)
    outcome = railplanner.simulate(fleet, plan(fleet, "J1 J1", "J2 -", "- J2"))
    changes = plan_tables.changes(outcome, plan_tables.next_month(outcome))
    assert list(changes.rows()) == [("V2", "J2", "(spare)"), ("V3", "(spare)", "J2")]


@pytest.mark.parametrize("against", Against)
def test_trade_offs_are_true_plans_of_which_none_dominates_another(against):
    fleet = paper_fleet("skoda", 10, 60)
    runs = railplanner.trade_offs(fleet, against, evaluations=300_000, points=6, threads=2)
    assert len(runs) >= 3
    assert all(railplanner.simulate(fleet, run.plan).figures == run.figures for run in runs)
    for cheaper, dearer in pairwise(run.figures for run in runs):
        assert cheaper.total_cost < dearer.total_cost
        assert against.badness(cheaper) > against.badness(dearer)
