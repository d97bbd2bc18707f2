"""A workshop's bay plan in the report: bays down and time across, with the queue below."""

from collections.abc import Collection
from typing import Any

from reportlab.lib.colors import linearlyInterpolatedColor, toColor, white

from railplanner.analysis import palette
from railplanner.analysis.bay_plans import NO_VEHICLE, BayPlan
from railplanner.files.report.charts import FRAME, LEFT, Chart
from railplanner.files.report.fonts import width_of
from railplanner.files.report.style import INK
from railplanner.simulation import Outcome
from railplanner.text import tr

_ROW, _MOST_HEIGHT, _TEXT = 15, 330, 6.5
_DAY_OFF, _NO_BAY = "#E9ECF0", "#C3CAD2"


def _rows(plan: BayPlan) -> int:
    return max(plan.bays, 1) + int(plan.wait_rows.max(initial=-1)) + 1


def bay_chart_height(plan: BayPlan) -> int:
    return min(_rows(plan) * _ROW, _MOST_HEIGHT)


def _paler(colour: str, share: float) -> Any:
    return linearlyInterpolatedColor(toColor(colour), white, 0, 1, share)


def bay_chart(
    outcome: Outcome,
    plan: BayPlan,
    months: int,
    marked: Collection[int] = (),
    height: int = 0,
) -> Any:
    """`marked` are places among the plan's stays."""
    days, rows, height = (
        int(outcome.month_starts[months]),
        _rows(plan),
        height or bay_chart_height(plan),
    )
    chart, has_room = Chart(height + FRAME, (0, days), (-rows, 0)), height / rows > _TEXT + 1
    colours, legend = palette.level_colours(outcome.project), {}

    def box(row: int, first: int, end: int, colour: Any, kind: str, name: str = "") -> None:
        if first >= min(end, days):
            return
        legend[kind], end = colour, min(end, days)
        chart.box(first, end - 0.5, -row - 0.9, -row - 0.1, colour, least=0.6)
        if has_room and width_of(name, _TEXT) + 3 < chart.x(end) - chart.x(first):
            chart.label(chart.x(first) + 2, chart.y(-row - 0.5) - 2.3, name, size=_TEXT, colour=INK)

    for first, end in plan.days_off().tolist():
        if first < days:
            chart.box(first, min(end, days), -plan.bays, 0, _DAY_OFF)
    for row, first, end in plan.missing().tolist():
        box(row, first, end, _NO_BAY, tr("No bay"))
    chart.date_axis(outcome.project.start)
    for place, (row, event) in enumerate(zip(plan.event_rows.tolist(), plan.events, strict=True)):
        if place in marked:
            first, end = event["bay_from"], min(event["bay_until"], days)
            chart.box(first - 0.7, end + 0.2, -row - 1, -row, INK, least=2)
            legend[tr("Outlined: changed")] = INK
        name, inside = "", min(max(event["work_until"], event["bay_from"]), event["bay_until"])
        if event["vehicle"] != NO_VEHICLE:
            name, level = outcome.plan.vehicles[event["vehicle"]], outcome.level_of(event).name
            box(row, event["bay_from"], inside, _paler(colours[level], 0.35), level, name)
        box(row, inside, event["bay_until"], _paler(palette.TURNAROUND, 0.4), plan.turnaround, name)
    for row, wait in zip(plan.wait_rows.tolist(), plan.waits, strict=True):
        name, colour = outcome.plan.vehicles[wait["vehicle"]], _paler(palette.WAITING, 0.5)
        box(plan.bays + row, wait["start"], wait["end"], colour, tr("Waiting"), name)
    names = [*map(plan.row_name, range(plan.bays)), tr("Queue")][:rows]
    for row, name in enumerate(names):
        if has_room or row in (0, plan.bays):
            chart.label(LEFT - 4, chart.y(-row - 0.5) - 2.5, name, "end")
    if len(plan.days_off()):
        legend[tr("No work")] = _DAY_OFF
    return chart.legend(*legend.items())
