import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

import railplanner
from railplanner.analysis.wording import rough
from railplanner.files.report import fonts
from railplanner.model.columns import VEHICLES
from railplanner.model.edits.edit_rows import set_cells
from railplanner.model.paper_fleets import paper_fleet
from railplanner.model.results import Discarded, SearchRule
from railplanner.paths import resource
from railplanner.simulation import run_of_plan
from railplanner.text import formats
from tests.builders import level, plan, project


def text_in(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def text_of(tmp_path, fleet, run, result=None):
    railplanner.write_report(fleet, run, tmp_path / "r.pdf", result)
    return text_in(tmp_path / "r.pdf")


def test_the_report_holds_every_section_and_the_true_figures(tmp_path):
    fleet = set_cells(railplanner.example(), VEHICLES, {(0, VEHICLES.columns[0]): "<b>Łódź"})
    fleet = replace(fleet, name="A & <i>B")
    run = railplanner.solve(fleet, evaluations=20_000, seed=41)
    text = text_of(tmp_path, fleet, run, railplanner.sensitivity(fleet, run.plan, scenarios=20))
    wanted = [
        "A & <i>B",
        "<b>Łódź",
        f"{run.figures.total_cost:,.0f} PLN",
        "Left to pay later",
        "Solver auto",
        "seed 41",
    ]
    wanted += [
        "Budget by year",
        "Forecast, 2027-01 to 2028-06",
        "Days waited",
        "Standing in",
        "a spare stands in for a vehicle that is away for 2 days or more",
        "Timeline",
        "Workshop load: Heavy workshop",
        "In a bad year",
        "Inputs",
        "After the horizon",
        "Spending by year",
        "The chance of being short of vehicles",
    ]
    assert [words for words in wanted if words not in text] == []


def test_the_first_page_holds_what_a_decision_needs_and_variants_are_compared(tmp_path):
    fleet = railplanner.example()
    fleet = fleet.with_variant("Third bay", railplanner.what_if(fleet, more_bays=1))
    fleet = railplanner.solve_variants(fleet, evaluations=20_000)
    text = text_of(tmp_path, fleet, fleet.runs[0])
    first = " ".join(PdfReader(tmp_path / "r.pdf").pages[0].extract_text().split())
    wanted = "million PLN", "Less waiting", "Saving in all", "brought forward", "Worth a look"
    assert [words for words in (*wanted, "Third bay: total cost") if words not in first] == []
    assert "Heavy workshop, Bays: 2 → 3" in text


def test_the_budget_has_each_years_cash_and_then_the_wear(tmp_path):
    """At 2 a day, with one visit on day 500 of 731. The plan pays 60 for a swap in February."""
    levels = [level(days=500, duration=0, cost=1_000)]
    fleet = project(levels, 2, (100, 100), months=24, reassignment_cost=30)
    run = run_of_plan(fleet, plan(fleet, "J1" + " J2" * 23, "J2" + " J1" * 23), "swap")
    assert (
        "2024 2025 All years Year after "
        "A 0 2,000 2,000 2,000 "
        "Reassignment 60 0 60 0 "
        "Cash 60 2,000 2,060 2,000 "
        "Baseline's cash 0 2,000 2,000 2,000 "
        "Against the baseline 60 0 60 0 "
        "Left to pay later 1,464 -540 924 "
    ) in (text := text_of(tmp_path, fleet, run))
    assert "Total cost 2,924 PLN 2,984 PLN +60 PLN" in text
    assert "is maintenance that is used up but not yet done" in text
    assert "Against the baseline, the plan loses 60 PLN" in text


def test_the_examples_cash_is_the_ledgers_in_the_table_and_has_its_parts_in_both_charts(tmp_path):
    fleet = railplanner.example()
    outcome, text = (
        railplanner.simulate(fleet),
        text_of(tmp_path, fleet, railplanner.solve(fleet, "fa")),
    )
    cash = " ".join(f"{each:,.0f}" for each in outcome.ledger.cash(outcome.year_starts))
    assert f"Cash {cash}" in text
    assert f"Baseline's cash {cash}" in text
    assert text.count("P5 Hire Reassignment Standing in Baseline's cash") == 2  # the legends


def test_numbers_and_dates_are_written_for_the_region(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "_region", formats.Region("de_DE", ",", ".", "dd.MM.yyyy"))
    fleet = railplanner.example()
    text = text_of(tmp_path, fleet, railplanner.solve(fleet, "fa"))
    assert "Total cost 61.850.456 PLN" in text
    assert re.search(r"\d\d\.\d\d\.2033", text)
    assert not re.findall(r"\d{4}-\d\d-\d\d|\d,\d{3},\d{3}", text)


def test_a_large_fleet_gets_several_pages_of_timeline(tmp_path):
    fleet = paper_fleet("dragon", 120, 24)
    text = text_of(tmp_path, fleet, railplanner.solve(fleet, "fa"))
    assert text.count("Heavy job") > 2  # the legend of each part
    assert text.split("Timeline")[1].split("Forecast")[0].count("V120") == 1
    assert "In a bad year" not in text


def test_a_run_that_is_out_of_date_is_refused(tmp_path):
    run = railplanner.solve(project(), "fa")
    with pytest.raises(railplanner.InputError, match="made for other inputs"):
        railplanner.write_report(project(months=2), run, tmp_path / "r.pdf")


def test_a_fleet_without_prices_is_reported_in_visits_and_days(tmp_path):
    fleet = project([level(km=1000, duration=None, cost=None)])
    text = text_of(tmp_path, fleet, railplanner.solve(fleet, "fa"))
    assert ("Visits by year" in text, "PLN" in text) == (True, False)


@pytest.fixture
def system_fonts(monkeypatch):
    files = []
    monkeypatch.setattr(fonts, "system_fonts", lambda: files)
    fonts.font_for.cache_clear()
    yield files
    fonts.font_for.cache_clear()


def test_a_letter_that_the_reports_font_lacks_comes_from_another_or_is_told_of(
    tmp_path, system_fonts
):
    letter = "\N{MATHEMATICAL SANS-SERIF BOLD CAPITAL A}"  # only the bold font has it
    system_fonts.append(resource("fonts", "DejaVuSans-Bold.ttf"))
    fleet = project(vehicles=[railplanner.Vehicle(f"{letter}1", "T")], name=letter)
    run = railplanner.solve(fleet, "fa")
    assert [piece for _, piece in fonts.runs(f"V{letter}1")] == ["V", letter, "1"]
    assert "empty boxes" not in text_of(tmp_path, fleet, run)
    text = text_of(tmp_path, replace(fleet, name="和谐"), run)
    assert "shows empty boxes for 2 letters in the names (CJK)" in text


def test_the_first_page_shows_the_steps_and_what_the_search_discarded(tmp_path):
    fleet = railplanner.example()
    run = railplanner.solve(fleet, evaluations=50_000)
    run = replace(run, discarded=Discarded(SearchRule.FEW_CHANGES, 412_000))
    railplanner.write_report(fleet, run, tmp_path / "r.pdf")
    text = " ".join(PdfReader(tmp_path / "r.pdf").pages[0].extract_text().split())
    slots = rough(run.steps.slots_booked.total_cost)
    assert f"Fixed assignment 61.9 million PLN Slots booked {slots} PLN" in text
    assert "Jobs changed too" in text
    assert "costs 412,000 PLN less, because it changes jobs too often" in text
