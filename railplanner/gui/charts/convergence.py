"""The best plan so far against search time, for one run or several."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from PySide6.QtWidgets import QWidget

from railplanner.analysis import palette
from railplanner.analysis.wording import Wording, with_unit
from railplanner.gui.charts.base import Chart, pen
from railplanner.model import Objective, TracePoint
from railplanner.text import tr, trc


def extend_trace(trace: list[TracePoint], best: TracePoint) -> None:
    """On a flat stretch only its two ends are worth drawing."""
    is_flat = len(trace) > 1 and trace[-2].value == trace[-1].value == best.value
    trace[len(trace) - is_flat :] = [best]


class Convergence(Chart):
    def __init__(self, *controls: QWidget) -> None:
        super().__init__(tr("Convergence"), *controls)
        self.curves: list[Any] = []
        self._overloaded: list[Any] = []

    def show_runs(
        self,
        objective: Objective,
        words: Wording,
        baseline: float | None,
        traces: Sequence[tuple[str, Sequence[TracePoint]]],
    ) -> None:
        unit = trc("unit", "days") if objective is Objective.AVAILABILITY else words.currency
        self.clear(tr("Search time (s)"), with_unit(words.label_of(objective), unit))
        self.curves, self._overloaded, legend = [], [], []
        if baseline is not None:
            self.keep_room_around(y=baseline)
            self.plot.addLine(y=baseline, pen=pen(palette.BASELINE, dashed=True))
            legend.append(("╌", palette.BASELINE, tr("Baseline")))
        for (name, trace), colour in zip(traces, cycle(palette.SERIES)):
            self.curves.append(self.plot.plot(stepMode="right", pen=pen(colour, 2)))
            look = {"symbol": "x", "symbolPen": colour, "symbolBrush": colour, "symbolSize": 8}
            self._overloaded.append(self.plot.plot(pen=None, **look))
            self.update_run(len(self.curves) - 1, trace)
            legend.append(("━", colour, name[:48]))
        self.set_legend(*legend[:9], ("×", palette.BASELINE, tr("with overload")))

    def update_run(self, number: int, trace: Sequence[TracePoint]) -> None:
        overloaded = [point for point in trace if point.overload_days]
        for item, points in ((self.curves[number], trace), (self._overloaded[number], overloaded)):
            if points:
                item.setData([point.seconds for point in points], [point.value for point in points])
