"""Figures in words, the same in the terminal, the window and the report."""

from collections.abc import Callable
from dataclasses import dataclass

from railplanner.analysis.outlook import MEASURES, Measure, Saving
from railplanner.model import Figures, Objective, Run
from railplanner.model.phrases import counted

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
            for m in MEASURES
        ]

    def objective(self, objective: Objective, value: float) -> str:
        return self.days(value) if objective is Objective.AVAILABILITY else self.money(value)

    def saving(self, figures: Figures, baseline: Figures) -> str:
        """What a plan saves, with the part that is only put off set apart."""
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
