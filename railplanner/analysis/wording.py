"""Figures in words, the same in the terminal, the window and the report."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import TYPE_CHECKING

from railplanner.analysis.outlook import MEASURES, Measure, Saving, measures_for
from railplanner.model import Figures, Objective, Project, Run
from railplanner.text import format_number, format_percent
from railplanner.text.phrases import counted

if TYPE_CHECKING:  # the window imports this module before it loads numba
    from railplanner.simulation import LimitPassed

COMPILING = "Compiling for this computer. This happens once, and takes a minute or two."
OBJECTIVE_LABELS = {
    Objective.TOTAL: "Total cost",
    Objective.COST: "Maintenance cost",
    Objective.AVAILABILITY: "Availability",
}


_LARGE = ((10**9, " billion"), (10**6, " million"))


@dataclass(frozen=True)
class Wording:
    currency: str
    measures: Sequence[Measure] = MEASURES
    vehicle_days: int = 0  # that availability is a share of

    @staticmethod
    def of(project: Project) -> "Wording":
        measures = tuple(measures_for(project))
        return Wording(project.currency, measures, project.vehicle_days)

    @property
    def has_prices(self) -> bool:
        return any(measure.unit == "money" for measure in self.measures)

    def cell(self, value: object) -> str:
        """For a table that is only text."""
        return format_number(value, 2) if isinstance(value, int | float) else str(value or "")

    def heading(self, measure: Measure) -> str:
        """For a column of bare numbers."""
        return measure.label + f" ({self.currency})" * (measure.unit == "money")

    def money(self, value: float) -> str:
        return f"{format_number(value, 2 if abs(value) < 1_000 else 0)} {self.currency}"

    def rough(self, value: float, step: float = 0) -> str:
        """As people say it: 59.8 million, or 412,000. An axis gives the `step` between its
        ticks."""
        size, word = next(((n, w) for n, w in _LARGE if abs(value) >= 0.9995 * n), (1, ""))
        if step:
            return format_number(value / size, max(1 - floor(log10(step / size)), 0)) + word
        places = 2 - floor(log10(abs(value) / size)) if value else 0
        return format_number(round(value / size, places), min(max(places, 0), 2)) + word

    def rough_money(self, value: float) -> str:
        return f"{self.rough(value)} {self.currency}"

    def gain(self, value: float) -> str:
        """Roughly, in money or else in days."""
        return self.rough_money(value) if self.has_prices else f"{self.rough(value)} days"

    def days(self, value: float) -> str:
        return f"{format_number(value, 2)} {'day' if value == 1 else 'days'}"

    def measure(self, measure: Measure, value: float, roughly: bool = False) -> str:
        if measure.unit == "money":
            return self.rough_money(value) if roughly else self.money(value)
        if measure.more_is_better and self.vehicle_days:
            share = format_percent(value / self.vehicle_days, 1 if roughly else 2)
            return share if roughly else f"{share} ({self.days(value)})"
        return self.days(value) if measure.unit else format_number(value)

    def change(
        self, measure: Measure, figures: Figures, baseline: Figures, roughly: bool = False
    ) -> str:
        change = round(measure.of(figures) - measure.of(baseline), 2)
        if not change:
            return "no change"
        size = abs(round(change) if roughly and abs(change) >= 10 else change)
        amount = self.days(size) if measure.unit == "days" else self.measure(measure, size, roughly)
        return f"{'+' if change > 0 else '−'}{amount}"

    def against(self, figures: Figures, baseline: Figures) -> list[list[str]]:
        """For each measure: its label, the baseline's value, the plan's, and the change."""
        return [
            [
                m.label,
                *(self.measure(m, m.of(each)) for each in (baseline, figures)),
                self.change(m, figures, baseline),
            ]
            for m in self.measures
        ]

    def objective(self, objective: Objective, value: float) -> str:
        """Roughly."""
        if objective is Objective.AVAILABILITY:
            return f"{self.rough(value)} days" if abs(value) >= 10 else self.days(value)
        return self.rough_money(value)

    def saving(self, figures: Figures, baseline: Figures) -> str:
        """What a plan saves, with the part that is only put off set apart."""
        if not self.has_prices:
            return self._saving_in_days(figures, baseline)
        saving, money = Saving.of(figures, baseline), self.rough_money
        paid, deferred, lasting = saving.paid, saving.deferred, saving.lasting
        if not paid and not deferred:
            return "It costs the same as the baseline."
        spent = f"{money(abs(paid))} {'less' if paid > 0 else 'more'} than"
        whole = f"{'saves' if lasting > 0 else 'loses'} {money(abs(lasting))}"
        if 0 < baseline.total_cost <= 1_000 * abs(lasting):
            whole += f", or {format_percent(abs(lasting) / baseline.total_cost, 1)}"
        wear = "the same wear"
        if deferred > 0:
            wear = f"{money(deferred)} more wear, which is cost only deferred"
        elif deferred < 0:
            wear = f"{money(-deferred)} less wear to pay for later"
        return (
            f"The plan spends {spent if paid else 'the same as'} the baseline. "
            f"It leaves {wear}, so in all it {whole if lasting else 'saves nothing'}."
        )

    def _saving_in_days(self, figures: Figures, baseline: Figures) -> str:
        visits = figures.visit_count - baseline.visit_count
        days = round(figures.availability_days - baseline.availability_days, 2)
        if not visits and not days:
            return "The plan has as many visits and available days as the baseline."
        count = f"{counted(abs(visits), 'visit')} {'more' if visits > 0 else 'fewer'} than"
        time = f"{self.days(abs(days))} {'more' if days > 0 else 'less'}"
        return (
            f"The plan has {count if visits else 'as many visits as'} the baseline, and its "
            f"vehicles are available for {time if days else 'as long'}."
        )

    def excess(self, use: "LimitPassed") -> str:
        amounts = (
            (use.km, "km"),
            (use.hours, "hours"),
            (use.days, "day" if use.days == 1 else "days"),
        )
        return (
            " and ".join(f"{format_number(ceil(n))} {unit}" for n, unit in amounts if n)
            or "nothing"
        )

    def origin(self, run: Run) -> str:
        if run.solver == "manual":
            return "Made by hand or imported, not by a solver."
        amounts = {"varies": run.robust, "drifts": run.drift}
        ways = [f"{verb} by {format_number(n, 2)}%" for verb, n in amounts.items() if n]
        robust = f", for mileage that {' and '.join(ways)}" if ways else ""
        return (
            f"Solver {run.solver}, objective {OBJECTIVE_LABELS[run.objective].lower()}{robust}, "
            f"seed {run.seed}, {counted(run.threads, 'thread')}, "
            f"{format_number(run.evaluations)} evaluations in {format_number(run.seconds, 1)} s"
            f"{', stopped early' if run.stopped else ''}."
        )


def baseline_in_words(project: Project) -> str:
    plan = (
        "the planner's own plan"
        if project.baseline
        else "the fixed assignment, in which every vehicle keeps its job"
    )
    rules = []
    if project.stand_in_days is not None:
        days = counted(project.stand_in_days, "day")
        rules.append(f"a spare stands in for a vehicle that is away for {days} or more")
    if any(row.queue for row in project.workshops):
        rules.append("visits wait for a bay")
    dispatching = f" In it, as in every plan, {', and '.join(rules)}." if rules else ""
    return f"The baseline is {plan}.{dispatching}"


def left_out_in_words(project: Project) -> str:
    return "The planned figures leave out failures and overruns." * bool(project.risks)


def budget_title(project: Project) -> str:
    return f"Budget by year, in {project.currency}" if project.has_prices else "Visits by year"
