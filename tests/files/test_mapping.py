"""An operator's own workbook: guesses, fleet lists, and a mapping that serves next month too."""

from dataclasses import replace
from datetime import date

import pytest

import railplanner
from railplanner import Booking, InputError, LastVisit, Project, ReadOptions, TimeLimit
from railplanner.files.tables.mapping import saved
from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.merge import import_parts
from railplanner.files.tables.sources.any_format import read_sheets
from railplanner.files.tables.structure.bound_sheet import Mode
from railplanner.files.tables.structure.planned_months import Planned
from tests.builders import level, project
from tests.manual import run_commands
from tests.operator_workbook import FLEETS, START, write_operator_workbook
from tests.paired_workbook import write_depot_report
from tests.workbooks import FORMATS, Page, write_book

EMPTY = Project(START, 24, unknown_levels="on cycle")
PACED = ReadOptions(usual_work=True)
SENTENCE = 12, 4  # the cell that says "in overhaul since"


def chosen(path, base=EMPTY):
    return Choices(read_sheets([path]), base)


def imported(choices, base=EMPTY):
    return import_parts(base, list(choices.parts.values()), PACED)


def mended(choices):
    for place in range(1, 19, 2):
        choices.change(place, mends={SENTENCE: ""})
    return choices


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_whole_workbook_is_guessed_and_only_its_sentences_need_mending(tmp_path, suffix):
    choices = chosen(write_operator_workbook(tmp_path / f"plan.{suffix}"))
    with pytest.raises(InputError) as caught:
        imported(choices)
    assert {cell[1:] for cell in caught.value.cells} == {SENTENCE}
    assert len(caught.value.problems) == len(FLEETS)
    result = imported(mended(choices))
    fleet = result.project
    assert (len(fleet.vehicles), tuple(fleet.levels_by_policy)) == (270, FLEETS)
    assert fleet.vehicle_names[::30][:3] == ("201 U01", "202 U01", "310-001")
    limits = [(k.time_limit, k.km_limit) for k in fleet.policies[:3:2]]
    assert limits == [(TimeLimit(15, "days"), 6_250), (TimeLimit(30, "months"), 375_000)]
    guesses = next(note for note in result.skipped if "Listado 201: guessed" in note)
    assert "C ('Última gran reparación Km') is heaviest_km; " in guesses
    assert "type is '201'; as_of is '30/09/2025'; each name gets '201 ' before it" in guesses


HEADERS = {
    "English": (
        "Fleet list",
        "Unit;Class;Mileage;Last overhaul date",
        "Intervals",
        "Class;Exam;Interval;Price",
    ),
    "Polish": (
        "Tabor",
        "Numer;Seria;Przebieg;Data naprawy głównej",
        "Cykl",
        "Seria;Poziom;Okres;Koszt",
    ),
    "Czech": (
        "Vozidla",
        "Číslo;Řada;Stav km;Datum hlavní opravy",
        "Údržba",
        "Řada;Stupeň;Lhůta;Cena",
    ),
    "German": (
        "Loks",
        "Lok;Baureihe;km-Stand;Letzte Hauptuntersuchung",
        "Fristen",
        "Baureihe;Stufe;Intervall;Kosten",
    ),
    "French": (
        "Parc",
        "Engin;Série;Kilométrage;Date révision générale",
        "Feuil2",
        "Série;Niveau;Périodicité;Coût",
    ),
    "Spanish": (
        "Hoja1",
        "Unidad;Serie;Kilómetros;Fecha gran reparación",
        "Ciclo",
        "Serie;Nivel;Plazo;Coste",
    ),
}


@pytest.mark.parametrize("language", HEADERS)
def test_the_usual_headers_are_guessed_and_each_guess_is_told(tmp_path, language):
    vehicles, theirs, policies, ours = HEADERS[language]
    pages = {
        vehicles: [theirs.split(";"), ["V1", "T", 500, date(2025, 3, 1)]],
        policies: [ours.split(";"), ["T", "A", "2 years", 70]],
    }
    result = railplanner.import_tables(write_book(tmp_path / "own.xlsx", pages), START, 6)
    assert result.project.policies == (level(months=24, duration=None, cost=70),)
    (vehicle,) = result.project.vehicles
    assert (vehicle.type, vehicle.odometer, vehicle.history) == (
        "T",
        500,
        (LastVisit("A", date(2025, 3, 1)),),
    )
    assert [note.count(" is ") for note in result.skipped if "guessed" in note] == [4, 4]


def test_a_hidden_sheet_and_an_old_copy_win_no_guess(tmp_path):
    rows = [["Unit", "Class"], ["V1", "T"]]
    pages = {"Old": Page(rows, is_hidden=True), "Now": rows, "Copy": rows}
    assert list(chosen(write_book(tmp_path / "own.xlsx", pages)).parts) == [1]


LEVELS = [level("A", km=50_000), level("B", km=900_000, duration=9, cost=900)]
BASE = project(LEVELS, 0, (), months=12, unknown_levels="on cycle")


def fleet_list(tmp_path, *rows, headers="heaviest_date;heaviest_km;last_level;last_date;last_km"):
    text = "\n".join([f"vehicle;type;odometer;{headers}", *rows])
    (tmp_path / "vehicles.csv").write_text(text, "utf-8")
    choices = chosen(tmp_path / "vehicles.csv", BASE)
    choices.set_fixed(0, "as_of", "2023-09-30")  # 92 days before the start
    return choices


def test_km_are_carried_on_from_their_day_and_a_later_visit_counts_from_its_own(tmp_path):
    rows = [
        "V1;T;90000;2023-06-23;20000;A;2023-09-21;2000",  # 100 days, so 200 km a day
        "V2;T;90000;2023-06-23;30000;A;2023-12-02;0",
        "V3;T;90000;2023-06-23;;A;2023-09-21;",  # it takes the others' pace
    ]
    one, two, three = imported(fleet_list(tmp_path, *rows), BASE).project.vehicles
    assert (one.km_per_day, one.odometer, [v.km for v in one.history]) == (
        200,
        108_400,
        [20_400, 38_400],
    )
    assert (two.km_per_day, [v.km for v in two.history]) == (300, [30 * 300, 57_600])
    assert [(v.km, v.assumed) for v in three.history] == [(102 * 250, True), (192 * 250, True)]


def test_a_later_visits_odometer_is_a_later_reading(tmp_path):
    headers = (
        "Km gran reparación;Fecha gran reparación;"
        "Tipo última revisión;Fecha última revisión;Km última revisión"
    )
    choices = fleet_list(
        tmp_path, "V1;T;90000;70000;2023-06-23;A;2023-12-02;99000", headers=headers
    )
    assert {"heaviest_odometer", "last_odometer"} < choices.parts[0].layout.guessed
    (vehicle,) = imported(choices, BASE).project.vehicles
    assert (vehicle.odometer, [v.odometer for v in vehicle.history]) == (105_000, [99_000, 70_000])


def test_an_error_in_a_lists_history_names_the_lists_own_column(tmp_path):
    with pytest.raises(
        InputError, match="row 2, column heaviest_date: V1's B on 2024-05-01 is after"
    ):
        imported(fleet_list(tmp_path, "V1;T;9;2024-05-01;5;A;2023-06-01;4"), BASE)


@pytest.mark.parametrize(
    "months", ["ene;feb;mar", "2024-01;2024-02;2024-03", "sty-24;lut-24;mar-24"]
)
def test_month_columns_become_bookings_in_place_of_the_old_ones(tmp_path, months):
    choices = fleet_list(tmp_path, "V1;T;0;100;-;a;B*", headers=f"km_per_day;{months}")
    choices.set_fixed(0, "as_of", "")
    assert imported(choices, BASE).project.bookings == ()
    choices.set_planned(0, Planned.WAIT)
    old = Booking("V1", "A", date(2024, 1, 9)), Booking("V1", "A", date(2024, 9, 9))
    assert imported(choices, replace(BASE, bookings=old)).project.bookings == (
        old[1],
        Booking("V1", "A", date(2024, 2, 1), "wait"),
        Booking("V1", "B", date(2024, 3, 1), "wait"),
    )
    choices.change(0, mends={(1, 4): "A+X"})
    with pytest.raises(InputError, match="row 2, column E: V1's policy has no level 'X'"):
        imported(choices, BASE)


def test_two_fleets_with_the_same_names_never_overwrite_each_other(tmp_path):
    choices = mended(chosen(write_operator_workbook(tmp_path / "plan.xlsx")))
    for place in (1, 3):
        choices.change(place, prefix="")
    parts = list(choices.parts.values())
    for mode in ("add", "update", "replace"):
        with pytest.raises(
            InputError, match=r"202, row 6, .* same names as .*201, row 6 \(U01, U02"
        ):
            import_parts(EMPTY, [replace(part, mode=Mode(mode)) for part in parts], PACED)
    first = import_parts(EMPTY, [choices.parts[n] for n in (1, 2, 4)], PACED).project
    second = import_parts(first, [replace(choices.parts[3], mode=Mode.UPDATE)], PACED)
    assert "U01 changes type from 201 to 202" in second.warnings[0].message


def test_a_choice_of_column_holds_for_the_sheets_like_it_and_a_fixed_value_does_not(tmp_path):
    choices = chosen(write_operator_workbook(tmp_path / "plan.xlsx"))
    choices.set_column(1, 1, "")
    choices.set_fixed(1, "km_per_year", "90000")
    lists = [choices.parts[place].layout for place in range(1, 19, 2)]
    assert ["odometer" in layout.names for layout in lists] == [False] * 9
    assert [(layout.fixed["type"], len(layout.fixed)) for layout in lists[:2]] == [
        ("201", 3),
        ("202", 2),
    ]
    choices.together = False
    choices.set_column(1, 1, "odometer")
    assert "odometer" not in choices.parts[3].layout.names


@pytest.fixture
def mapping(tmp_path):
    choices = mended(chosen(write_operator_workbook(tmp_path / "plan.xlsx")))
    choices.set_planned(1, Planned.RUN)
    choices.change(1, last=34, skipped_rows=frozenset([6]))
    sheets, settings = choices.mappings(), saved.settings_of(EMPTY)
    content = saved.Mapping(
        saved.FORMAT, saved.VERSION, sheets, settings, saved.Answers(usual_work=True)
    )
    saved.save_mapping(content, tmp_path / "m.json")
    assert railplanner.import_tables(
        tmp_path / "plan.xlsx", START, mapping=tmp_path / "m.json"
    ).project == replace(imported(choices).project, name="plan")
    return tmp_path / "m.json"


def next_months(tmp_path, size=30):
    return write_operator_workbook(tmp_path / "next.xlsx", START + 1, size)


def test_a_mapping_reads_next_months_longer_workbook(tmp_path, mapping):
    result = railplanner.import_tables(next_months(tmp_path, 33), START + 1, mapping=mapping)
    fleet = result.project
    assert (len(fleet.vehicles), fleet.months, "201 U02" in fleet.vehicle_names) == (
        9 * 33 - 1,
        24,
        False,
    )
    assert min(booking.day for booking in fleet.bookings) == date(2026, 3, 1)
    assert "and 8 more sheets: the km were carried on by 92 days" in " ".join(result.skipped)
    assert "guessed" not in " ".join(result.skipped)


def test_the_manuals_commands_for_next_month_run(tmp_path, mapping, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fleet = railplanner.import_tables("plan.xlsx", START, mapping=mapping).project
    railplanner.save(railplanner.agree(fleet), "fleet.rail")
    next_months(tmp_path).rename("february.xlsx")
    mapping.rename("mapping.json")
    run_commands("own-workbook.md")
    assert [railplanner.load(f"{n}.rail").start for n in ("afresh", "fleet")] == [START + 1] * 2


def test_a_closing_asks_about_a_lists_contradicting_counters(tmp_path):
    path = write_depot_report(tmp_path / "depot.xlsx")
    content = saved.Mapping(
        saved.FORMAT,
        saved.VERSION,
        chosen(path).mappings(),
        saved.settings_of(EMPTY),
        saved.Answers(),
    )
    saved.save_mapping(content, mapping := tmp_path / "m.json")
    blank = railplanner.ReadOptions(answers={"counters": "blank"})
    fleet = railplanner.import_tables(path, START, mapping=mapping, options=blank).project

    def read(options):
        return railplanner.import_readings(fleet, path, options, mapping=mapping, start=START)

    with pytest.raises(InputError, match='--answer "counters=X"'):
        read(railplanner.ReadOptions(asks=True))
    assert [len(reading.history) for reading in read(blank)].count(1) == 3


def test_a_mapping_gives_the_readings_for_a_new_start(tmp_path, mapping):
    old = railplanner.import_tables(tmp_path / "plan.xlsx", START, mapping=mapping).project
    new = railplanner.import_tables(next_months(tmp_path), START + 1, mapping=mapping).project
    readings = railplanner.import_readings(
        old, tmp_path / "next.xlsx", mapping=mapping, start=START + 1
    )
    later = railplanner.roll_forward(
        old, railplanner.baseline_plan(old), START + 1, readings=readings
    )
    for ours, theirs in zip(later.project.vehicles, new.vehicles, strict=True):
        assert ours.odometer == pytest.approx(theirs.odometer, abs=20)
        assert ours.history[-1].back == theirs.history[-1].back


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"Km totales"',
            '"Recorrido"',
            "Listado 201: there is no column 'Recorrido', which the mapping",
        ),
        ('"Listado 730"', '"Listado 999"', None),
        ('"title"', '"given"', "Listado 201: give the day that its km are as of, with --as-of"),
        ('"odometer"', '"speed"', "the mapping fills 'speed', which is no column of vehicles"),
        ('"version": 2', '"version": 3', "m.json: was saved by a newer version"),
        ('"header_rows": 2', '"header_rows": "x"', "m.json: is damaged"),
        ("railplanner-mapping", "other", "m.json: is not a mapping"),
    ],
)
def test_a_mapping_that_no_longer_fits_says_where(tmp_path, mapping, old, new, message):
    mapping.write_text(mapping.read_text("utf-8").replace(old, new), "utf-8")
    if message is None:  # a sheet with another name is known by its headers
        assert railplanner.import_tables(
            tmp_path / "plan.xlsx", START, mapping=mapping
        ).project.vehicles
    else:
        with pytest.raises(InputError, match=message):
            railplanner.import_tables(tmp_path / "plan.xlsx", START, mapping=mapping)


def test_a_date_that_was_typed_is_asked_for_again(tmp_path):
    first = fleet_list(tmp_path, "V1;T;90000;2023-06-23;20000;A;2023-09-21;2000")
    with pytest.raises(InputError, match=r"column as_of: 'which day\?' is not a date"):
        imported(Choices(first.sheets, BASE, first.mappings()), BASE)
