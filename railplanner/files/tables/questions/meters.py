"""Readings that are not plain odometers: each period's km, and meters that start again."""

from dataclasses import replace
from datetime import date
from itertools import accumulate

from railplanner.files.tables.options import KEEP, SKIP, Question, key_for
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Values
from railplanner.history.new_meters import NewMeters
from railplanner.model import Project
from railplanner.model.columns import Column, Kind
from railplanner.model.counters import KM
from railplanner.model.rows import grouped_by
from railplanner.text import tr, trc

RUN, BEFORE = "km_run", "odometer_before"
# An import turns these into odometers.
PERIOD_COLUMNS = (Column(RUN, RUN, Kind.KM), Column(BEFORE, BEFORE, Kind.KM))
_MONTH_DAYS = 31
_ROUNDING = 2  # km


def for_periods(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """A period is often named by its month."""
    return tuple(replace(c, kind=Kind.LAST_DAY) if c.name == "date" else c for c in columns)


def settle_meters(table: Values, project: Project, findings: Findings) -> None:
    if not table.columns.keys() & {"odometer", RUN}:
        return
    meters, start = NewMeters(project), project.start.first_day
    shown = {  # as the vehicles' own meters have them
        v.name: v.odometer - meters.offset(v.name, KM, start)
        for v in project.vehicles
        if v.odometer is not None
    }
    if RUN not in table.columns:
        _odometers_or_periods(table, shown, start, findings)
    if RUN in table.columns:
        _contradictions(table, findings)
        _add_up(table, project, shown, findings)
    _as_logged(table, project)
    _new_meters(table, shown, start, findings)


def _days(table: Values) -> list[date]:
    return [day or date.max for day in table.columns.get("date", [None] * len(table.rows))]


def _by_vehicle(table: Values, column: str) -> dict[str, list[int]]:
    """The rows that have that figure, in order of time."""
    cells, days = table.columns[column], _days(table)
    rows = (row for row, cell in enumerate(cells) if cell is not None and row not in table.unread)
    return grouped_by(sorted(rows, key=days.__getitem__), table.columns["vehicle"].__getitem__)


def _odometers_or_periods(
    table: Values, shown: dict[str, float], start: date, findings: Findings
) -> None:
    cells, days, names = table.columns["odometer"], _days(table), table.columns["vehicle"]
    rows = [n for n, km in enumerate(cells) if km is not None and names[n] in shown]
    rows = [row for row in rows if days[row] >= start]
    most = KM.most_a_day * _MONTH_DAYS
    low = [row for row in rows if cells[row] < min(shown[names[row]] / 2, most)]
    if (
        len({names[row] for row in low}) < 2
        or 2 * len(low) <= len(rows)
        or "new_meter" in table.columns
    ):
        return
    text = tr(
        "{place}: {km} km, like most in this column, is far below the vehicle's odometer",
        code="runs_backwards",
        place=table.place(low[0], "odometer"),
        km=cells[low[0]],
    )
    answers = (RUN, tr("They are the km of each period")), (KEEP, tr("They are odometers"))
    if findings.ask(Question("readings", text, answers, RUN, "readings", len(low))) != KEEP:
        table.rename("odometer", RUN)


def _contradictions(table: Values, findings: Findings) -> None:
    if not {"odometer", BEFORE} <= table.columns.keys():
        return
    own = [table.columns[name] for name in (BEFORE, RUN, "odometer")]
    rows = [
        row
        for row, (before, run, after) in enumerate(zip(*own, strict=True))
        if None not in (before, run, after) and abs(before + run - after) > _ROUNDING
    ]
    if not rows:
        return
    text = tr(
        "{place}: {before} km and {run} km do not add up to {after} km",
        code="contradiction",
        place=table.place(rows[0]),
        before=own[0][rows[0]],
        run=own[1][rows[0]],
        after=own[2][rows[0]],
    )
    answers = (
        (KEEP, tr("Take the odometer at the end")),
        (RUN, tr("Take the km of the period")),
        (SKIP, tr("Skip these rows")),
    )
    answer = findings.ask(Question("period", text, answers, "", "period", len(rows)), KEEP)
    for row in rows if answer == RUN else ():
        table.blank(row, "odometer")
    if answer == SKIP:
        findings.skip_rows(table, set(rows), trc("why a row was skipped", "its km disagree"))


def _add_up(table: Values, project: Project, shown: dict[str, float], findings: Findings) -> None:
    """On from the vehicle's odometer at the start, or back from it."""
    count, days, runs = len(table.rows), _days(table), table.columns[RUN]
    after = table.columns.setdefault("odometer", [None] * count)
    table.is_stated.setdefault("odometer", [True] * count)
    before = table.columns.get(BEFORE, [None] * count)
    logged = {(row.vehicle, row.day): row.odometer for row in project.readings}
    for name, rows in _by_vehicle(table, RUN).items():
        totals = list(accumulate(runs[row] for row in rows))
        earlier = sum(runs[row] for row in rows if days[row] < project.start.first_day)
        for row, total in zip(rows, totals, strict=True):
            if after[row] is not None:
                continue
            if before[row] is not None:
                after[row] = before[row] + runs[row]
            elif name in shown:
                added = max(round(shown[name] - earlier + total, 3), 0)
                after[row] = logged.get((name, days[row])) or added
            else:
                message = tr(
                    "{vehicle} has no odometer to add these km to; give it one",
                    code="missing_value",
                    vehicle=name,
                )
                findings.refuse(table, row, RUN, message)
                break


def _as_logged(table: Values, project: Project) -> None:
    """A file may repeat the months that are closed, with a new meter that is already known."""
    if known := {(r.vehicle, r.day, r.odometer) for r in project.readings if r.new_meter}:
        rows = zip(table.columns["vehicle"], _days(table), table.columns["odometer"], strict=True)
        said = table.columns.get("new_meter") or [False] * len(table.rows)
        table.columns["new_meter"] = [
            own or row in known for own, row in zip(said, rows, strict=True)
        ]


def _new_meters(table: Values, shown: dict[str, float], start: date, findings: Findings) -> None:
    cells, days, count = table.columns["odometer"], _days(table), len(table.rows)
    is_new, skipped = table.columns.get("new_meter") or [False] * count, set()
    for name, rows in _by_vehicle(table, "odometer").items():
        rows.sort(key=lambda row: (days[row], is_new[row], -cells[row]))
        last, since = (shown.get(name), start) if days[rows[0]] >= start else (None, start)
        for place, row in enumerate(rows):
            span = _MONTH_DAYS if days[row] == date.max else (days[row] - since).days + 1
            if last and not is_new[row] and cells[row] < min(last / 2, KM.most_a_day * span):
                goes_on = any(cells[later] >= last for later in rows[place + 1 : place + 2])
                if _is_replaced(table, row, last, SKIP if goes_on else "new", findings):
                    is_new[row], table.columns["new_meter"] = True, is_new
                else:
                    skipped.add(row)
                    continue
            last, since = cells[row], min(days[row], date.max)
    findings.skip_rows(table, skipped, trc("why a row was skipped", "its odometer is wrong"))


def _is_replaced(table: Values, row: int, last: float, guess: str, findings: Findings) -> bool:
    name, now = table.columns["vehicle"][row], table.columns["odometer"][row]
    text = tr(
        "{place}: {vehicle}'s odometer falls from {one} to {other} km",
        code="runs_backwards",
        place=table.place(row),
        vehicle=name,
        one=last,
        other=now,
    )
    answers = ("new", tr("The meter was replaced")), (SKIP, tr("Skip this reading"))
    key = key_for("meter", name, round(now))
    return (findings.ask(Question(key, text, answers, guess, "meter")) or guess) == "new"
