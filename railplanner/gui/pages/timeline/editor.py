"""The strip under the timeline: what is selected, what can be done to it, and what came of that."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from railplanner.analysis.edits.consequences import moved_by, undoing_in_words
from railplanner.analysis.edits.move_visit import HeavyVisit, heavy_visits_of, visit_on
from railplanner.analysis.edits.swap_jobs import vehicles_swapped
from railplanner.analysis.wording import Wording, in_days
from railplanner.gui import widgets
from railplanner.gui.charts.timeline import Timeline
from railplanner.gui.pages.timeline.selection import Months, Visit
from railplanner.gui.project.hand_edits import keep_edit
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs, formats
from railplanner.gui.widgets.pickers import add_calendar
from railplanner.model import InputError, Month, Plan, Project
from railplanner.model.units import CENTS
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr, trc

_HINT = tr(
    "Drag a heavy visit to move it. Drag from one vehicle's month to another's to select them for "
    "a swap. Double-click opens a vehicle."
)
_KEYS = tr(
    "Enter starts a cursor, which the arrows move. N goes to the next heavy visit. + and − zoom."
)


class Editor(QFrame):
    workshop_wanted = Signal(int)
    selected = Signal()
    outcome: Outcome  # there is no selection before `show_plan`

    def __init__(self, results: Results, chart: Timeline) -> None:
        super().__init__()
        self._results, self._chart = results, chart
        self._hidden: Collection[str] = ()
        self.selection: Months | Visit | None = None
        self.subject, self.remark = widgets.line(), widgets.line("muted")
        self.date = QLineEdit()  # a QDateEdit garbles a date that is typed with its separators
        self.date.setAccessibleName(tr("Move the visit to"))
        self.date.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 16))
        self.date.returnPressed.connect(self._move_to_date)
        add_calendar(self.date, lambda: self.outcome.date_of(self.day or 0), self._aim_at_date)
        self.move_action = widgets.action(
            self, trc("verb", "Move"), self._move_to_date, "M", "span"
        )
        self.lock_action = widgets.action(self, trc("verb", "Lock"), self._toggle_lock, "L", "lock")
        self.swap_action = widgets.action(self, trc("verb", "Swap"), self._swap, "S", "swap")
        self.revert_action = widgets.action(
            self, tr("Take it back"), self._revert, Qt.Key.Key_Delete, "undo"
        )
        self._buttons = {action: widgets.tool_button(action) for action in self.actions()}
        self.open_action = widgets.action(self, tr("Open the vehicle"), lambda: None, "V", "train")
        self._buttons[self.open_action] = widgets.icon_button(self.open_action)
        self.send = widgets.menu_button(
            tr("Send to"), tr("Send it to another workshop"), (), "workshop"
        )
        self.send.setShortcut("W")
        upper = widgets.row(
            self.subject, self.date, *self._buttons.values(), self.send, grow=self.subject
        )
        upper.addStrut(self._buttons[self.move_action].sizeHint().height())
        self.setProperty("role", "card")
        self.setLayout(layout := widgets.column(upper, self.remark, spacing=0))
        layout.setContentsMargins(8, 2, 8, 5)
        results.document.replaced.connect(lambda: self.select(None))

    @property
    def day(self) -> int | None:
        return self.selection.day if self.selection else None

    def show_plan(self, outcome: Outcome, hidden: Collection[str]) -> None:
        """The selection stays if the new plan has the same thing there."""
        old = self.selection
        is_like = old and _grid_of(self.outcome) == _grid_of(outcome)
        self.outcome, self._hidden = outcome, hidden
        kept: Months | Visit | None = None
        if old and is_like and old.vehicle in self._chart.vehicles:
            if isinstance(old, Months):
                kept = replace(old, outcome=outcome)
            elif (record := visit_on(outcome, old.vehicle, old.visit.rank, old.day)) is not None:
                kept = self._visit(record)
        self.select(kept)

    def _visit(self, record: Any) -> Visit:
        return Visit(HeavyVisit(self.outcome, record), int(record["start"]))

    def visits_of(self, vehicle: int) -> list[Visit]:
        records = heavy_visits_of(self.outcome, vehicle)
        shown = (r for r in records if self.outcome.level_of(r).name not in self._hidden)
        return [self._visit(record) for record in shown]

    def visit_at(self, vehicle: int, day: float, reach: float = 0) -> Visit | None:
        def distance(own: Visit) -> float:
            return max(own.day - day, day - max(int(own.visit.record["back"]), own.day + 1), 0)

        near = (own for own in self.visits_of(vehicle) if distance(own) <= reach)
        return min(near, key=distance, default=None)

    def month_at(self, day: float) -> int:
        return Month.of(self.outcome.date_of(int(day))) - self.outcome.project.start

    def cell_at(self, vehicle: int, day: float) -> Months:
        cell = vehicle, self.month_at(day)
        return Months(self.outcome, cell, cell)

    def select_at(self, vehicle: int, day: int, prefer_month: bool = False) -> None:
        visit = None if prefer_month else self.visit_at(vehicle, day + 0.5)
        self.select(visit or self.cell_at(vehicle, day))

    def select(self, selection: Months | Visit | None) -> None:
        self.selection = selection
        visit = selection.visit if isinstance(selection, Visit) else None
        decision = selection.decision if selection else None
        self._chart.set_marks(selection.marks() if selection else ())
        self.subject.setText(selection.in_words() if selection else _HINT)
        if decision:
            self._tell(undoing_in_words(self.outcome, decision), "")
        else:
            self._tell("" if selection else _KEYS, "muted")
        offered = {
            self.move_action: bool(visit and not visit.why_fixed),
            self.lock_action: visit is not None,
            self.swap_action: isinstance(selection, Months) and not decision,
            self.revert_action: decision is not None,
            self.open_action: selection is not None,
        }
        for action, is_offered in offered.items():
            self._buttons[action].setVisible(is_offered)
        self.date.setVisible(offered[self.move_action])
        self.send.setVisible(bool(visit and visit.modes[1:] and not visit.why_settled))
        if visit:
            self._list_workshops(visit)
            self.lock_action.setText(tr("Unlock") if visit.lock else trc("verb", "Lock"))
            self._show_date(visit.start)
            if visit.site is not None:
                self.workshop_wanted.emit(visit.site)
        self.selected.emit()

    def _list_workshops(self, visit: HeavyVisit) -> None:
        menu, words = self.send.menu(), Wording.of(self.outcome.project)
        menu.clear()
        start = self.outcome.date_of(visit.start)
        for choice, mode in enumerate(visit.modes):
            facts = [in_days((mode.back_from(start) - start).days)]
            facts += [words.money(mode.price / CENTS)] if words.has_prices else []
            name = mode.site.name if mode.site else ""
            entry = menu.addAction(widgets.literal(f"{name}: {', '.join(facts)}"))
            entry.setCheckable(True)
            entry.setChecked(choice == visit.choice)
            entry.setEnabled(choice != visit.choice)
            # The edit lists them anew, which must not delete an entry in the midst of its signal.
            later = partial(QTimer.singleShot, 0, self, partial(self._send, visit, choice, name))
            entry.triggered.connect(lambda _, later=later: later())

    def _send(self, visit: HeavyVisit, choice: int, name: str) -> None:
        def sent() -> tuple[Project, Plan]:
            plan, day = visit.sent_to(choice)
            self.selection = Visit(visit, day)
            return self.outcome.project, plan

        self._edit(
            trc("undo", "send visit elsewhere"), tr("Sent to {workshop}.", workshop=name), sent
        )

    def _tell(self, text: str, role: str) -> None:
        self.remark.setText(text)
        widgets.set_role(self.remark, role)

    def _refuse(self, reason: str) -> None:
        self._tell(sentences(tr("Not changed."), reason), "bad")

    def _show_date(self, day: int) -> None:
        self.date.setText(formats.editable(self.outcome.date_of(day)))

    def _aim_at_date(self, when: date) -> None:
        self.aim((when - self.outcome.project.start.first_day).days)

    def _move_to_date(self) -> None:
        try:
            when = formats.parsed_date(self.date.text())
        except ValueError as error:
            self._refuse(f"{error}.")
            return
        if 0 <= (when - self.outcome.project.start.first_day).days < self.outcome.days:
            self._aim_at_date(when)
            self.drop()
        else:
            self._refuse(tr("{date} is outside the horizon.", date=when))

    def aim(self, day: int) -> None:
        """Show where the selected visit would go."""
        if isinstance(self.selection, Visit):
            day = min(max(day, 0), self.outcome.days - 1)
            self.selection, visit = replace(self.selection, day=day), self.selection.visit
            self._chart.set_marks(self.selection.marks())
            self._show_date(day)
            there = tr(
                "To {date}, {shift}.", date=self.date.text(), shift=moved_by(day - visit.start)
            )
            refusal = visit.refusal(day)
            self._tell(refusal or there, "bad" if refusal else "")

    def drop(self) -> None:
        if isinstance(self.selection, Visit) and self.selection.day != self.selection.visit.start:
            visit, day = self.selection.visit, self.selection.day
            self._edit(
                trc("undo", "move visit"),
                tr("Moved."),
                lambda: (self.outcome.project, visit.moved(day)),
            )

    def _toggle_lock(self) -> None:
        if isinstance(self.selection, Visit):
            visit = self.selection.visit
            self.selection = Visit(visit, visit.start)
            if visit.lock:
                self._edit(trc("undo", "unlock visit"), tr("Unlocked."), visit.unlocked)
            else:
                done = tr("Locked in this plan. Optimise starts from it, and keeps the date.")
                self._edit(
                    trc("undo", "lock visit"), done, lambda: (self.outcome.project, visit.locked())
                )

    def _swap(self) -> None:
        cells, outcome = self.selection, self.outcome
        if not (isinstance(cells, Months) and cells.vehicles[1:]):
            self._tell(tr("Select the same months of two vehicles first."), "bad")
            return
        (one, other), text = cells.vehicles, trc("undo", "swap jobs")
        swapped = partial(vehicles_swapped, outcome, one, other, cells.months)
        self._edit(text, tr("Swapped."), lambda: (outcome.project, swapped()))

    def _revert(self) -> None:
        if decision := self.selection and self.selection.decision:
            self._edit(
                trc("undo", "take back"),
                tr("Taken back."),
                lambda: (self.outcome.project, decision.undone()),
            )

    def _edit(self, text: str, done: str, change: Callable[[], tuple[Project, Plan]]) -> None:
        try:
            with dialogs.waiting():
                changed, plan = change()
                # An outcome may be older than the runs and the notes, though not than the inputs.
                project = replace(self._results.document.project, bookings=changed.bookings)
                found = keep_edit(self._results, text, project, plan)
        except InputError as error:
            if isinstance(self.selection, Visit):
                self.select(Visit(self.selection.visit, self.selection.visit.start))
            self._refuse(str(error.problems[0]))
            return
        text = sentences(done, found.in_words(Wording.of(project)))
        self._tell(text, "bad" if found.cost > 0 else "good")


def _grid_of(outcome: Outcome) -> tuple[tuple[str, ...], int]:
    return outcome.plan.vehicles, outcome.plan.months
