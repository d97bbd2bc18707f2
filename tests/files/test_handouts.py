"""Each hand-out is one page, and marks what has changed since the last agreed plan."""

from dataclasses import replace
from datetime import date

import pypdf
import pytest

import railplanner
from railplanner import Booking, InputError, Job, Vehicle, Workshop, agree, simulate
from railplanner.cli import main
from tests.builders import day, due_on, level, plan, project
from tests.generator import generated_fleet
from tests.months import closed, visit

FLEET = project(
    [level(days=300, duration=10, cost=3_000, advance_days=60)],
    [due_on("V1", "01-15"), due_on("V2", "03-01"), Vehicle("S", "T")],
    [Job("Coal", 100), Job("Ore", 100)],
    months=6,
    workshops=[
        Workshop("Ours", 2, ("A",), queue=True),
        Workshop("Maker", 1, ("A",), queue=True, price_percent=120),
    ],
    stand_in_days=2,
)
AGREED = agree(FLEET, day=date(2023, 12, 1))
READERS = "workshop", "dispatcher", "management"


def booked(text, workshop=None):
    booking = Booking("V2", "A", day(text), workshop=workshop)
    return replace(railplanner.baseline_plan(FLEET), bookings=(booking,))


@pytest.fixture
def page(tmp_path):
    def written(fleet, reader, own=None, **more):
        railplanner.write_handout(simulate(fleet, own), reader, tmp_path / "p.pdf", **more)
        (only,) = pypdf.PdfReader(tmp_path / "p.pdf").pages
        return " ".join(only.extract_text().split())

    return written


def test_a_workshop_gets_its_visits_by_bay(page):
    text = page(AGREED, "workshop", workshop="Ours")
    assert "Bay plan: Ours, 2024-01 to 2024-06 Plan 1, agreed on 2023-12-01." in text
    assert "1 V1 A 2024-01-15 2024-01-24 1 V2 A 2024-03-01 2024-03-10" in text
    assert "►" not in text


def test_a_draft_is_set_against_the_agreed_plan_and_that_against_the_one_before(page):
    moved = "V2 A 2024-01-20 2024-01-29 ► was 2024-03-01"
    draft = page(AGREED, "workshop", own := booked("01-20"), workshop="Ours")
    assert moved in draft and "This is a draft" in draft and draft.count("►") == 2
    second = page(agree(AGREED, own), "workshop", own, workshop="Ours")
    assert moved in second and "Plan 2, agreed on" in second and "since plan 1" in second


def test_a_move_of_a_few_days_is_told_but_not_marked(page):
    text = page(AGREED, "workshop", booked("02-27"), workshop="Ours")
    assert "V2 A 2024-02-27 2024-03-07 was 2024-03-01" in text


def test_both_workshops_are_told_of_a_visit_that_goes_to_the_other(page):
    own = booked("03-01", "Maker")
    assert "V2 A 2024-03-01 ► now at Maker" in page(AGREED, "workshop", own, workshop="Ours")
    assert "2024-03-10 ► was at Ours" in page(AGREED, "workshop", own, workshop="Maker")


def test_a_visit_of_a_vehicle_that_has_gone_is_dropped(page):
    fleet = replace(AGREED, vehicles=(AGREED.vehicles[0], AGREED.vehicles[2]))
    assert "V2 A 2024-03-01 ► dropped" in page(fleet, "dispatcher", month="2024-03")


def test_the_dispatcher_gets_jobs_spares_and_visits(page):
    own = plan(FLEET, "Coal - - - - -", "Ore Ore Ore Ore Ore Ore", "- Coal Coal Coal Coal Coal")
    january = page(AGREED, "dispatcher", own)
    assert (
        "S Coal 2024-01-15 2024-01-24" in january and "V1 A 2024-01-15 2024-01-25 Ours" in january
    )
    february = page(AGREED, "dispatcher", own, month="2024-02")
    assert "V1 Coal (spare) ► was to have Coal S (spare) Coal ► was to have (spare)" in february
    assert "V2 A 2024-03-01 ► now 2024-01-20" in page(
        AGREED, "dispatcher", booked("01-20"), month="2024-03"
    )


def test_management_gets_planned_and_done_by_month_and_the_budget(page):
    fleet = closed(AGREED, visit("V1", "A", "01-25", start="01-15", cost=3_456))
    own = replace(fleet.baseline, bookings=(Booking("V2", "A", day("02-10")),))
    text = page(fleet, "management", own)
    assert "A, planned 1 ►1 ►0 0 0 0 0 A, done 1 1 visit was done, of 1 planned." in text
    assert "Of that, paid so far 3,460" in text


@pytest.mark.parametrize("reader", READERS)
def test_a_large_fleet_with_markup_in_its_name_still_takes_one_page(page, reader):
    fleet = agree(replace(generated_fleet(104, 400), name="<b>R&D</b>"))
    own = railplanner.solve(fleet, evaluations=20_000, afresh=True).plan
    more = {"workshop": fleet.workshops[0].name} if reader == "workshop" else {}
    assert "<b>R&D</b>" in page(fleet, reader, own, **more)


@pytest.mark.parametrize(
    ("fleet", "reader", "more", "message"),
    [
        (FLEET, "driver", {}, "is for workshop, dispatcher or management, not for 'driver'"),
        (FLEET, "workshop", {"workshop": "Theirs"}, "Theirs"),
        (replace(FLEET, workshops=()), "workshop", {}, "no workshop"),
        (FLEET, "dispatcher", {"month": "2025-01"}, "2025-01 is outside the horizon"),
        (FLEET, "management", {"month": "2024-01"}, "only the dispatcher's a month"),
    ],
)
def test_what_cannot_be_handed_out_is_refused(page, fleet, reader, more, message):
    with pytest.raises(InputError, match=message):
        page(fleet, reader, **more)


def test_the_command_gives_each_workshop_a_page(tmp_path):
    railplanner.save(AGREED, tmp_path / "f.rail")
    with pytest.raises(SystemExit, match="0"):
        main(["handout", str(tmp_path / "f.rail"), "workshop", str(tmp_path / "w.pdf")])
    pages = pypdf.PdfReader(tmp_path / "w.pdf").pages
    assert [("Ours" in p.extract_text(), "Maker" in p.extract_text()) for p in pages] == [
        (True, False),
        (False, True),
    ]
