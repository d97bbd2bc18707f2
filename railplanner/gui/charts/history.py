"""Charts of the past: what was planned and paid, and how far a forecast was off."""

from collections import defaultdict

import numpy as np

from railplanner.analysis import palette
from railplanner.analysis.past.actuals import Actuals
from railplanner.analysis.past.backtest import Backtest
from railplanner.gui.charts.base import DAY, Chart, bars, pen, seconds_at, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.model import Month, Project
from railplanner.text import tr, trc


def draw_months(chart: Chart, actuals: Actuals, project: Project) -> None:
    in_money = project.has_prices
    chart.clear(left=project.currency if in_money else tr("Visits"))
    sums: defaultdict[Month, np.ndarray] = defaultdict(lambda: np.zeros(2))
    for row in actuals.months:
        sums[row.month] += (row.planned_cost, row.paid) if in_money else (row.planned, row.done)
    places = np.arange(len(sums))
    amounts = np.reshape(list(sums.values()), (-1, 2)).T
    for shift, own, colour in zip(
        (-0.36, 0.02), amounts, (palette.BASELINE, palette.PLAN), strict=True
    ):
        chart.plot.addItem(bars(colour, x0=places + shift, width=0.34, height=own))
    chart.plot.setXRange(-0.6, max(len(sums), 6) - 0.4, padding=0)
    ticks = list(enumerate(map(str, sums)))[:: len(sums) // 13 + 1]
    chart.plot.getAxis("bottom").setTicks([ticks])
    chart.set_legend(
        ("■", palette.BASELINE, trc("amount", "Planned")),
        ("■", palette.PLAN, tr("Paid") if in_money else trc("visits", "Done")),
    )


def draw_errors(chart: Chart, backtest: Backtest) -> None:
    chart.clear(tr("Forecast date"), tr("Days later than forecast"))
    chart.plot.addLine(y=0, pen=pen(colours().muted, 1))
    chart.keep_room_around(y=0)
    rows = backtest.compared
    days = np.array([seconds_at(row.forecast) for row in rows])
    ends = [(day - row.forecast).days for row in rows for day in (row.early, row.late)]
    shade = translucent(palette.BASELINE, 90)
    chart.plot.plot(np.repeat(days, 2), ends, connect="pairs", pen=pen(shade, 5))
    errors, inside = (
        np.array([row.error for row in rows]),
        np.array([row.is_within for row in rows]),
    )
    for chosen, colour, symbol in ((inside, palette.PLAN, "o"), (~inside, palette.ALERT, "t")):
        look = {"symbol": symbol, "symbolBrush": colour, "symbolPen": None, "symbolSize": 8}
        if chosen.any():
            chart.plot.plot(days[chosen], errors[chosen], pen=None, **look)
    chart.plot.setXRange(days.min() - 5 * DAY, days.max() + 5 * DAY)
    chart.set_legend(
        ("▮", palette.BASELINE, tr("Likely span")),
        ("●", palette.PLAN, tr("Began inside it")),
        ("▼", palette.ALERT, tr("Began outside it")),
    )
