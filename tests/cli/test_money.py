import pytest

import railplanner
from tests.analysis.test_appraisal import SHORT, bunched
from tests.simulation.test_money import leaving, three_vehicles


@pytest.fixture
def saved(command):
    return lambda project: railplanner.save(project, "f.rail")


def test_the_years_are_in_the_json_and_waiting_for_money_in_the_export(command, saved, tmp_path):
    saved(three_vehicles(months=13, inflation_percent=10))
    found = command("simulate", "f.rail", "--json", "--export", "out")
    assert (found["cash"], found["money_waiting_days"]) == (3_100, 245)
    assert found["years"] == [
        {"year": 2026, "cash": 2_000, "capped": 2_000, "cap": 2_500},
        {"year": 2027, "cash": 1_100, "capped": 0, "cap": None},
    ]
    waits = (tmp_path / "out" / "waiting.csv").read_text().splitlines()
    assert waits == ["vehicle,level,from,to,for_money", "V3,A,2026-05-01,2026-12-31,yes"]


def test_the_budget_is_printed_and_exported_with_its_range(command, saved, tmp_path):
    saved(three_vehicles())
    text = " ".join(command("budget", "f.rail", "--scenarios", 5, "--export", "b.csv").split())
    assert "Cap on overhauls 2,500 Paid under the cap 2,000 2,000 Left of the cap 500 500" in text
    assert "Cash to expect, in the mean 2,000 3,000 5,000" in text
    assert "Cash,2000,3000,5000,3000" in (tmp_path / "b.csv").read_text()
    assert command("budget", "f.rail", "--json")["lines"]["cap_left"] == [500, None, 500, None]


def test_a_variant_takes_a_date_and_a_price(command, saved):
    saved(SHORT)
    change = "--more-vehicles", 1, "--starting", "2026-01"
    command("variant", "f.rail", "Buy", *change, "--purchase-price", 50_000, "--life", 20)
    assert "Buy: It pays: the net present value is 68,000 PLN. It pays back in 2027." in command(
        "compare", "f.rail"
    )
    assert command("compare", "f.rail", "--json")["cases"][1]["appraisal"]["yearly_price"] == 2_500
    assert "needs a life" in command("variant", "f.rail", "B", "--purchase-price", 5, code=2)


def test_the_sweep_over_the_cap_names_the_lowest(command, saved):
    saved(bunched())
    found = command("sweep", "f.rail", "cap", "--evaluations", 20_000, "--threads", 1, "--json")
    assert (found["lowest_cap"], found["points"][-1]["cap"]) == (2_000, None)
    text = command("sweep", "f.rail", "cap", "--cap", 500, "--evaluations", 200)
    assert "no cap" in text
    assert "The lowest cap found" in text


def test_a_vehicle_that_leaves_unexplained_gets_a_note(command, saved):
    saved(leaving(None))
    assert "Set leaves_as to sold, scrapped or returned." in command("simulate", "f.rail")
