"""Reads what really happened, for re-planning: readings, completed visits, or a fleet list."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from railplanner.files.tables.log_rows import STATE, readings_in
from railplanner.files.tables.mapping.apply import mapped_parts, with_answers
from railplanner.files.tables.mapping.guess import guess_layout
from railplanner.files.tables.mapping.saved import load_mapping
from railplanner.files.tables.merge import settled_merge
from railplanner.files.tables.options import KEEP, Question, ReadOptions, is_left_out
from railplanner.files.tables.questions.distances import fastest_pace
from railplanner.files.tables.questions.meters import PERIOD_COLUMNS, RUN
from railplanner.files.tables.questions.settling import after_reading, before_reading
from railplanner.files.tables.sources.any_format import read_sheets
from railplanner.files.tables.sources.sheet import Sheet, place_in
from railplanner.files.tables.structure.bound_sheet import Mode, Part, columns_for, most_rows_of
from railplanner.files.tables.structure.fleet_lists import AS_OF
from railplanner.files.tables.structure.layout import Layout, find_layout
from railplanner.files.tables.structure.notes import Note, unused
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source, missing_columns
from railplanner.history.readings import Reading
from railplanner.model import InputError, Month, Problem, Project, Vehicle
from railplanner.model.columns import LOGS, READINGS, SERVICES, VEHICLES, Table
from railplanner.model.counters import COUNTERS
from railplanner.model.dates import start_month
from railplanner.model.problems import unknown_name
from railplanner.model.standings import entries_of
from railplanner.text import all_of, one_of, tr

_DAYS_OF_DOUBT = 10  # at the most that any vehicle runs


def import_readings(
    project: Project,
    path: str | Path,
    options: ReadOptions | None = None,
    *,
    mapping: str | Path | None = None,
    start: Month | str | None = None,
) -> list[Reading]:
    """Read at `path` a table of vehicles' states, one of completed visits, or a workbook with both.
    `options` settle what the file leaves open.

    With `mapping`, a file saved from the import dialog, its fleet lists and logs are read. That
    needs the new `start`, to which a list's km are carried on.
    """
    if mapping is None:
        return read_readings(project, Path(path), options or ReadOptions())[0]
    if start is None:
        raise InputError(tr("a mapping needs the new start", code="missing_value"))
    where = Path(path), Path(mapping)
    return read_mapped(project, *where, start_month(start), options or ReadOptions())[0]


def read_readings(
    project: Project, path: Path, options: ReadOptions
) -> tuple[list[Reading], list[str]]:
    """The readings, and notes on what was skipped."""
    reader, sources = Reader(options), []
    for sheet in read_sheets([path], options.encoding, lambda _: most_rows_of(None)):
        source, notes = _source_in(sheet, project)
        if len(source.layout.columns) < 2 or is_left_out(sheet, options):
            reader.skipped.append(unused(sheet, tr("it holds no readings")))
        else:
            sources.append(source := before_reading(source, reader))
            reader.skipped += notes
            reader.problems += missing_columns(source) or _without_figures(source)
    if not sources:
        states, visits = all_of(["vehicle", "odometer"]), all_of(["vehicle", "level", "date"])
        needs = tr(
            "needs the columns {states}, or {visits}",
            code="missing_column",
            states=states,
            visits=visits,
        )
        reader.problems.append(Problem(needs, path.name))
    reader.raise_problems()
    readings = list(_logged(sources, project, reader))
    if not (reader.questions or reader.problems or any(map(_says_something, readings))):
        text = tr("{file}: nothing was read from it", code="no_readings", file=path.name)
        answers = ((KEEP, tr("Go on as if all went as planned")),)
        reader.ask(Question("empty", text, answers, "", "empty"), KEEP)
    return _known(project, readings, reader)


def _says_something(reading: Reading) -> bool:
    return reading != Reading(reading.name, day=reading.day)


def _without_figures(source: Source) -> list[Problem]:
    if source.layout.names - {"vehicle", "date", "new_meter"}:
        return []
    message = tr(
        "nothing is read from it, as no column is known as {columns}",
        code="missing_column",
        columns=one_of(["odometer", RUN, "level"]),
    )
    return [Problem(message, source.sheet.place)]


def _source_in(sheet: Sheet, project: Project) -> tuple[Source, list[Note]]:
    """By the columns' own names; failing that, by a guess, with a note of it."""
    columns = project.columns_of(VEHICLES)
    states = [columns[0], *(c for c in columns if c.level or c.name in STATE)]
    states += [replace(READINGS.columns[1], required=False), READINGS.columns[-1], *PERIOD_COLUMNS]
    known = {SERVICES: SERVICES.columns, READINGS: tuple(states)}

    def as_table(table: Table, layout: Layout) -> Source:
        return Source(sheet, layout, known[table], table=table.name)

    source = as_table(SERVICES, find_layout(sheet, SERVICES.columns))
    if "level" not in source.layout.names:
        source = as_table(READINGS, find_layout(sheet, states))
    is_whole = RUN not in source.layout.names  # it may stand beside odometers with other names
    if len(source.layout.columns) > 1 and is_whole and not missing_columns(source):
        return source, []
    for table in (SERVICES, READINGS):
        layout = guess_layout(sheet, table, columns_for(table, project, ()))
        guess = as_table(table, layout)
        if len(layout.columns) > 1 and not missing_columns(guess):
            return guess, Part(table, sheet, layout).guesses()
    return source, []


def _logged(sources: Sequence[Source], project: Project, reader: Reader) -> Iterator[Reading]:
    pace = fastest_pace(project, ())
    for table in reader.read(sources):
        names = table.columns["vehicle"]
        strays = {row for row in table.doubtful if names[row] not in project.vehicle_names}
        reader.drop_tallies(table, strays)
        after_reading(table, project, pace, reader)
        yield from readings_in(table)


def _known(
    project: Project, readings: list[Reading], reader: Reader
) -> tuple[list[Reading], list[str]]:
    names = project.logged_vehicles
    for reading in () if reader.questions else readings:
        if reading.name not in names:
            message = unknown_name("vehicle", reading.name)
            reader.problems.append(Problem(message, place_in(reading.place, column="vehicle")))
    reader.raise_problems()
    return readings, reader.remarks


def _not_below(old: Vehicle, new: Vehicle) -> dict[str, float]:
    """Meters that were both carried on are estimates, so one that falls a little means that the
    vehicle has stood. A larger fall is left to be refused."""
    return {
        counter.meter: before
        for counter in COUNTERS
        if (before := getattr(old, counter.meter)) and (now := getattr(new, counter.meter))
        if 0 < before - now < _DAYS_OF_DOUBT * counter.most_a_day
    }


def read_mapped(
    project: Project, path: Path, mapping_path: Path, start: Month, options: ReadOptions
) -> tuple[list[Reading], list[str]]:
    """From the sheets that the mapping takes as vehicles or as logs."""
    mapping = load_mapping(mapping_path)
    options = replace(with_answers(options, mapping), usual_work=False)
    tables = (VEHICLES.name, *LOGS)
    parts, notes = mapped_parts(mapping, path, project, options, tables)
    if not parts:
        raise InputError(
            tr(
                "{file}: takes no sheet as {tables}",
                code="missing_table",
                file=mapping_path,
                tables=one_of(tables),
            )
        )
    # A list is imported over vehicles that have only their names, their types and their pace.
    kept = ("name", "type", "km_per_day", "km_per_year", "hours_per_day")
    bare = tuple(Vehicle(**{key: getattr(v, key) for key in kept}) for v in project.vehicles)
    lists = [replace(p, mode=Mode.UPDATE, planned=None) for p in parts if p.table is VEHICLES]
    merge = settled_merge(replace(project, start=start, vehicles=bare), lists, options)
    readings = []
    for (_, place), (values, row) in merge.origins.items():
        if place is not None and row not in values.unread:
            vehicle = merge.project.vehicles[place]
            state = {name: getattr(vehicle, name) for name in STATE}
            if AS_OF.name in values.columns and place < len(bare):
                state |= _not_below(project.vehicles[place], vehicle)
            history = tuple(entries_of(vehicle).values())
            where = values.place(row)
            readings.append(
                Reading(vehicle.name, **state, history=history, place=where, is_list=True)
            )
    logs = (
        Source(p.sheet, p.layout, columns_for(p.table, project, ()), table=p.table.name)
        for p in parts
        if p.table.name in LOGS
    )
    readings += _logged(
        [before_reading(each, merge.reader) for each in logs], project, merge.reader
    )
    merge.reader.skipped[:0] = notes
    return _known(project, readings, merge.reader)
