"""Figures in words, the same in the terminal, the window and the report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil
from typing import TYPE_CHECKING

from railplanner.analysis.outlook import MEASURES, Measure, Saving, measures_for
from railplanner.model import Figures, Objective, Project, Run
from railplanner.model.phrases import counted

if TYPE_CHECKING:  # the window imports this module before it loads numba
    from railplanner.simulation import LimitPassed

OBJECTIVE_LABELS = {
    Objective.TOTAL: "Total cost",
    Objective.COST: "Maintenance cost",
    Objective.AVAILABILITY: "Availability",
}


def _english(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}"


@dataclass(frozen=True)
class Wording:
    currency: str
    digits: Callable[[float, int], str] = _english
    measures: Sequence[Measure] = MEASURES

    @staticmethod
    def of(project: Project, digits: Callable[[float, int], str] = _english) -> "Wording":
        return Wording(project.currency, digits, tuple(measures_for(project)))

    @property
    def has_prices(self) -> bool:
        return any(measure.unit == "money" for measure in self.measures)

    def number(self, value: float, most_decimals: int = 0) -> str:
        """With as few decimals as it needs."""
        value = round(value, most_decimals) + 0.0
        decimals = next(n for n in range(most_decimals + 1) if round(value, n) == value)
        return self.digits(value, decimals)

    def money(self, value: float) -> str:
        return f"{self.number(value, 2 if abs(value) < 1_000 else 0)} {self.currency}"

    def days(self, value: float) -> str:
        return f"{self.number(value, 2)} {'day' if value == 1 else 'days'}"

    def measure(self, measure: Measure, value: float) -> str:
        if measure.unit == "money":
            return self.money(value)
        return self.days(value) if measure.unit else self.number(value)

    def change(self, measure: Measure, figures: Figures, baseline: Figures) -> str:
        change = round(measure.of(figures) - measure.of(baseline), 2)
        if not change:
            return "no change"
        return f"{'+' if change > 0 else '−'}{self.measure(measure, abs(change))}"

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
        return self.days(value) if objective is Objective.AVAILABILITY else self.money(value)

    def saving(self, figures: Figures, baseline: Figures) -> str:
        """What a plan saves, with the part that is only put off set apart."""
        if not self.has_prices:
            return self._saving_in_days(figures, baseline)
        saving = Saving.of(figures, baseline)
        if not saving.paid and not saving.deferred:
            return "It costs the same as the baseline."
        paid = f"{self.money(abs(saving.paid))} {'less' if saving.paid >= 0 else 'more'}"
        lasting = f"{'saves' if saving.lasting >= 0 else 'loses'} {self.money(abs(saving.lasting))}"
        if saving.deferred > 0:
            wear = f"It leaves {self.money(saving.deferred)} more wear, which is cost only deferred"
        else:
            wear = f"It leaves {self.money(-saving.deferred)} less wear to pay for later"
        return f"The plan spends {paid} than the baseline. {wear}, so in all it {lasting}."

    def _saving_in_days(self, figures: Figures, baseline: Figures) -> str:
        visits, days = (
            figures.visit_count - baseline.visit_count,
            round(figures.availability_days - baseline.availability_days, 2),
        )
        if not visits and not days:
            return "The plan has as many visits and available days as the baseline."
        return (
            f"The plan has {counted(abs(visits), 'visit')} {'more' if visits > 0 else 'fewer'} "
            f"than the baseline, and its vehicles are available for {self.days(abs(days))} "
            f"{'more' if days >= 0 else 'less'}."
        )

    def excess(self, use: "LimitPassed") -> str:
        amounts = (
            (use.km, "km"),
            (use.hours, "hours"),
            (use.days, "day" if use.days == 1 else "days"),
        )
        return (
            " and ".join(f"{self.number(ceil(n))} {unit}" for n, unit in amounts if n) or "nothing"
        )

    def origin(self, run: Run) -> str:
        if run.solver == "manual":
            return "Made by hand or imported, not by a solver."
        robust = f", for mileage that varies by {self.number(run.robust, 2)}%" if run.robust else ""
        return (
            f"Solver {run.solver}, objective {OBJECTIVE_LABELS[run.objective].lower()}{robust}, "
            f"seed {run.seed}, {counted(run.threads, 'thread')}, "
            f"{self.number(run.evaluations)} evaluations in {self.number(run.seconds, 1)} s"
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


def budget_title(project: Project) -> str:
    return f"Budget by year, in {project.currency}" if project.has_prices else "Visits by year"
