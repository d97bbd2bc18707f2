"""What is not understood is asked about, and a guess that changes a number is checked."""

from dataclasses import replace
from datetime import date

import pytest

import railplanner
from railplanner import InputError, Pin, ReadOptions, TimeLimit
from railplanner.cli import main
from railplanner.files.tables.options import AmbiguityError
from railplanner.files.tables.questions.names import name_for_code, spelt_like
from tests.builders import visits_of

TABLES = {
    "policies": "policy;level;time_limit;km_limit;duration_days;cost\n"
    "T;A;6 months;30000;1;1000\nT;B;3 years;200000;20;50000\n",
    "vehicles": "vehicle;type;in_service;odometer;A_date;A_km;B_date;B_km\n"
    "V1;T;2020-01-01;500000;2025-11-20;12000;2024-06-14;150000\n"
    "V2;T;2020-01-01;400000;2025-10-21;20000;2025-02-18;90000\n",
    "jobs": "job;km_per_day;hire_per_day\nJ1;400;900\nJ2;250;800\n",
}


@pytest.fixture
def load(tmp_path):
    def load_with(answers=None, asks=False, **tables):
        for name, text in (TABLES | tables).items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        how = ReadOptions(answers=answers or {}, asks=asks)
        return railplanner.import_tables(tmp_path, "2026-01", 24, currency="EUR", options=how)

    return load_with


def changed(table, old, new):
    assert old in TABLES[table]
    return {table: TABLES[table].replace(old, new)}


def question_of(read):
    with pytest.raises(AmbiguityError) as caught:
        read()
    (question,) = caught.value.questions
    return question


DOUBTS = {
    "a skipped price": (
        changed("jobs", "hire_per_day", "Tariff"),
        ("column Tariff", "hire_per_day"),
    ),
    "a skipped date": (
        changed("vehicles", "in_service", "Handed over"),
        ("column Handed over", "in_service"),
    ),
    "a total in an unknown language": (
        {"jobs": TABLES["jobs"] + "Samtals;650;\n"},
        ("total Samtals", "skip"),
    ),
    "a sold vehicle": (
        {
            "vehicles": TABLES["vehicles"].replace("B_km", "B_km;Status")
            + "V3;T;2020-01-01;400000;2025-10-21;20000;2025-02-18;90000;verkauft"
        },
        ("status verkauft", "skip"),
    ),
}


@pytest.mark.parametrize("case", DOUBTS)
def test_a_doubt_is_a_question_in_the_window_and_a_warning_elsewhere(load, case):
    tables, (key, answer) = DOUBTS[case]
    clean = load().project
    assert question_of(lambda: load(asks=True, **tables)).option == key
    assert f'--answer "{key}=X"' in " ".join(map(str, load(**tables).warnings))
    assert load({key: answer}, True, **tables).project == clean


def test_a_clean_table_gives_no_question(load):
    assert load(asks=True).asked == ()


def test_a_price_a_thousand_times_its_neighbours(load):
    jobs = TABLES["jobs"] + "J3;100;850000\n"
    assert question_of(lambda: load(asks=True, jobs=jobs)).option == "price J3"
    assert load({"price": "scale"}, jobs=jobs).project.jobs[2].hire_per_day == 850
    assert load(jobs=jobs).project.jobs[2].hire_per_day == 850_000


def test_levels_that_are_listed_heaviest_first(load):
    header, light, heavy = TABLES["policies"].splitlines()
    clean, policies = load().project, "\n".join([header, heavy, light])
    assert question_of(lambda: load(asks=True, policies=policies)).guess == "reverse"
    assert load({"limits": "reverse"}, True, policies=policies).project == clean


def test_more_km_since_a_visit_than_the_days_allow(load):
    tables = changed("vehicles", ";12000;", ";120000;")
    question = question_of(lambda: load(asks=True, **tables))
    assert "row 2, column A_km: 120,000 km since a visit are too many for 43 days" in question.text
    assert load(**tables).project.vehicles[0].history[0].km == 120_000


@pytest.mark.parametrize(
    ("months", "years", "km", "day"),
    [
        ("6 mesi", "3 anni", "30 mila km", "20 novembre 2025"),
        ("6 міс.", "3 роки", "30 тис. км", "20 листопада 2025 р."),
        ("6 maanden", "3 jaar", "30000 km", "20 nov. 2025"),
        ("6 kuukautta", "3 vuotta", "30000 km", "20. marraskuuta 2025"),
        ("6 hónap", "3 év", "30 ezer km", "2025. november 20."),
        ("6 mjeseci", "3 godine", "30000", "20. studenoga 2025"),
        ("6 m-cy", "3 lata", "30 tys. km", "20 XI 2025 r."),
        ("6 meses", "3 anos", "30000", "20 de novembro de 2025"),
    ],
)
def test_units_and_months_in_any_language(load, months, years, km, day):
    clean = load().project
    policies = TABLES["policies"].replace("6 months;30000", f"{months};{km}")
    own = load(
        policies=policies.replace("3 years", years), **changed("vehicles", "2025-11-20", day)
    )
    assert own.project == clean


@pytest.mark.parametrize(("text", "limit"), [("14 j", TimeLimit(14, "days")), ("3 J.", None)])
def test_a_j_alone_is_a_day_or_a_year(load, text, limit):
    policies = f"policy;level;time_limit\nT;A;{text}\n"
    tables = {"policies": policies, "vehicles": "vehicle;type\nV1;T\n"}
    assert dict(question_of(lambda: load(asks=True, **tables)).answers).keys() >= {"fr", "de"}
    if limit:
        assert load(**tables).project.policies[0].time_limit == limit
    else:
        assert question_of(lambda: load(**tables)).option == "language"
        years = load({"language": "de"}, **tables).project.policies[0].time_limit
        assert years == TimeLimit(36, "months")


def test_a_croatian_month_is_not_taken_for_a_polish_one(load):
    vehicles = TABLES["vehicles"].replace("2024-06-14", "14. lipnja 2024")
    assert load(vehicles=vehicles).project.vehicles[0].history[1].back == date(2024, 6, 14)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("Q", "inspección quincenal"),
        ("MEN", "inspección mensual"),
        ("GR", "gran reparación"),
        ("Inspeccion Mensual", "inspección mensual"),
        ("inspeción mensual", "inspección mensual"),
        ("N1", None),
        ("I", None),
    ],
)
def test_the_level_that_a_code_stands_for(code, name):
    known = ["inspección quincenal", "inspección mensual", "gran reparación"]
    assert name_for_code(code, known) == name


@pytest.mark.parametrize(
    ("one", "other"),
    [("visita mensual", "visita bimensual"), ("Check 1", "Check 2"), ("Check A", "Check B")],
)
def test_another_level_is_no_slip_of_the_pen(one, other):
    assert spelt_like(one, [other]) is None


def test_an_unknown_type_is_an_error_that_an_answer_settles(load):
    clean, tables = load().project, changed("vehicles", "V2;T", "V2;Class T")
    with pytest.raises(InputError, match=r'(?s)no type named .Class T.*"type Class T=X"'):
        load(**tables)
    assert load({"type Class T": "T"}, **tables).project == clean


def test_a_row_that_waits_for_an_answer_is_not_called_skipped(load):
    log = "vehicle;level;date\nV9;A;2025-12-01\nV1;A;yesterday\n"
    with pytest.raises(AmbiguityError) as caught:
        load(asks=True, services=log)
    assert "V9" in str(caught.value) and "was skipped" not in str(caught.value)


def test_a_vehicle_that_is_said_to_be_stopped_is_stored(load):
    header = "vehicle;type;odometer;km_per_day\n"
    tables = {"vehicles": header + "V1;T;0;100\nV2;T;Out of service since 12/06/2025;100\n"}
    question = question_of(lambda: load(asks=True, **tables))
    assert (question.option, question.guess) == ("text Out of service since", "stored")
    fleet = load({"text": "stored"}, **tables).project
    assert fleet.pins == (Pin("V2", None, stored=True),)
    assert {visit[0] for visit in visits_of(railplanner.simulate(fleet))} == {"V1"}


def test_counters_that_contradict_each_other(load):
    tables = changed("vehicles", "2025-10-21;20000", "2025-10-21;95000")
    keep = {"km": "keep"}
    with pytest.raises(InputError, match=r"row 3, column A_km: .* cannot run backwards"):
        load(keep, **tables)
    assert load(keep | {"counters": "skip"}, **tables).project.vehicle_names == ("V1",)
    left = load(keep | {"counters": "blank"}, **tables).project.vehicles[1].history
    assert [visit.level for visit in left] == ["B"]


@pytest.fixture
def read(load, tmp_path):
    fleet = load().project

    def read_with(text, **answers):
        (path := tmp_path / "month.txt").write_text(text, "utf-8")
        rows = railplanner.import_readings(fleet, path, ReadOptions(answers=answers))
        return [(row.name, row.day, row.odometer) for row in rows]

    return read_with


def test_the_km_of_each_period_are_added_to_the_odometer(read):
    text = "Car;Month;Km this month\nV1;2026-02;11000\nV1;2026-01;13000\nV2;2026-01;0\n"
    assert read(text) == [
        ("V1", date(2026, 2, 28), 524_000),
        ("V1", date(2026, 1, 31), 513_000),
        ("V2", date(2026, 1, 31), 400_000),
    ]


def test_a_column_that_is_only_called_km_is_asked_about(read):
    text = "vehicle;km\nV1;13000\nV2;9000\n"
    assert question_of(lambda: read(text)).guess == "km_run"
    assert read(text, readings="km_run") == [("V1", None, 513_000), ("V2", None, 409_000)]


def test_a_periods_figures_that_do_not_add_up(read):
    text = "vehicle;Km start;Km run;Km end\nV1;500000;13000;531000\n"
    assert read(text) == [("V1", None, 531_000)]
    assert read(text, period="km_run") == [("V1", None, 513_000)]
    assert read(text, period="skip") == []


def test_a_file_of_readings_without_a_known_meter_is_refused(read):
    text = "vehicle;date;Zähler\nV1;2026-01-31;513000\n"
    with pytest.raises(InputError, match=r'(?s)"column Zähler=X".*nothing is read from it'):
        read(text)
    assert read(text, **{"column Zähler": "odometer"}) == [("V1", date(2026, 1, 31), 513_000)]


def test_a_0_between_two_readings_is_guessed_to_be_unknown(read):
    text = "vehicle;date;odometer\nV1;2026-01-31;0\nV1;2026-02-28;526000\n"
    assert question_of(lambda: read(text)).guess == "skip"


def test_light_visits_between_a_lists_day_and_the_start_are_carried_on_too(load, tmp_path):
    policies = "policy;level;time_limit;km_limit\nT;Q;15 days;6250\nT;R;10 years;1500000\n"
    vehicles = (
        "vehicle;type;km_per_day;heaviest_date;heaviest_km;last_level;last_date;last_km;as_of\n"
        "V1;T;440;2024-01-01;280000;Q;2025-09-29;400;2025-09-30\n"
    )
    imported = load(policies=policies, vehicles=vehicles)
    light, heavy = imported.project.vehicles[0].history
    assert (light.back, light.km, light.assumed) == (date(2025, 12, 23), 9 * 440, True)
    assert heavy.km == 280_000 + 92 * 440
    assert "overdue" not in {warning.code for warning in imported.warnings}


def test_the_command_line_takes_answers(load, tmp_path, capsys):
    clean = load().project
    (tmp_path / "services.csv").write_text("vehicle;level;date\nV9;A;2020-01-01\n")
    words = ["new", str(path := tmp_path / "f.rail"), "--from", str(tmp_path), "--currency", "EUR"]
    for answer, code in (("unknown", "2"), ("month=1", "2"), ("unknown=skip", "0")):
        with pytest.raises(SystemExit, match=code):
            main([*words, "--start", "2026-01", "--months", "24", "--answer", answer])
    assert "must be a key and a value" in capsys.readouterr().err
    assert railplanner.load(path) == replace(clean)


def test_a_visit_that_is_called_planned_may_have_been_done(load):
    services = "vehicle;level;date;km;status\nV1;A;2025-12-01;9;planned\nV2;A;2025-12-01;9;done\n"
    assert len(load(services=services).project.services) == 2
    assert question_of(lambda: load(asks=True, services=services)).guess == "skip"


def test_an_english_word_in_a_header_is_no_danish_unit(load):
    clean = load().project
    assert load(**changed("policies", "duration_days", "duration_days (time)")).project == clean


def test_a_new_meter_that_is_in_the_log_is_not_asked_about_again(load, tmp_path):
    log = "vehicle;date;odometer\nV1;2025-11-30;490000\nV1;2025-12-15;100\n"
    fleet = load({"meter": "new"}, readings=log).project
    rows = railplanner.import_readings(fleet, tmp_path / "readings.csv")
    assert [row.new_meter for row in rows] == [False, True]


@pytest.mark.parametrize(("header", "is_refused"), [("Parts budget", False), ("Laufgrenze", True)])
def test_only_a_column_that_may_be_km_limits_stops_a_command(load, header, is_refused):
    tables = changed("policies", "km_limit", header)
    if is_refused:
        assert question_of(lambda: load(**tables)).guess == "km_limit"
    else:
        assert load(**tables).project.policies[1].km_limit is None
