"""Figures in words, the same in the terminal, the window and the report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from math import ceil, floor, log10

from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.outlook import MEASURES, PRESENT_VALUE, Measure, measures_for
from railplanner.model import Figures, Objective, Project, Run
from railplanner.model.counters import HOURS, KM
from railplanner.simulation import LimitPassed, fixed_assignment, simulate
from railplanner.text import (
    all_of,
    format_date,
    format_number,
    format_percent,
    sentences,
    tr,
    trc,
    trn,
)

COMPILING = tr("Compiling for this computer. This happens once, and takes up to a minute.")
OBJECTIVE_LABELS = {
    Objective.TOTAL: tr("Total cost"),
    Objective.COST: tr("Maintenance cost"),
    Objective.AVAILABILITY: tr("Availability"),
}
# The measures that are also named after a colon or a comma.
IN_A_LIST = {
    "present_value": trc("in a list of figures", "present value"),
    "total_cost": trc("in a list of figures", "total cost"),
    "availability_days": trc("in a list of figures", "availability"),
    "hire_days": trc("in a list of figures", "days not run"),
    "waiting_days": trc("in a list of figures", "days waited"),
    "overload_days": trc("in a list of figures", "workshop overload"),
}


def rough(value: float, step: float = 0) -> str:
    """As people say it: 59.8 million, or 412,000. An axis gives the `step` between its ticks."""
    size = next((n for n in (10**9, 10**6) if abs(value) >= 0.9995 * n), 1)
    if step:
        number = format_number(value / size, max(1 - floor(log10(step / size)), 0))
    else:
        places = 2 - floor(log10(abs(value) / size)) if value else 0
        number = format_number(round(value / size, places), min(max(places, 0), 2))
    if size == 10**9:
        return tr("{number} billion", number=number)
    return tr("{number} million", number=number) if size > 1 else number


def in_days(value: float) -> str:
    return trn("{count} day", "{count} days", round(value, 2))


def with_unit(label: str, unit: str) -> str:
    """For an axis, or a column of bare numbers."""
    return f"{label} ({unit})"


def percent(value: float) -> str:
    return tr("{number}%", number=round(value, 2))


def signed(amount: str, is_negative: bool) -> str:
    return f"−{amount}" if is_negative else f"+{amount}"


@dataclass(frozen=True)
class Wording:
    currency: str
    measures: Sequence[Measure] = tuple(m for m in MEASURES if m is not PRESENT_VALUE)
    vehicle_days: int = 0  # that availability is a share of

    @staticmethod
    def of(project: Project) -> "Wording":
        return Wording(project.currency, tuple(measures_for(project)), project.vehicle_days)

    @property
    def has_prices(self) -> bool:
        return any(measure.unit == "money" for measure in self.measures)

    @property
    def is_discounted(self) -> bool:
        return PRESENT_VALUE in self.measures

    @property
    def total(self) -> str:
        """The key of the figure that a saving is told in."""
        return PRESENT_VALUE.key if self.is_discounted else "total_cost"

    def label_of(self, objective: Objective) -> str:
        is_present_value = objective is Objective.TOTAL and self.is_discounted
        return PRESENT_VALUE.label if is_present_value else OBJECTIVE_LABELS[objective]

    def measures_of(self, *keys: str) -> list[Measure]:
        """Those of them that the project can have."""
        return [measure for measure in self.measures if measure.key in keys]

    def availability(self, days: float) -> float:
        """As a share of the days that vehicles are in use."""
        return days / max(self.vehicle_days, 1)

    @staticmethod
    def cell(value: object) -> str:
        """For a table that is only text."""
        if isinstance(value, int | float):
            return format_number(value, 2)
        return format_date(value) if isinstance(value, date) else str(value or "")

    def heading(self, measure: Measure) -> str:
        """For a column of bare numbers."""
        return with_unit(measure.label, self.currency) if measure.unit == "money" else measure.label

    def money(self, value: float) -> str:
        return f"{format_number(value, 2 if abs(value) < 1_000 else 0)} {self.currency}"

    def rough_money(self, value: float) -> str:
        return f"{rough(value)} {self.currency}"

    def measure(self, measure: Measure, value: float, roughly: bool = False) -> str:
        if measure.unit == "money":
            return self.rough_money(value) if roughly else self.money(value)
        if measure.more_is_better and self.vehicle_days:
            share = format_percent(self.availability(value), 1 if roughly else 2)
            return share if roughly else f"{share} ({in_days(value)})"
        return in_days(value) if measure.unit else format_number(value)

    def change(
        self, measure: Measure, figures: Figures, baseline: Figures, roughly: bool = False
    ) -> str:
        change = round(measure.of(figures) - measure.of(baseline), 2)
        if not change:
            return tr("no change")
        size = abs(round(change) if roughly and abs(change) >= 10 else change)
        amount = in_days(size) if measure.unit == "days" else self.measure(measure, size, roughly)
        return signed(amount, change < 0)

    def changes(self, measures: Iterable[Measure], figures: Figures, before: Figures) -> list[str]:
        """Roughly, such as "days waited −3 days"."""
        return [f"{IN_A_LIST[m.key]} {self.change(m, figures, before, True)}" for m in measures]

    def headline(self, measure: Measure, figures: Figures, baseline: Figures) -> str:
        """Roughly, and with its change unless these are the baseline's own figures."""
        text = f"{measure.label} {self.measure(measure, measure.of(figures), True)}"
        change = self.change(measure, figures, baseline, True)
        return text if figures is baseline else f"{text} ({change})"

    def against(self, figures: Figures, baseline: Figures) -> Listing:
        """A row for each measure, in words."""
        measures = self.measures
        return Listing(
            Column("figure", "", [m.label for m in measures]),
            Column("baseline", tr("Baseline"), [self.measure(m, m.of(baseline)) for m in measures]),
            Column("plan", tr("Plan"), [self.measure(m, m.of(figures)) for m in measures]),
            Column(
                "change",
                trc("difference", "Change"),
                [self.change(m, figures, baseline) for m in measures],
            ),
        )

    def objective(self, objective: Objective, value: float) -> str:
        """Roughly."""
        if objective is not Objective.AVAILABILITY:
            return self.rough_money(value)
        if abs(value) < 10:
            return in_days(value)
        return trn("{number} day", "{number} days", float(f"{value:.3g}"), number=rough(value))

    def saving(self, figures: Figures, baseline: Figures) -> str:
        """The saving that lasts; and then what is paid, with the part that is only put off."""
        if not self.has_prices:
            return _saving_in_days(figures, baseline)
        # Rounded, so that equal amounts differ by 0.
        lasting = round(baseline.present_value - figures.present_value, 2)
        wear = round(figures.wear_change - baseline.wear_change, 2)
        paid = round(baseline.cash - figures.cash, 2)
        if not (lasting or paid or wear):
            return tr("It costs the same as the baseline.")
        amount = self.rough_money(abs(lasting))
        if self.is_discounted:
            amount = tr("{amount} in present value", amount=amount)
        if 0 < baseline.present_value <= 1_000 * abs(lasting):
            share = format_percent(abs(lasting) / baseline.present_value, 1)
            amount = tr("{amount}, or {share}", amount=amount, share=share)
        in_all = _by_sign(
            lasting,
            tr("Against the baseline, the plan saves {amount}.", amount=amount),
            tr("Against the baseline, the plan saves nothing."),
            tr("Against the baseline, the plan loses {amount}.", amount=amount),
        )
        return sentences(in_all, self._put_off(paid, wear) if wear else "")

    def _put_off(self, paid: float, wear: float) -> str:
        amounts = {"paid": self.rough_money(abs(paid)), "wear": self.rough_money(abs(wear))}
        if wear > 0:
            return _by_sign(
                paid,
                tr("It pays {paid} less for now, but leaves {wear} more to pay later.", **amounts),
                tr("It pays the same for now, but leaves {wear} more to pay later.", **amounts),
                tr("It pays {paid} more for now, and leaves {wear} more to pay later.", **amounts),
            )
        return _by_sign(
            paid,
            tr("It pays {paid} less for now, and leaves {wear} less to pay later.", **amounts),
            tr("It pays the same for now, and leaves {wear} less to pay later.", **amounts),
            tr("It pays {paid} more for now, but leaves {wear} less to pay later.", **amounts),
        )

    def excess(self, use: LimitPassed) -> str:
        amounts = (
            use.km and KM.amount(ceil(use.km)),
            use.hours and HOURS.amount(ceil(use.hours)),
            use.days and in_days(use.days),
        )
        return all_of(filter(None, amounts)) or trc("past a limit by", "nothing")

    def origin(self, run: Run) -> str:
        """A list of facts, each of which stands by itself."""
        if run.solver == "manual":
            return tr("Made by hand or imported, not by a solver.")
        objectives = {
            Objective.TOTAL: tr("objective total cost"),
            Objective.COST: tr("objective maintenance cost"),
            Objective.AVAILABILITY: tr("objective availability"),
        }
        facts = (
            tr("Solver {name}", name=run.solver),
            objectives[run.objective],
            trc("a run", "jobs kept") if run.keep_jobs else "",
            _mileage(round(run.robust, 2), round(run.drift, 2)),
            tr("seed {seed}", seed=str(run.seed)),
            trn("{count} thread", "{count} threads", run.threads),
            trn(
                "{count} evaluation in {seconds} s",
                "{count} evaluations in {seconds} s",
                run.evaluations,
                seconds=round(run.seconds, 1),
            ),
            trc("a run", "stopped early") if run.stopped else "",
        )
        return f"{', '.join(filter(None, facts))}."


def _by_sign(value: float, positive: str, zero: str, negative: str) -> str:
    return positive if value > 0 else negative if value else zero


def _mileage(varies: float, drifts: float) -> str:
    if varies and drifts:
        return tr(
            "for mileage that varies by {percent}% and drifts by {drift}%",
            percent=varies,
            drift=drifts,
        )
    if varies:
        return tr("for mileage that varies by {percent}%", percent=varies)
    return tr("for mileage that drifts by {percent}%", percent=drifts) if drifts else ""


def _saving_in_days(figures: Figures, baseline: Figures) -> str:
    visits = figures.visit_count - baseline.visit_count
    days = round(figures.availability_days - baseline.availability_days, 2)
    if not visits and not days:
        return tr("The plan has as many visits and available days as the baseline.")
    count, time = trn("{count} visit", "{count} visits", abs(visits)), in_days(abs(days))
    in_visits = _by_sign(
        visits,
        tr("The plan has {visits} more than the baseline.", visits=count),
        tr("The plan has as many visits as the baseline."),
        tr("The plan has {visits} fewer than the baseline.", visits=count),
    )
    in_time = _by_sign(
        days,
        tr("Its vehicles are available for {days} more.", days=time),
        tr("Its vehicles are available for as long."),
        tr("Its vehicles are available for {days} less.", days=time),
    )
    return sentences(in_visits, in_time)


def baseline_in_words(project: Project) -> str:
    plan = tr("The baseline is the fixed assignment, in which every vehicle keeps its job.")
    if project.is_baseline_agreed:
        plan = tr("The baseline is the agreed plan.")
    elif project.baseline:
        plan = tr("The baseline is the planner's own plan.")
    has_queue = any(row.queue for row in project.workshops)
    if project.stand_in_days is None:
        rules = tr("In it, as in every plan, visits wait for a bay.") if has_queue else ""
    elif has_queue:
        rules = tr(
            "In it, as in every plan, a spare stands in for a vehicle that is away for {days} or "
            "more, and visits wait for a bay.",
            days=in_days(project.stand_in_days),
        )
    else:
        rules = tr(
            "In it, as in every plan, a spare stands in for a vehicle that is away for {days} or "
            "more.",
            days=in_days(project.stand_in_days),
        )
    if project.has_choice_of_workshops:
        rules = sentences(rules, tr("Each goes to the first workshop that may take it."))
    caps = tr("It keeps to the caps: first come, first served.") if project.budgets else ""
    return sentences(plan, rules, caps)


def verdict(project: Project, figures: Figures, baseline: Figures) -> str:
    words = Wording.of(project)
    if not (project.is_baseline_agreed and project.has_prices):
        return words.saving(figures, baseline)
    gain = round(baseline.present_value - figures.present_value, 2)
    amount = words.rough_money(abs(gain))
    against = _by_sign(
        gain,
        tr("It gains {amount} over keeping the agreed plan.", amount=amount),
        tr("It costs the same as keeping the agreed plan."),
        tr("It costs {amount} more than keeping the agreed plan.", amount=amount),
    )
    return sentences(against, saving_by_planning(project, figures))


def saving_by_planning(project: Project, figures: Figures) -> str:
    """A gain over an agreed plan is mostly repair. This is the saving."""
    if not (project.agreed and project.has_prices):
        return ""
    fixed = simulate(project, fixed_assignment(project)).figures
    saving = fixed.present_value - figures.present_value
    amount = Wording.of(project).rough_money(abs(saving))
    if saving >= 0:
        return tr(
            "Against the fixed assignment, planning saves {amount} from here on.", amount=amount
        )
    return tr("Against the fixed assignment, it costs {amount} more from here on.", amount=amount)


def left_out_in_words(project: Project) -> str:
    return tr("The planned figures leave out failures and overruns.") if project.risks else ""
