"""Charts of a plan against its baseline: cost by year, vehicles available, and workshop load."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import palette
from railplanner.analysis.explain.shortage import Shortage
from railplanner.gui import widgets
from railplanner.gui.charts import base
from railplanner.gui.charts.base import Chart, bars, pen, seconds_at, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.text import tr


def draw_costs(
    chart: Chart, outcome: Outcome, costs: NDArray[Any], baseline: NDArray[Any] | None = None
) -> None:
    """The costs are `by_year_and_level`."""
    project, years = outcome.project, np.array(outcome.years)
    chart.clear(left=project.currency if project.has_prices else tr("Visits"))
    in_money, in_visits = tr("Maintenance by year"), tr("Visits by year")
    chart.title.setText(in_money if project.has_prices else in_visits)
    shades = palette.level_colours(project)
    for own, top, colour in zip(costs.T, costs.cumsum(axis=1).T, shades.values(), strict=True):
        chart.plot.addItem(bars(colour, x0=years - 0.38, width=0.6, y1=top, height=own))
    legend = [("■", colour, name) for name, colour in shades.items()]
    if baseline is not None:
        totals = baseline.sum(axis=1)
        chart.plot.addItem(bars(colours().muted, x0=years + 0.26, width=0.08, height=totals))
        legend.append(("▮", colours().muted, tr("Baseline, all levels")))
    chart.show_years(outcome.years)
    chart.set_legend(*legend)


def draw_by_year(
    chart: Chart, series: Sequence[tuple[str, Sequence[int], Any, str]], unit: str = ""
) -> None:
    """Bars side by side. Each series is a name, its years, their amounts and a colour."""
    chart.clear(left=unit)
    width = 0.8 / max(len(series), 1)
    for place, (_, years, amounts, colour) in enumerate(series):
        left = np.array(years) - 0.4 + place * width
        chart.plot.addItem(bars(colour, x0=left, width=0.9 * width, height=np.array(amounts)))
    chart.show_years(sorted({year for _, years, _, _ in series for year in years}))
    chart.set_legend(*(("■", colour, name[:30]) for name, _, _, colour in series))


def draw_availability(chart: Chart, outcome: Outcome, baseline: Outcome) -> None:
    """Monthly means, as a share of the vehicles in use."""
    chart.clear()
    chart.plot.getAxis("left").in_percent = True
    months = seconds_at(outcome.project.start.first_day, outcome.month_starts)
    plans = {tr("Baseline"): (baseline, palette.BASELINE)}
    if baseline is not outcome:
        plans[tr("Plan")] = outcome, palette.PLAN
    for own, colour in plans.values():
        in_use = np.maximum(own.available_by_month + own.away_by_month, 1)
        shares = 100 - 100 * own.away_by_month / in_use
        chart.plot.plot((months[:-1] + months[1:]) / 2, shares, pen=pen(colour, 2))
    chart.set_legend(*(("━", colour, name) for name, (_, colour) in reversed(plans.items())))
    chart.allow_date_zoom(months[0], months[-1])


def draw_shortage(
    chart: Chart, outcome: Outcome, ours: Shortage, baseline: Shortage | None = None
) -> None:
    chart.clear(left=tr("Days not run in the month"))
    months = seconds_at(outcome.project.start.first_day, outcome.month_starts)
    width = np.diff(months)
    legend, most = [("■", palette.ALERT, tr("Baseline"))], 1
    if baseline:
        theirs = baseline.by_month
        shade, most = translucent(palette.BASELINE, 110), theirs.max()
        chart.plot.addItem(bars(shade, x0=months[:-1], width=0.9 * width, height=theirs))
        legend = [("■", palette.ALERT, tr("Plan")), ("■", palette.BASELINE, tr("Baseline"))]
    place = {"x0": months[:-1] + 0.15 * width, "width": 0.6 * width}
    chart.plot.addItem(bars(palette.ALERT, height=ours.by_month, **place))
    chart.set_legend(*legend, ("", "", ours.in_words()))
    chart.allow_date_zoom(months[0], months[-1])
    chart.plot.setYRange(0, 1.05 * max(most, ours.by_month.max(), 1), padding=0)


class LoadChart(Chart):
    """The load of a workshop that the user chooses. It hides itself if there is none."""

    def __init__(self, title: str) -> None:
        workshop = widgets.choice(tr("Workshop"))
        super().__init__(title, workshop, bottom=base.DateAxis(), left=base.NumberAxis("left", 1))
        self.workshop = workshop
        workshop.activated.connect(self._draw)

    def show_loads(
        self, start: date, ours: Sequence[WorkshopLoad], theirs: Sequence[WorkshopLoad]
    ) -> None:
        self._start, self._loads = start, list(zip(ours, theirs, strict=True))
        widgets.refill(self.workshop, (each.name for each in ours))
        self.setVisible(bool(ours))
        if ours:
            self._draw()

    def _draw(self) -> None:
        ours, theirs = self._loads[self.workshop.currentIndex()]
        self.clear(left=tr("Vehicles"))
        self.set_legend(*plot_load(self.plot, self._start, ours, theirs))
        self.allow_date_zoom(seconds_at(self._start), seconds_at(self._start, len(ours.load)))


def plot_load(
    plot: Any, start: date, ours: WorkshopLoad, theirs: WorkshopLoad
) -> list[tuple[str, str, str]]:
    """`theirs` is the baseline's, and is left out if it is `ours`. Returns the legend."""
    edges = ours.edges
    days = seconds_at(start, edges)
    load, room, waiting = (each[edges[:-1]] for each in (ours.load, ours.bays, ours.waiting))
    span = {"x0": days[:-1], "x1": days[1:]}
    plot.addItem(bars(translucent(palette.PLAN, 150), height=np.minimum(load, room), **span))
    plot.addItem(bars(palette.ALERT, y0=room, height=(load - room).clip(min=0), **span))
    plot.addItem(bars(translucent(palette.WAITING, 170), y0=load, height=waiting, **span))
    legend = [("■", palette.PLAN, tr("In the bays")), ("╌", colours().text, tr("Bays"))]
    if (load > room).any():
        legend.append(("■", palette.ALERT, tr("Overload")))
    if waiting.any():
        legend.append(("■", palette.WAITING, tr("Waiting")))
    if theirs is not ours:
        steps = seconds_at(start, theirs.edges), theirs.wanted[theirs.edges[:-1]]
        plot.plot(*steps, stepMode="center", pen=pen(palette.BASELINE, 1))
        legend.append(("━", palette.BASELINE, tr("Baseline, in the bays or waiting")))
    plot.plot(days, room, stepMode="center", pen=pen(colours().text, 1, dashed=True))
    plot.setYRange(0, 1.15 * max(ours.wanted.max(), theirs.wanted.max(), room.max() + 1), padding=0)
    return legend
