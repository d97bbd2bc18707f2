"""Charts of the budget: the cash by its parts, and the overhauls against their cap."""

import numpy as np

from railplanner.analysis import budget, palette
from railplanner.analysis.budget_sheet import baseline_label
from railplanner.analysis.risk.scenario_statistics import Prospects
from railplanner.gui.charts.base import Chart, bars, pen
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.text import tr


def draw_cash(
    chart: Chart, outcome: Outcome, baseline: Outcome, bad_years: Prospects | None
) -> None:
    project, years = outcome.project, np.array(outcome.years)
    chart.clear(left=project.currency if project.has_prices else tr("Visits"))
    chart.title.setText(tr("Cash by year") if project.has_prices else tr("Visits by year"))
    top, legend = np.zeros(len(years)), []
    for part in budget.payments(outcome, baseline):
        top = top + part.by_year
        chart.plot.addItem(
            bars(part.colour, x0=years - 0.38, width=0.6, y1=top, height=part.by_year)
        )
        legend.append(("■", part.colour, part.label))
    if baseline is not outcome:
        theirs = budget.spending(baseline)
        chart.plot.addItem(bars(colours().muted, x0=years + 0.26, width=0.08, height=theirs))
        legend.append(("▮", colours().muted, baseline_label(project)))
    if bad_years and project.has_prices:
        ends = np.ravel([(each.low, each.high) for each in bad_years.years])
        look = {"symbol": "_", "symbolPen": pen(colours().text, 2), "connect": "pairs"}
        chart.plot.plot(np.repeat(years - 0.08, 2), ends, pen=pen(colours().text, 2), **look)
        legend.append(("┃", colours().text, tr("10% to 90%")))
    chart.show_years(outcome.years)
    chart.set_legend(*legend)


def draw_caps(chart: Chart, outcome: Outcome, baseline: Outcome) -> None:
    chart.clear(left=outcome.project.currency)
    ours, years = budget.budget_years(outcome), np.array(outcome.years)
    colour = palette.BASELINE if outcome is baseline else palette.PLAN
    heights = np.array([each.capped for each in ours])
    chart.plot.addItem(bars(colour, x0=years - 0.38, width=0.6, height=heights))
    legend = [("■", colour, tr("Baseline") if outcome is baseline else tr("Plan"))]
    if baseline is not outcome:
        heights = np.array([each.capped for each in budget.budget_years(baseline)])
        chart.plot.addItem(bars(colours().muted, x0=years + 0.26, width=0.08, height=heights))
        legend.append(("▮", colours().muted, tr("Baseline")))
    capped = [each for each in ours if each.cap is not None]
    across = np.ravel([(each.year - 0.5, each.year + 0.5) for each in capped])
    caps = np.repeat([each.cap or 0.0 for each in capped], 2)
    chart.plot.plot(across, caps, connect="pairs", pen=pen(palette.ALERT, 2))
    chart.show_years(outcome.years)
    chart.set_legend(*legend, ("━", palette.ALERT, tr("Cap")))
