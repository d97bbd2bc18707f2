"""Charts of many scenarios: the gain, each year's spending, and the chance of being short."""

from dataclasses import astuple

import numpy as np

from railplanner.analysis import palette
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import with_unit
from railplanner.gui.charts.base import Chart, bars, pen, seconds_at, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.model import Month, Objective
from railplanner.text import tr, trc

_COLOURS = palette.PLAN, palette.BASELINE


def draw_gains(chart: Chart, result: Sensitivity, currency: str) -> None:
    unit = trc("unit", "days") if result.objective is Objective.AVAILABILITY else currency
    chart.clear(with_unit(tr("Gain"), unit), tr("Scenarios"))
    chart.keep_room_around(x=result.planned_saving)
    counts, edges = np.histogram(result.savings, 40)
    is_gain, width = edges[:-1] + edges[1:] > 0, 0.92 * (edges[1] - edges[0])
    for chosen, colour in ((is_gain, palette.PLAN), (~is_gain, palette.ALERT)):
        chart.plot.addItem(bars(colour, x0=edges[:-1], width=width, height=counts * chosen))
    chart.plot.addLine(x=result.median, pen=pen(colours().text, 2))
    chart.plot.addLine(x=result.planned_saving, pen=pen(colours().text, 1.5, dashed=True))
    for edge in (result.low, result.high):
        chart.plot.addLine(x=edge, pen=pen(palette.BASELINE, 1))
    chart.set_legend(
        ("■", palette.PLAN, tr("Better than the baseline")),
        ("■", palette.ALERT, tr("Worse")),
        ("┃", colours().text, tr("Median")),
        ("│", palette.BASELINE, tr("10% and 90%")),
        ("╎", colours().text, tr("As planned")),
    )


def draw_spending(chart: Chart, result: Sensitivity, currency: str) -> None:
    chart.clear(left=currency)
    for shift, own, colour in zip((-0.17, 0.17), result.both, _COLOURS, strict=True):
        years, planned, low, median, high, *_ = np.array([astuple(year) for year in own.years]).T
        shade = translucent(colour, 170)
        chart.plot.addItem(bars(shade, x=years + shift, width=0.3, y0=low, y1=high))
        across = np.repeat(years + shift, 2) + np.tile([-0.15, 0.15], len(years))
        chart.plot.plot(across, np.repeat(median, 2), connect="pairs", pen=pen(colours().text, 2))
        look = {"symbolSize": 7, "symbolBrush": colours().base, "symbolPen": colours().text}
        chart.plot.plot(years + shift, planned, pen=None, symbol="d", **look)
    chart.show_years([year.year for year in result.both[0].years])
    chart.set_legend(
        ("■", palette.PLAN, tr("Plan, 10% to 90%")),
        ("■", palette.BASELINE, tr("Baseline, 10% to 90%")),
        ("━", colours().text, tr("Median")),
        ("◇", colours().text, tr("As planned")),
    )


def draw_months(chart: Chart, result: Sensitivity, is_chance: bool) -> None:
    chart.clear()
    chart.plot.getAxis("left").in_percent = is_chance
    first, most = Month.parse(result.both[0].months[0].month), 100.0 if is_chance else 0.0
    edges = [seconds_at((first + n).first_day) for n in range(len(result.both[0].months) + 1)]
    for own, colour in zip(result.both[::-1], _COLOURS[::-1], strict=True):
        values = [100 * m.daily_chance if is_chance else m.hire_days for m in own.months]
        fill = {"fillLevel": 0, "brush": translucent(colour, 60)}
        chart.plot.plot(edges, values, stepMode="center", pen=pen(colour, 2), **fill)
        most = max(most, *values)
        if is_chance:
            some_day = [100 * month.chance_short for month in own.months]
            chart.plot.plot(edges, some_day, stepMode="center", pen=pen(colour, 1, dashed=True))
    chart.plot.setYRange(0, 1.03 * max(most, 1), padding=0)
    chart.allow_date_zoom(edges[0], edges[-1])
    names, more = (tr("Plan"), tr("Baseline")), []
    if is_chance:
        names = tr("Plan, on any one day"), tr("Baseline, on any one day")
        more = [("╌", colours().muted, tr("At least once in the month"))]
    chart.set_legend(("━", palette.PLAN, names[0]), ("━", palette.BASELINE, names[1]), *more)
