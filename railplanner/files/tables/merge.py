"""Brings sheets into a project, and names each error by its place in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from railplanner.files.tables.log_rows import readings_in
from railplanner.files.tables.options import Question, ReadOptions
from railplanner.files.tables.questions.contradictions import (
    Contradiction,
    is_contradiction,
    without_contradictions,
)
from railplanner.files.tables.questions.distances import fastest_pace
from railplanner.files.tables.questions.settling import after_reading, before_reading
from railplanner.files.tables.settings import SETTINGS_TABLE
from railplanner.files.tables.sources.sheet import too_many_rows
from railplanner.files.tables.structure.bound_sheet import (
    IMPORTED,
    Mode,
    Part,
    columns_for,
    most_rows_of,
)
from railplanner.files.tables.structure.fleet_lists import (
    AS_OF,
    USUAL_KM,
    finish_list,
    is_fleet_list,
    source_of,
)
from railplanner.files.tables.structure.notes import Note
from railplanner.files.tables.structure.planned_months import month_columns, with_planned_visits
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source, Values, missing_columns
from railplanner.files.tables.update_rows import merged, refuse_clashes
from railplanner.history.todays_state import todays_state
from railplanner.model import InputError, Pin, Problem, Project, check_project
from railplanner.model.columns import LOGS, VEHICLES
from railplanner.model.limits import MAX_LEVELS
from railplanner.text import listed, tr
from railplanner.text.translation import Coded


@dataclass(frozen=True)
class Imported:
    """A project, notes on what was skipped, guessed or assumed, and the warnings."""

    project: Project
    skipped: tuple[str, ...]
    warnings: tuple[Problem, ...]
    asked: tuple[Question, ...] = field(default=(), compare=False, repr=False)


def import_parts(
    project: Project, parts: Sequence[Part], options: ReadOptions, whole: bool = False
) -> Imported:
    """Raises InputError with every error at once. Errors in rows that the import leaves alone
    count only if `whole`."""
    merge = settled_merge(project, parts, options)
    merge.check(whole)
    reader = merge.reader
    reader.raise_problems()
    return Imported(
        merge.project, tuple(reader.notes), tuple(reader.warnings), (*reader.asked.values(),)
    )


def settled_merge(project: Project, parts: Sequence[Part], options: ReadOptions) -> "Merge":
    """Without the visits or rows that contradict themselves, if that is the answer."""
    merge = Merge(project, parts, options)
    for _ in range(MAX_LEVELS):  # leaving one visit out may show that the next does not fit either
        if not (mended := merge.mended_parts()):
            break
        merge = Merge(project, mended, options, merge)
    return merge


class Merge:
    """`project` has the parts in it, unchecked."""

    def __init__(
        self,
        project: Project,
        parts: Sequence[Part],
        options: ReadOptions,
        earlier: "Merge | None" = None,
    ) -> None:
        """`earlier` was a try with the rows that contradict themselves."""
        self.project, self.reader = project, Reader(options, project.currency)
        self.origins: dict[tuple[str, int | None], tuple[Values, int | None]] = {}
        self._has_logs = any(part.table.name in LOGS for part in parts)
        reader = self.reader
        parts = sorted(parts, key=lambda part: list(IMPORTED).index(part.table.name))
        self._parts, self._stored = parts, set[str]()
        self._contradictions: list[Contradiction] = earlier._contradictions if earlier else []
        reader.skipped += [note for part in parts for note in part.guesses()]
        sources = [before_reading(self._source(part, parts), reader) for part in parts]
        incomplete = [problem for source in sources for problem in missing_columns(source)]
        read = list(zip(parts, reader.read(sources), strict=True))
        reader.problems[:0] = incomplete
        # Any further error might only follow from these.
        if incomplete or not all(question.can_wait for question in reader.questions):
            reader.raise_problems()
        self._pace = fastest_pace(project, [values for _, values in read])
        for name, group in groupby(read, key=lambda pair: pair[0].table.name):
            if name not in LOGS:
                self._add_sheets(list(group))
        if self._has_logs:
            self._add_logs([values for part, values in read if part.table.name in LOGS])
        if reader.questions:
            reader.raise_problems()
        self.project = _with_stored(self.project, self._stored)

    def _source(self, part: Part, parts: Sequence[Part]) -> Source:
        most = most_rows_of(part.table.name)
        if len(part.sheet.rows) > most and sum(map(any, part.sheet.rows)) > most:
            raise InputError([Problem(too_many_rows(most), part.sheet.place)])
        columns, layout = columns_for(part.table, self.project, parts), part.layout
        if part.mode is Mode.UPDATE and part.table.name not in LOGS:
            keys = part.table.key
            columns = tuple(
                replace(c, required=False, needed_without=None)
                if c.needed_without or (c.required and c.name not in keys)
                else c
                for c in columns
            )
        if part.table is VEHICLES and (as_of := self.reader.options.as_of):
            layout = replace(layout, fixed={**layout.fixed, AS_OF.name: as_of})
        months = month_columns(part.sheet, layout, self.project.start) if part.planned else {}
        return Source(part.sheet, layout, columns, months=months, table=part.table.name)

    def _drop_tallies(self, values: Values) -> None:
        """A row below the table that names no known type or vehicle is not one of its rows."""
        for column in values.source.columns if values.doubtful else ():
            if column.required and column.refers_to in ("type", "policy", "vehicle"):
                known = self.project.names_of(column.refers_to)
                cells = values.columns.get(column.name)
                strays = {row for row in values.doubtful if cells and cells[row] not in known}
                self.reader.drop_tallies(values, strays if known else set())

    def _add_sheets(self, sheets: list[tuple[Part, Values]]) -> None:
        table, reader = sheets[0][0].table, self.reader
        for _, values in sheets:
            self._drop_tallies(values)
            after_reading(values, self.project, self._pace, reader)
        refuse_clashes(sheets, reader)
        if any(part.mode is Mode.REPLACE for part, _ in sheets):
            self.project = self.project.with_rows(table, ())
        for part, values in sheets:
            rows, places = merged(part, values, getattr(self.project, table.name), reader)
            self.project = self.project.with_rows(table, rows)
            self.origins |= {(table.name, place): (values, row) for row, place in enumerate(places)}
            self.origins[table.name, None] = (values, None)
            if stored := [rows[places[row]].name for row in sorted(values.stored)]:
                self._stored.update(stored)
                reader.note(values, tr("stored, under fixed jobs: {names}", names=listed(stored)))
            if is_fleet_list(values):
                self.project = finish_list(self.project, values, places, reader)
            if values.source.months and part.planned and table is VEHICLES:
                self.project = with_planned_visits(
                    self.project, values, places, part.planned, reader
                )

    def _add_logs(self, logs: list[Values]) -> None:
        for values in logs:
            self._drop_tallies(values)
            after_reading(values, self.project, self._pace, self.reader)
        if self.reader.questions:
            self.reader.raise_problems()
        readings = [reading for values in logs for reading in readings_in(values)]
        logged = todays_state(
            self.project, readings, pace="take" if self.reader.options.usual_work else "offer"
        )
        self.project = logged.project
        self.reader.problems += logged.problems
        self.reader.skipped += map(Note, logged.notes)
        self.reader.raise_problems()

    @cached_property
    def _problems(self) -> list[Problem]:
        return list(check_project(self.project))

    def _origin(self, problem: Problem) -> tuple[Values | None, int | None, str | None]:
        """The table, row and column that it was read from."""
        values, row = self.origins.get((problem.table, problem.row), (None, None))
        column = problem.column
        if values is None or row is None or problem.row is None or row in values.unread:
            return values, row, column
        if column and is_fleet_list(values):
            vehicle = self.project.vehicles[problem.row]
            column = source_of(self.project, values, row, vehicle, column)
        return values, row, column

    def mended_parts(self) -> list[Part] | None:
        """Asks about counters that contradict each other. Other parts to try, if that helps."""
        known = len(self._contradictions)
        for problem in (p for p in self._problems if p.table == VEHICLES.name and not p.warning):
            values, row, column = self._origin(problem)
            if values is None or row is None or row in values.unread:
                continue
            if column and is_contradiction(problem, column):
                self._contradictions.append(Contradiction(values, row, column, problem.message))
        mended = without_contradictions(self._parts, self._contradictions, self.reader)
        return mended if self._contradictions[known:] else None

    def check(self, whole: bool) -> None:
        """Notes the project's problems."""
        reader, found = self.reader, []
        always = (SETTINGS_TABLE, VEHICLES.name) if self._has_logs else (SETTINGS_TABLE,)
        for problem in self._problems:
            values, row, column = self._origin(problem)
            if values is None:
                found += [problem] if whole or problem.table in always else []
            elif row is None:
                found.append(problem if problem.warning else _at(values.place(), problem))
            elif row not in values.unread and problem.warning:
                found.append(_at(values.place(row, column), problem))
            elif row not in values.unread:
                reader.refuse(values, row, column, Coded(problem.message, problem.code))
        reader.problems += [problem for problem in found if not problem.warning]
        reader.warnings += [] if reader.problems else found


def _with_stored(project: Project, names: set[str]) -> Project:
    """Those that have no pin yet. A vehicle that stands has no work of its own to be hired for."""
    if not (names := names - {pin.vehicle for pin in project.pins if pin.stored}):
        return project
    idle: dict[str, Any] = dict.fromkeys(("current_job", *USUAL_KM, "hours_per_day"))
    vehicles = tuple(replace(v, **idle) if v.name in names else v for v in project.vehicles)
    pins = (Pin(name, None, stored=True) for name in project.vehicle_names if name in names)
    return replace(project, vehicles=vehicles, pins=(*project.pins, *pins))


def _at(place: str, problem: Problem) -> Problem:
    return replace(problem, table=place, row=None, column=None)
