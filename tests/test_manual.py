"""Runs the manual's commands and code, and works out its examples."""

import re
from dataclasses import replace

import numpy as np
import pytest
import typer

import railplanner
from railplanner import Booking, Job, LastVisit, Vehicle, Workshop, simulate
from railplanner.cli.app import app
from railplanner.simulation.arrays.scenarios import Scenarios
from tests.builders import day, due_on, level, project, starts, visits_of, waits_of
from tests.manual import ROOT, blocks, run_commands, text_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_commands_run():
    run_commands("command-line.md")
    assert str(railplanner.load("fleet.rail").start) == "2027-02"
    assert len(railplanner.load("fleet.rail").variant("Third bay").runs) == 1


def test_the_commands_on_money_run(capsys):
    run_commands("money.md")
    assert "Cash to expect" in capsys.readouterr().out
    assert railplanner.load("fleet.rail").variant("Build a bay").life_years == 30


def test_the_commands_on_workshops_run(capsys):
    run_commands("workshops.md")
    assert "Main works" in capsys.readouterr().out
    assert railplanner.load("coast.rail").variant("Maker").workshops[-1].price_percent == 130


def test_the_code_runs(capsys):
    for code in blocks("python.md", "python"):
        exec(code, {})
    assert len(railplanner.load("fleet.rail").runs) == 1
    assert "Third bay ('Heavy workshop, bays: 2 → 3',)" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_scripts_and_flags_exist(page):
    text = text_of(page)
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((.*?)\)", text)):
        other = page.parent / (target or page.name)
        assert other.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", text_of(other).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
    assert all((ROOT / script).exists() for script in re.findall(r"packaging/\w+\.py", text))
    commands = typer.main.get_command(app).commands.values()
    known = {flag for command in commands for option in command.params for flag in option.opts}
    others = {"--help", "--git", "--installer", "--tests", "--remove", "--hypothesis-profile"}
    assert set(re.findall(r"--[a-z][a-z-]+", text)) <= known | others


@pytest.mark.parametrize(("km", "visit"), [(400, ("01-26", "01-28")), (200, ("01-31", "02-02"))])
def test_the_example_of_a_day(km, visit):
    outcome = simulate(project([level(days=30, km=10_000, duration=2)], jobs=[km]))
    assert visits_of(outcome)[0][2:4] == tuple(map(day, visit))


def test_the_examples_of_todays_state_and_of_re_planning():
    levels = [level("P2", months=12), level("P3", km=500_000)]
    vehicle = Vehicle(
        "V1", "T", odometer=114_000, history=(LastVisit("P3", day("2023-06-01"), 9_000),)
    )
    fleet = project(levels, [vehicle], [Job("J1", 6_000 / 181)], months=12)
    assert starts(simulate(fleet)) == ["06-01"]
    reading = railplanner.Reading("V1", odometer=123_000)
    later = railplanner.roll_forward(fleet, simulate(fleet).plan, "2024-07", readings=[reading])
    assert later.project.vehicles[0].history[1].km == pytest.approx(18_000)


@pytest.mark.parametrize(("booked", "start"), [("05-01", "05-01"), ("04-30", "06-30")])
def test_the_example_of_an_early_visit(booked, start):
    fleet = project(
        [level(days=900, advance_days=60)], [due_on("V1", "06-30")], months=7, stand_in_days=2
    )
    early = replace(simulate(fleet).plan, bookings=(Booking("V1", "A", day(booked)),))
    assert starts(simulate(fleet, early)) == [start]
    assert bool(railplanner.check_plan(replace(fleet, stand_in_days=None), early)) == (
        booked != start
    )


def one_bay(second, queue=True, **more):
    return project(
        [level(days=900, duration=10, advance_days=10)],
        [due_on("A", "03-01"), due_on("B", second), Vehicle("S", "T")],
        [Job(name, 100, hire_per_day=1_000) for name in "12"],
        months=3,
        workshops=[Workshop("W", 1, ("A",), queue=queue)],
        **more,
    )


def test_the_examples_of_a_workshop_and_of_stand_ins():
    assert waits_of(simulate(one_bay("03-06"))) == ["B 03-06 03-10"]
    assert simulate(one_bay("03-06", queue=False)).figures.overload_days == 5
    outcome = simulate(fleet := one_bay("03-01", stand_in_days=2))
    figures = outcome.figures
    assert (figures.stand_ins, figures.waiting_days, figures.hire_cost) == (2, 10, 10_000)
    early = replace(outcome.plan, bookings=(Booking("A", "A", day("02-20")),))
    assert simulate(fleet, early).figures.hire_cost == 0


def test_the_example_of_wear():
    levels = [level(km=10**8, cost=50_000), level("B", km=800_000, cost=800_000)]
    fleet = project(levels, jobs=[Job("J1", 10_000)], months=2)  # 60 days
    assert simulate(fleet).figures.wear_change == 562_500 + 300  # and the lighter level's own


@pytest.mark.parametrize(("until_then", "waited"), [("wait", 60), ("run", 0)])
def test_the_example_of_a_backlog(until_then, waited):
    overdue = Vehicle("V1", "T", history=(LastVisit("A", day("2022-12-01"), 0),))
    slot = Booking("V1", "A", day("03-01"), until_then)
    outcome = simulate(project([level(months=12)], [overdue], [300], months=3, bookings=[slot]))
    assert (starts(outcome), outcome.figures.waiting_days) == (["03-01"], waited)
    assert outcome.visits["km"][0] == (0 if waited else 18_000)


def test_the_example_of_an_overrun():
    fleet = simulate(project([level(days=900, overrun_percent=15)])).replay.fleet
    draws = Scenarios(fleet, np.random.default_rng(0), 0)
    days = 60 * 0.15 * np.concatenate([draws.draw().overruns["length"] for _ in range(50)])
    assert [round(days.mean()), *np.percentile(days, (50, 95)).astype(int)] == [9, 5, 28]
