from dataclasses import replace

import railplanner
from railplanner import Booking
from tests.workshops import OUTSIDE, WEEKDAYS, engines, fleet, on


def test_bays_shows_each_workshop_and_its_queue(command, tmp_path):
    railplanner.save(engines(), "a.rail")
    assert "Exchange pool: Pool\n2 exchanges. On the shelf at the start: 1 of 1." in command(
        "bays", "a.rail"
    )
    assert "2026-04-03" not in command("bays", "a.rail", "--months", 2, "--export", "a.csv")
    assert "Pool,queue,V2,A,2026-03-02,,2026-04-02" in (tmp_path / "a.csv").read_text()
    (pool,) = command("bays", "a.rail", "--json")["workshops"]
    assert (pool["is_pool"], pool["stays"][1]["first"], len(pool["queue"])) == (
        True,
        "2026-04-03",
        1,
    )
    assert "no workshop named 'Far'" in command("bays", "a.rail", "--workshop", "Far", code=2)
    railplanner.save(fleet(workshops=[]), "b.rail")
    assert "the project has no workshops" in command("bays", "b.rail", code=2)


def test_variants_of_the_workshops(command):
    railplanner.save(fleet(workshops=[WEEKDAYS]), "a.rail")
    terms = "price_percent=120", "transfer_days=3", "transfer_cost=200"
    command(
        "variant", "a.rail", "Out", "--outside", "Outside", *(f"--term={each}" for each in terms)
    )
    assert "working_days: Mon-Fri → Mon-Sat" in command(
        "variant", "a.rail", "Sat", "--working-days", "mon-sat"
    )
    assert "bays: 1 → 2" in command("variant", "a.rail", "Unit", "--more-units", 1)
    added = railplanner.load("a.rail").variant("Out").workshops[1]
    assert added == replace(OUTSIDE, working_days="Mon-Fri", after_days=20)
    for words, fault in (
        (["--term", "bays=2"], "--term needs --outside"),
        (["--outside", "X", "--term", "colour=2"], "there is no column 'colour'; choose from bays"),
        (["--outside", "X", "--term", "bays=two"], "--term bays: 'two' is not a number"),
        (["--outside", "X", "--term", "levels=Z"], "there is no level named 'Z'"),
        (["--working-days", "often"], "--working-days: 'often' is not days of the week"),
    ):
        assert fault in command("variant", "a.rail", "Bad", *words, code=2)


def test_a_missed_booking_is_told_and_the_forecast_keeps_to_a_type(command):
    own = fleet(["03-02", "12-01"], [WEEKDAYS], bookings=[Booking("V2", "A", on("03-03"))])
    railplanner.save(own, "a.rail")
    assert "V2 is booked for A on 2026-03-03, but it starts on 2026-03-14" in command(
        "simulate", "a.rail"
    )
    command("new", "b.rail", "--example", "coastal")
    text = command("forecast", "b.rail", "--type", "Shunter")
    assert "\nS 1 " in text and "\nC 101 " not in text
