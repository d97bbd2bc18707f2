import pytest

import railplanner
from railplanner import Budget, InputError

TABLES = {
    "project": "start,months,year_starts,inflation_percent,price_year\n2026-01,24,April,2.5%,2025",
    "policies": "policy,level,km_limit,duration_days,cost\nT,A,1000,1,100",
    "types": "type,policy,cost_per_year\nT,T,1000 PLN/month",
    "vehicles": "vehicle,type,to,leaves_as,return_level,return_percent\nV1,T,2026-09,Returned,A,50",
    "jobs": "job,km_per_day\nJ1,100",
    "budgets": "Year,Cap (thousand PLN),Levels\n2026/27,1.5,A\n2027,2,",
}


def imported(folder, **changed):
    for name, text in (TABLES | changed).items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return railplanner.import_tables(folder).project


def test_the_money_columns_are_read_as_people_write_them(tmp_path):
    fleet = imported(tmp_path)
    assert (fleet.year_starts, fleet.inflation_percent, fleet.price_year) == (4, 2.5, 2025)
    assert fleet.budgets == (Budget(2026, 1_500, ("A",)), Budget(2027, 2_000))
    assert (fleet.types[0].cost_per_year, fleet.vehicles[0].leaves_as) == (12_000, "returned")


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("2026,500,\n2026,900,", "budgets.csv, row 3.*2026 is given twice"),
        ("2026,500,Z", "budgets.csv, row 2.*no level named 'Z'"),
        ("2026,-5,", "budgets.csv, row 2.*negative"),
        ("2026/28,500,", "budgets.csv, row 2.*'2026/28' is not a year"),
        ("2026,,", "budgets.csv, row 2.*a value is needed"),
    ],
)
def test_a_bad_cap_is_refused_with_its_place_in_the_file(tmp_path, rows, told):
    with pytest.raises(InputError, match=told):
        imported(tmp_path, budgets=f"year,cap,levels\n{rows}")


def test_a_negative_rate_is_refused_with_its_place_in_the_file(tmp_path):
    with pytest.raises(InputError, match=r"project\.csv, row 2.*discount_percent.*negative"):
        imported(tmp_path, project="start,months,discount_percent\n2026-01,24,-3")


def test_an_export_has_caps_only_if_it_needs_them_and_leaves_no_old_ones(tmp_path):
    fleet, out = imported(tmp_path), tmp_path / "out"
    free = railplanner.example("skoda-10")
    railplanner.export_tables(free, out)
    assert not (out / "budgets.csv").exists()
    for each in (fleet, free):
        railplanner.export_tables(each, out)
        assert railplanner.import_tables(out).project.fingerprint == each.fingerprint


@pytest.mark.parametrize("month", ["4", "04", "4.0", '"4,00"', "Apr"])
def test_a_month_of_the_year_is_read_however_a_program_wrote_its_number(tmp_path, month):
    fleet = imported(tmp_path, project=f"start,months,year_starts\n2026-01,24,{month}")
    assert fleet.year_starts == 4


def test_a_season_of_one_month_may_be_a_number_with_a_point(tmp_path):
    assert imported(tmp_path, jobs="job,km_per_day,season\nJ1,100,8.0").jobs[0].season == (8,)


def test_an_empty_file_of_caps_is_not_passed_over_in_silence(tmp_path):
    assert imported(tmp_path, budgets="").budgets == ()
    (note,) = railplanner.import_tables(tmp_path).skipped
    assert "budgets.csv" in note
    assert "it is empty" in note
