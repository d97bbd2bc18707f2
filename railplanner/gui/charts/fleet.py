"""Charts of a plan against its baseline: cost by year, vehicles available, and workshop load."""

import numpy as np

from railplanner.analysis import palette
from railplanner.analysis.outlook import by_year_and_level
from railplanner.gui.charts.base import Chart, bars, pen, seconds_at, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome


def draw_costs(chart: Chart, outcome: Outcome, baseline: Outcome) -> None:
    project, years = outcome.project, np.array(outcome.years)
    chart.clear(left=project.currency if project.has_prices else "Visits")
    chart.title.setText(
        f"{'Maintenance cost' if project.has_prices else 'Visits'} by year and level"
    )
    costs, shades = by_year_and_level(outcome), palette.level_colours(project)
    for own, top, colour in zip(costs.T, costs.cumsum(axis=1).T, shades, strict=True):
        chart.plot.addItem(bars(colour, x0=years - 0.38, width=0.6, y1=top, height=own))
    legend = [("■", colour, name) for name, colour in zip(project.level_names, shades, strict=True)]
    if baseline is not outcome:
        totals = by_year_and_level(baseline).sum(axis=1)
        chart.plot.addItem(bars(colours().muted, x0=years + 0.26, width=0.08, height=totals))
        legend.append(("▮", colours().muted, "Baseline, all levels"))
    chart.plot.getAxis("bottom").setTicks(
        [[(year, str(year)) for year in years[:: -(-len(years) // 20)]]]
    )
    chart.set_legend(legend)


def draw_availability(chart: Chart, outcome: Outcome, baseline: Outcome) -> None:
    chart.clear(left="Vehicles")
    fleet, start = outcome.replay.fleet, outcome.project.start.first_day
    days, months = (
        seconds_at(start, np.arange(fleet.days + 1)),
        seconds_at(start, fleet.month_starts),
    )
    chart.plot.plot(
        days, outcome.available_by_day, stepMode="center", pen=pen(translucent(palette.PLAN, 70), 1)
    )
    legend = [("━", palette.PLAN, "Plan, mean of each month (faint: each day)")]
    if baseline is not outcome:
        chart.plot.plot(
            months, baseline.available_by_month, stepMode="center", pen=pen(palette.BASELINE, 2)
        )
        legend.append(("━", palette.BASELINE, "Baseline"))
    chart.plot.plot(months, outcome.available_by_month, stepMode="center", pen=pen(palette.PLAN, 2))
    chart.plot.plot(
        months, outcome.jobs_by_month, stepMode="center", pen=pen(colours().text, 1, dashed=True)
    )
    chart.set_legend([*legend, ("╌", colours().text, "Jobs to run")])
    chart.allow_date_zoom(days[0], days[-1])


def draw_load(chart: Chart, outcome: Outcome, baseline: Outcome, workshop: int) -> None:
    chart.clear(left="Vehicles")
    ours, theirs = outcome.workshops[workshop], baseline.workshops[workshop]
    days = seconds_at(outcome.project.start.first_day, np.arange(len(ours.load) + 1))
    edges = ours.edges
    load, room = ours.load[edges[:-1]], ours.bays[edges[:-1]]
    span = {"x0": days[edges[:-1]], "x1": days[edges[1:]]}
    chart.plot.addItem(bars(translucent(palette.PLAN, 150), height=np.minimum(load, room), **span))
    waiting = ours.waiting[edges[:-1]]
    chart.plot.addItem(bars(palette.ALERT, y0=room, height=(load - room).clip(min=0), **span))
    chart.plot.addItem(bars(translucent(palette.WAITING, 170), y0=load, height=waiting, **span))
    legend = [("■", palette.PLAN, "In the bays"), ("╌", colours().text, "Bays")]
    legend += [("■", palette.ALERT, "Overload")] * bool((load > room).any())
    legend += [("■", palette.WAITING, "Waiting")] * bool(waiting.any())
    if baseline is not outcome:
        chart.plot.plot(days, theirs.wanted, stepMode="center", pen=pen(palette.BASELINE, 1))
        legend.append(("━", palette.BASELINE, "Baseline, in the bays or waiting"))
    chart.plot.plot(days, ours.bays, stepMode="center", pen=pen(colours().text, 2, dashed=True))
    chart.set_legend(legend)
    chart.allow_date_zoom(days[0], days[-1])
    chart.plot.setYRange(
        0, max(ours.wanted.max(), theirs.wanted.max(), ours.bays.max()) + 0.5, padding=0
    )
