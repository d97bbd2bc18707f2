"""What can be selected on the timeline, and how it is marked and described."""

from dataclasses import dataclass
from itertools import groupby

from PySide6.QtGui import QColor

from railplanner.analysis import palette
from railplanner.analysis.edits.consequences import Decision, change_of_job
from railplanner.analysis.edits.move_visit import HeavyVisit
from railplanner.analysis.explain.causes import yields
from railplanner.analysis.wording import in_days
from railplanner.gui.charts.base import translucent
from railplanner.gui.charts.overlay import Mark
from railplanner.gui.charts.timeline_tips import job_in_words
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome, Trigger
from railplanner.text import all_of, format_date, format_percent, sentences, tr


@dataclass(frozen=True)
class Months:
    """The months from the anchor's to the cursor's, in the rows of both."""

    outcome: Outcome
    anchor: tuple[int, int]  # a vehicle and a month
    cursor: tuple[int, int]

    @property
    def vehicles(self) -> list[int]:
        return sorted({self.anchor[0], self.cursor[0]})

    @property
    def months(self) -> range:
        first, last = sorted((self.anchor[1], self.cursor[1]))
        return range(first, last + 1)

    @property
    def vehicle(self) -> int:
        return self.cursor[0]

    @property
    def day(self) -> int:
        return int(self.outcome.month_starts[self.cursor[1]])

    @property
    def decision(self) -> Decision | None:
        is_change = self.anchor == self.cursor and self.outcome.reassigned[self.cursor]
        return change_of_job(self.outcome, *self.cursor) if is_change else None

    def marks(self) -> list[Mark]:
        days = self.outcome.month_starts[[self.months.start, self.months.stop]]
        look = translucent(colours().good, 50), colours().good
        return [Mark(vehicle, days[0], days[1], *look) for vehicle in self.vehicles]

    def in_words(self) -> str:
        project, months = self.outcome.project, self.months
        names = all_of(project.vehicle_names[vehicle] for vehicle in self.vehicles)
        first, last = project.start + months[0], project.start + months[-1]
        when = tr("{first} to {last}", first=first, last=last) if months[1:] else first
        if self.vehicles[1:]:
            return sentences(f"{names}, {when}.", tr("Swap exchanges their jobs in those months."))
        if decision := self.decision:
            return tr(
                "{vehicle} changes job in {month}: {jobs}.",
                vehicle=names,
                month=when,
                jobs=decision.text,
            )
        job = "" if months[1:] else f": {job_in_words(self.outcome, *self.cursor)}"
        hint = tr("To swap, Ctrl-click another vehicle, or use Shift and ↑ ↓.")
        return f"{names}, {when}{job}. {hint}"


@dataclass(frozen=True)
class Visit:
    """`day` is where it is being moved to."""

    visit: HeavyVisit
    day: int

    @property
    def vehicle(self) -> int:
        return self.visit.vehicle

    @property
    def decision(self) -> Decision | None:
        visit = self.visit
        is_early = visit.booking and not visit.lock
        return Decision(visit.vehicle, visit.start, "", visit.unbooked, True) if is_early else None

    def marks(self) -> list[Mark]:
        visit, found = self.visit, []
        days = max(int(visit.record["back"]) - visit.start, 1)
        if not visit.why_fixed:
            day, leeway = visit.leeway.first, visit.leeway
            fill = translucent(colours().good, 60)
            found.append(Mark(visit.vehicle, day, leeway.last + days, fill))
            for has_bay, stretch in groupby(leeway.has_bay):
                first, day = day, day + len(list(stretch))
                fill = QColor(palette.FREE_BAY if has_bay else palette.WAITING)
                height = 0.4 if has_bay else 0.18
                found.append(Mark(visit.vehicle, first, day, fill, None, 0.04 - height, height))
        is_refused = self.day != visit.start and bool(visit.refusal(self.day))
        colour = palette.WAITING if is_refused else colours().text
        ghost = None if self.day == visit.start else translucent(colour, 70)
        return [*found, Mark(visit.vehicle, self.day, self.day + days, ghost, colour)]

    def in_words(self) -> str:
        visit, record = self.visit, self.visit.record
        date_of, trigger = visit.outcome.date_of, Trigger(record["trigger"])
        facts = [format_date(date_of(visit.start)), in_days(record["back"] - visit.start)]
        if visit.modes[1:] and (site := visit.modes[visit.choice].site):
            facts.insert(0, site.name)
        if trigger is not Trigger.UNDER_WAY:
            facts.append(
                tr("{share} of its interval used", share=format_percent(float(yields(record))))
            )
        text = f"{visit}, {trigger.label}: {', '.join(facts)}."
        if visit.why_fixed:
            return sentences(text, visit.why_fixed)
        ends = {"first": date_of(visit.leeway.first), "last": date_of(visit.leeway.last)}
        if visit.site is None:
            return sentences(text, tr("It may start {first} to {last}.", **ends))
        return sentences(text, tr("It may start {first} to {last} (green: a bay is free).", **ends))
