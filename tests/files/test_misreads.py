"""Units in headers, totals, tallies, rough dates and open ends: none is misread in silence."""

from datetime import date

import pytest

import railplanner
from railplanner import InputError, Job, Month, ReadOptions, TimeLimit
from railplanner.files.tables.merge import import_parts
from railplanner.files.tables.parse.header_units import unit_in
from railplanner.files.tables.parse.units import unit_factor
from railplanner.files.tables.sources import any_format
from railplanner.files.tables.structure.bound_sheet import IMPORTED, Mode, Part
from railplanner.files.tables.structure.layout import find_layout
from tests.builders import project

TABLES = {
    "policies": "policy,level,km_limit\nT,A,9000\n",
    "vehicles": "vehicle,type\nV1,T\n",
    "jobs": "job,km_per_day\nJ1,400\n",
}


@pytest.fixture
def load(tmp_path):
    def load_with(**tables):
        for name, text in (TABLES | tables).items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return railplanner.import_tables(tmp_path, "2026-01", 6, currency="EUR")

    return load_with


@pytest.mark.parametrize(
    "unit",
    [
        "[kEUR]",
        "(TEUR)",
        "[k€]",
        "[T€]",
        "(€k)",
        "(000s)",
        "('000)",
        "[x1000]",
        "[× 1,000 €]",
        "kEUR",
        "(€'000)",
        "in 1000 EUR",
        "[Tsd. €]",
        "(w tys. EUR)",
        "(miles de euros)",
        "(in thousands)",
    ],
)
def test_a_price_in_thousands(load, unit):
    policies = f'policy,level,km_limit,"cost {unit}"\nT,A,9000,164\n'
    imported = load(policies=policies)
    assert imported.project.policies[0].cost == 164_000
    assert not [warning for warning in imported.warnings if "unit" in warning.message]


@pytest.mark.parametrize(
    ("table", "column", "header", "factor"),
    [
        ("policies", "cost", "Kosten in Mio. €", 1e6),
        ("policies", "cost", "kEUR cost", 1e3),
        ("policies", "cost", "cost (net)", 1),
        ("policies", "km_limit", "Límite (miles de km)", 1e3),
        ("policies", "km_limit", "Miles between exams", 1.609344),
        ("policies", "km_limit", "km_limit [Mio km]", 1e6),
        ("policies", "hours_limit", "hours_limit [1000 h]", 1e3),
        ("policies", "duration_days", "Hours in the shed", 1 / 24),
        ("policies", "duration_days", "Min duration", 1),
        ("policies", "advance_days", "advance (semanas)", 7),
        ("jobs", "km_per_day", "km_per_day [km/week]", 1 / 7),
        ("jobs", "km_per_day", "Km anuales", 1 / 365),
        ("jobs", "hire_per_km", "hire_per_km [ct/km]", 0.01),
        ("vehicles", "km_per_year", "Tkm pro Monat", 12_000),
        ("vehicles", "odometer", "Km a 30/09/2025", 1),
        ("policies", "cost", "cost [USD]", None),
        ("policies", "cost", "cost [x100]", None),
        ("policies", "km_limit", "km_limit [m]", None),
        ("jobs", "hire_per_day", "hire_per_day [EUR/month]", None),
    ],
)
def test_the_unit_of_any_header(table, column, header, factor):
    (own,) = (each for each in IMPORTED[table].columns if each.name == column)
    found = unit_factor(own.kind, unit_in(header, own, "EUR").text, "EUR")
    assert found == (factor and pytest.approx(factor))


def test_a_word_in_brackets_that_is_not_known_gets_a_warning(load):
    imported = load(jobs="job,km_per_day,hire_per_day [lakh]\nJ1,400,2\n")
    assert str(imported.warnings[0]) == (
        "jobs.csv, column hire_per_day [lakh]: 'lakh' is not known as a unit, so the numbers are "
        "read as they stand"
    )


def test_a_row_of_units_needs_no_brackets(load):
    (job,) = load(
        jobs="job,km_per_day,hire_per_day,to\n,km/week,kEUR,dd.mm.yyyy\nJ1,700,2,\n"
    ).project.jobs
    assert (job.km_per_day, job.hire_per_day) == (100, 2_000)


@pytest.mark.parametrize(
    "rows",
    [
        "J1,400\nJ2,250\nTotal,650\nJ3,100\nTotal,100",
        "J1,400\nJ2,250\nCoal Total,650\nJ3,100\nOre Total,100\nGrand Total,750",
        "J1,400\nJ2,250\nSumme Kohle,650\nJ3,100\nMittelwert,250",
        "Total,750\nJ1,400\nJ2,250\nJ3,100",
        "J1,400\nZwischensumme,\nJ2,250\nJ3,100\nNumber of jobs,3",
        "J1,400\nJ2,250\nJ3,100\n\n(*),runs in summer",
    ],
)
def test_totals_and_legends_are_no_jobs_and_are_listed(load, rows):
    imported = load(jobs=f"job,km_per_day\n{rows}\n")
    assert imported.project.job_names == ("J1", "J2", "J3")
    assert len(imported.skipped) == len(rows.replace("\n\n", "\n").splitlines()) - 3


def test_a_job_that_is_called_total_and_sums_nothing_stays_with_a_warning(load):
    imported = load(jobs="job,km_per_day\nJ1,400\nTotal,310\nTotal Energies,70\nJ3,100\n")
    assert imported.project.job_names == ("J1", "Total", "Total Energies", "J3")
    assert "row 3: 'Total' is read as data" in str(imported.warnings[0])


@pytest.mark.parametrize(
    "rows",
    [
        "J1,400,9,\nJ2,400,9,\nTotal Oil,400,9,",
        "J1,400,9,\nTotal Oil,70,9,",
        "J1,5,9,\nTotal Oil,,9,8",
    ],
)
def test_a_job_that_only_happens_to_share_a_figure_is_no_total(load, rows):
    jobs = load(jobs=f"job,km_per_day,hire_per_day,hours_per_day\n{rows}\n").project.job_names
    assert jobs[-1] == "Total Oil"


def test_cells_whose_own_unit_overrules_the_headers_thousands_get_a_warning(load):
    imported = load(jobs="job,km_per_day,hire_per_day [kEUR]\nJ1,400,2 €\nJ2,400,2\n")
    assert [job.hire_per_day for job in imported.project.jobs] == [2, 2_000]
    assert "row 2, column hire_per_day [kEUR]: '2 €' is read in its own unit" in str(
        imported.warnings[0]
    )


def test_an_end_that_may_be_9999_cut_short_is_refused(load):
    with pytest.raises(InputError, match="may be in 1999, or an open end"):
        load(jobs="job,km_per_day,to\nJ1,400,31.12.99\n")


def test_exported_rows_that_look_like_totals_come_back(tmp_path):
    fleet = project(jobs=[Job("A", 400), Job("Subtotal", 400), Job("B", 1)])
    railplanner.export_tables(fleet, tmp_path)
    assert railplanner.import_tables(tmp_path).project.jobs == fleet.jobs


def test_a_policys_subtotal_is_no_level(load):
    text = "policy,level,km_limit,cost\nT,A,9000,5\nT,B,90000,7\nT,Total,,12\nU,A,9000,5\n"
    assert [level.name for level in load(policies=text).project.policies] == ["A", "B", "A"]


VEHICLES = "vehicle,type,odometer,A_km,km_per_day\nV1,T,10,5,1\nV2,T,10,5,1\n"


def test_below_a_gap_a_tally_is_skipped_and_a_new_vehicle_is_not(load):
    imported = load(vehicles=f"{VEHICLES}\nV3,T\nIn use,2\nStored,none\n")
    assert imported.project.vehicle_names == ("V1", "V2", "V3")
    assert ["a tally or a legend" in note for note in imported.skipped] == [True, True]


@pytest.mark.parametrize(
    ("row", "message"), [(",T,10,5,1", "vehicle: a value is needed"), ("V3,X", "no type named")]
)
def test_a_faulty_last_row_is_still_an_error(load, row, message):
    with pytest.raises(InputError, match=f"row 4, .*{message}"):
        load(vehicles=f"{VEHICLES}{row}\n")


@pytest.mark.parametrize(
    ("text", "day"), [("06/2024", (2024, 6, 1)), ("ago-24", (2024, 8, 1)), ("2019", (2019, 1, 1))]
)
def test_a_date_that_is_known_by_its_month_or_year(load, text, day):
    imported = load(vehicles=f"vehicle,type,in_service,odometer\nV1,T,{text},0\n")
    assert (imported.project.vehicles[0].in_service, len(imported.skipped)) == (date(*day), 1)


def test_a_reading_needs_its_day(load):
    with pytest.raises(InputError, match="'2025-11' is a month, but a day is needed"):
        load(readings="vehicle,date,odometer\nV1,2025-11,50\n")


@pytest.mark.parametrize(
    "ends", ["0001-01-01,9999-12-31", "01.01.1753,12/31/9999", ",2958465", ",2999-12", "-,open"]
)
def test_an_open_end(load, ends):
    imported = load(
        jobs=f"job,km_per_day,from,to\nJ1,400,{ends}\n",
        workshops=f"workshop,bays,levels,from,to\nW,1,A,{ends}\n",
    )
    rows = *imported.project.jobs, *imported.project.workshops
    assert [(row.first, row.last) for row in rows] == [(None, None)] * 2


def test_an_open_end_in_an_update_takes_the_old_end_away():
    sheet = any_format.split_text("job,to\nA,9999-12-31\nB,", "jobs", "jobs.csv")
    part = Part(IMPORTED["jobs"], sheet, find_layout(sheet, IMPORTED["jobs"].columns), Mode.UPDATE)
    fleet = project(jobs=[Job(name, 1, last=Month(2024, 1)) for name in "AB"])
    jobs = import_parts(fleet, [part], ReadOptions()).project.jobs
    assert [job.last for job in jobs] == [None, Month(2024, 1)]


@pytest.mark.parametrize(
    ("text", "limit", "km"),
    [
        ("15 Días / 6.250 Km.", (15, "days"), 6_250),
        ("375.000 km o 2,5 Años", (30, "months"), 375_000),
        ("2 semaines ou 5 000 km", (14, "days"), 5_000),
        ("every 6 months or 75 000 km, whichever comes first", (6, "months"), 75_000),
        ("40 000 km", None, 40_000),
    ],
)
@pytest.mark.parametrize("column", ["time_limit", "km_limit"])
def test_both_limits_in_one_cell(load, column, text, limit, km):
    policies = f"policy;level;{column};duration\nT;A;{text};0,5\n"
    (level,) = load(policies=policies).project.policies
    assert (level.time_limit, level.km_limit) == (limit and TimeLimit(*limit), km)


def test_a_limit_that_is_given_twice_is_refused(load):
    with pytest.raises(InputError, match="'5000 km' is a second km_limit"):
        load(policies="policy,level,time_limit,km_limit\nT,A,9 days / 5000 km,7000\n")


@pytest.mark.parametrize("line_end", ["\n", "\r"])
def test_far_too_many_rows_are_refused_unread_and_empty_ones_do_not_count(
    load, monkeypatch, line_end
):
    assert load(vehicles=TABLES["vehicles"] + f",{line_end}" * 30_000).project.vehicles
    split = any_format.split_text
    monkeypatch.setattr(
        any_format, "split_text", lambda text, *more: len(text) < 999 and split(text, *more)
    )
    with pytest.raises(InputError, match=r"vehicles\.csv: has more than 20,000 rows"):
        load(vehicles=TABLES["vehicles"] + f"V,T{line_end}" * 2_000_000)
