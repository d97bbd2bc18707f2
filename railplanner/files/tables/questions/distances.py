"""The km since a visit, against what the days since then allow."""

import math
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from railplanner.files.tables.options import KEEP, Question, key_for
from railplanner.files.tables.questions.doubts import IT_IS_RIGHT
from railplanner.files.tables.questions.statuses import BLANK
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Values
from railplanner.model import Project
from railplanner.model.columns import SERVICES
from railplanner.model.units import DAYS_PER_YEAR
from railplanner.text import tr, trn

_LEAST_PACE, _UNKNOWN_PACE = 1_000, 2_500  # km a day, up to which nothing is doubted
_RUN_IN_DAYS = 180  # in service, after which an odometer does not show 0


def fastest_pace(project: Project, tables: Sequence[Values]) -> float:
    """The km a day beyond which a vehicle of this fleet is hard to believe."""
    paces = [job.km_per_day for job in project.jobs] + [v.usual_km for v in project.vehicles]
    for table in tables:
        paces += table.columns.get("km_per_day", ())
        paces += (km and km / DAYS_PER_YEAR for km in table.columns.get("km_per_year", ()))
    fastest = max(filter(None, paces), default=0)
    return max(2 * fastest, _LEAST_PACE) if fastest else _UNKNOWN_PACE


def settle_distances(table: Values, project: Project, pace: float, findings: Findings) -> None:
    for columns in _visit_columns(table):
        visits = list(_visits(table, columns, project))
        _zero_odometers(table, columns, visits, pace, findings)
        _distances(table, columns, visits, pace, findings)


class _Columns(NamedTuple):
    date: str
    km: str
    odometer: str


class _Visit(NamedTuple):
    row: int
    days: int  # from it to today
    days_ahead: int  # from the day of the vehicle's odometer to it; negative if it came before
    odometer: float | None  # the vehicle's
    age: float  # in days, at the visit


def _visit_columns(table: Values) -> Iterator[_Columns]:
    for name in list(table.columns):
        if name == "date" or name.endswith("_date"):
            stem = name.removesuffix("date")
            yield _Columns(name, f"{stem}km", f"{stem}odometer")


def _visits(table: Values, columns: _Columns, project: Project) -> Iterator[_Visit]:
    vehicles, start = {v.name: v for v in project.vehicles}, project.start.first_day
    days: list[date | None] = table.columns[columns.date]
    is_log = table.source.table == SERVICES.name
    # A log for a later month does not say which; it is taken to reach well past its last row.
    last = max(filter(None, days), default=date.min)
    today = last + timedelta(92) if is_log and last >= start else start
    for row, day in enumerate(days):
        own = {} if is_log else {name: cells[row] for name, cells in table.columns.items()}
        vehicle = vehicles.get(table.columns["vehicle"][row])
        odometer = own.get("odometer", vehicle and vehicle.odometer)
        new = own.get("in_service", vehicle and vehicle.in_service)
        if day and day <= today and row not in table.unread:
            age = (day - new).days if new else math.nan
            yield _Visit(row, (today - day).days + 1, (day - start).days, odometer, age)


def _zero_odometers(
    table: Values, columns: _Columns, visits: list[_Visit], pace: float, findings: Findings
) -> None:
    cells = table.columns.get(columns.odometer)
    zeros = [v for v in visits if cells and cells[v.row] == 0 and v.odometer]
    too_fast = [v for v in zeros if (v.odometer or 0) > pace * v.days or v.days_ahead > 0]
    if not (zeros := [v for v in zeros if v in too_fast or v.age > _RUN_IN_DAYS]):
        return
    text = tr(
        "{place}: an odometer of 0 would make all of its {km} km since that visit",
        code="doubtful_zero",
        place=table.place(zeros[0].row, columns.odometer),
        km=zeros[0].odometer,
    )
    answers = (BLANK, tr("0 means that it is not known")), IT_IS_RIGHT
    question = Question("zero", text, answers, BLANK, "zero", len(zeros))
    if findings.ask(question, None if too_fast and not table.is_export else KEEP) != KEEP:
        for visit in zeros:
            table.blank(visit.row, columns.odometer)


def _distances(
    table: Values, columns: _Columns, visits: list[_Visit], pace: float, findings: Findings
) -> None:
    cells = table.columns.get(columns.km)
    if not (far := [v for v in visits if cells and (cells[v.row] or 0) > pace * v.days]):
        return
    km = table.columns[columns.km]
    are_odometers = columns.odometer not in table.columns and all(
        v.odometer and abs(km[v.row] - v.odometer) <= min(pace * (abs(v.days_ahead) + 1), km[v.row])
        for v in far
    )
    text = trn(
        "{place}: {km} km since a visit are too many for {count} day",
        "{place}: {km} km since a visit are too many for {count} days",
        far[0].days,
        code="doubtful_km",
        place=table.place(far[0].row, columns.km),
        km=km[far[0].row],
    )
    answers = [(BLANK, tr("Leave such km out")), IT_IS_RIGHT]
    if columns.odometer not in table.columns:
        answers.insert(0, ("odometer", tr("The column holds the odometer at the visit")))
    guess, key = (
        "odometer" if are_odometers else "",
        key_for("km", table.headers[columns.km]),
    )
    is_misread = are_odometers and not table.is_export and km[far[0].row] > 2 * pace * far[0].days
    question = Question(key, text, tuple(answers), guess, "km", len(far))
    answer = findings.ask(question, None if is_misread else KEEP) or guess
    if answer == "odometer":
        table.rename(columns.km, columns.odometer)
    for visit in far if answer == BLANK else ():
        table.blank(visit.row, columns.km)
