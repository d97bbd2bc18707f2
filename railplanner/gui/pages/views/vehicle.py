"""One vehicle, beside the plan: each level's km against its limit, and its visits."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox

from railplanner.analysis import palette, plan_tables
from railplanner.analysis.forecasts import assumed_levels, starred
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import Wording, rough
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, DateAxis, pen, seconds_at, translucent
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Evaluation, Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours
from railplanner.model.counters import COUNTERS
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation import Outcome, Trigger
from railplanner.text import format_percent, tr

_STRIP = 1.45  # each level's strip, in km limits
_FEW = 5  # levels, which leave room for their limits on the axis


class VehicleView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._name = ""
        self._told_of: Evaluation | None = None  # in which the visit is as it is told
        self.vehicle = QComboBox(maxVisibleItems=25)
        self.vehicle.setAccessibleName(tr("Vehicle"))
        self.vehicle.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.vehicle.activated.connect(lambda: self.choose(self.vehicle.currentText()))
        self.facts = widgets.label(role="muted", wrap=True)
        self.visit = widgets.Banner("note")
        self._day: int | None = None
        self.close_action = widgets.action(self, tr("Close"), self.hide, Qt.Key.Key_Escape, "close")
        self.chart = Chart(tr("Use of each limit"), bottom=DateAxis())
        self.chart.plot.showGrid(x=True, y=False, alpha=0.25)
        self.all_levels = QCheckBox(tr("Lightest too"))
        self.all_levels.toggled.connect(self.redraw)
        self.visits = ResultTable(tr("Visits"), self.all_levels)
        top = widgets.row(self.vehicle, widgets.icon_button(self.close_action), grow=self.vehicle)
        shares = {self.chart: 3, self.visits: 2}
        self.content.setLayout(
            widgets.column(top, self.facts, self.visit, *shares, margin=10, spacing=4, grow=shares)
        )
        self.hide()
        self.document.replaced.connect(self.hide)

    def choose(self, name: str, day: int | None = None, visit: str = "") -> None:
        """With the first day of one of its visits, and that visit in words."""
        self.visit.tell(visit)
        self._told_of = self.results.current
        if (name, day) != (self._name, self._day):
            self._name, self._day = name, day
            self.redraw()

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project = outcome.project
        widgets.refill(self.vehicle, project.vehicle_names)
        self.vehicle.setCurrentText(self._name)
        if not (self._told_of and self._told_of.outcome is outcome):
            self.visit.tell("")
        index, words = self.vehicle.currentIndex(), Wording.of(self.document.project)
        years = outcome.by_year[index]
        available, lost = years["availability_days"].sum(), outcome.days_away[index]
        share = format_percent(available / max(available + lost, 1), 1)
        facts = [
            project.vehicles[index].type,
            tr("{number} km", number=rough(years["km"].sum())),
            tr("{share} available", share=share),
        ]
        if words.has_prices:
            cost = words.rough_money(years["maintenance_cost"].sum())
            facts.append(tr("maintenance {cost}", cost=cost))
        self.facts.setText(" · ".join(facts))
        self._draw_km(outcome, index)
        self._fill_visits(outcome, index)

    def _draw_km(self, outcome: Outcome, index: int) -> None:
        chart, project = self.chart, outcome.project
        chart.clear()
        shades = palette.level_colours(project)
        used, levels = outcome.used_since(index), project.levels_of(project.vehicles[index])
        days, ticks = seconds_at(project.start.first_day, np.arange(used.shape[2])), []
        assumed = assumed_levels(project, index)
        for k, level in enumerate(levels):
            floor, colour = k * _STRIP, shades[level.name]
            limits = [
                (limit / METRES_PER_KM, counter, amounts[k])
                for counter, amounts in zip(COUNTERS, used, strict=True)
                if (limit := counter.limit(level))
            ]
            nearest = [amounts / limit for limit, _, amounts in limits] or [
                used[0, k] / max(used[0, k].max(), 1)
            ]
            shares = np.minimum(np.max(nearest, axis=0), _STRIP)
            fill = {"fillLevel": floor, "brush": translucent(colour, 90)}
            curve = chart.plot.plot(days, floor + shares, pen=pen(colour, 1), **fill)
            curve.setDownsampling(auto=True, method="peak")
            if limits:
                chart.plot.addLine(y=floor + 1, pen=pen(colours().muted, 1, dashed=True))
            text = next((counter.amount(round(limit)) for limit, counter, _ in limits), "")
            text = text or tr("no km limit")
            name = starred(level.name[:12], k in assumed)
            ticks.append((floor + 0.5, f"{name}\n{text}" if len(levels) <= _FEW else name))
        chart.plot.getAxis("left").setTicks([ticks])
        chart.plot.setYRange(-0.1, len(levels) * _STRIP - 0.2, padding=0)
        chart.allow_date_zoom(days[0], days[-1])
        star = tr("* Its last visit is assumed.") if assumed else ""
        chart.set_legend(("╌", colours().muted, tr("Limit")), ("", "", star))

    def _fill_visits(self, outcome: Outcome, index: int) -> None:
        own = outcome.visits_of(index)
        levels = outcome.project.levels_of(outcome.project.vehicles[index])
        visits = own if self.all_levels.isChecked() or len(levels) == 1 else own[own["level"] > 0]

        def unused(unit: str) -> Iterator[int | None]:
            for visit in visits:
                limit = getattr(levels[visit["level"]], f"{unit}_limit")
                is_known = limit and visit["trigger"] != Trigger.UNDER_WAY
                yield round(limit - float(visit[unit])) if is_known else None

        listing = Listing(
            *plan_tables.visits(outcome, visits).without("vehicle").columns,
            Column("km_unused", tr("Km left unused"), unused("km")),
            Column("hours_unused", tr("Hours left unused"), unused("hours")),
        )
        text = tr("This vehicle has no such visits.")
        self.visits.show_listing(listing.trimmed("cost", "waited"), text)
        day = None if self._day is None else outcome.date_of(self._day)
        for row in (n for n, cells in enumerate(self.visits.model.rows) if cells[1] == day):
            self.visits.view.selectRow(row)
