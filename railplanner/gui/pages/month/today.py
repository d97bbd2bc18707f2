"""The first page: how things stand, what needs the planner, and the next step."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from railplanner.analysis import budget
from railplanner.analysis.risk.ranges import ranges_listing
from railplanner.analysis.today import needs, next_heavy_visits
from railplanner.analysis.wording import Wording, saving_by_planning, verdict
from railplanner.gui import widgets
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.handouts import list_handouts
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Project
from railplanner.model.prices import first_month_of
from railplanner.simulation import Outcome
from railplanner.text import month_in_words, sentences, tr, trn

_MOST_NEEDS = 7


class Step(NamedTuple):
    text: str
    offer: str
    command: Command
    arguments: tuple[object, ...] = ()


def _card(title: str, *parts: widgets.Item) -> QFrame:
    return widgets.holding(
        widgets.column(widgets.label(title, "strong"), *parts, None, margin=12, spacing=4), "card"
    )


class TodayView(ResultView):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__(results)
        self._commands = commands
        self.title, self.step = widgets.line("title"), widgets.Banner("note")
        self.step.button.setProperty("role", "primary")
        self.agreed, self.needs = widgets.label(wrap=True), widgets.label(wrap=True)
        self.cash, self.budget = widgets.label(role="figure"), widgets.label(wrap=True)
        self.visits = ResultTable(tr("The next heavy visits"))
        self._budget_card = _card(tr("This year's budget"), self.cash, self.budget)
        cards = _card(tr("The agreed plan"), self.agreed), self._budget_card
        needs_card = _card(tr("Overdue and waiting"), self.needs)
        left = widgets.holding(widgets.column(*cards, needs_card, grow=needs_card))
        self.handouts = widgets.menu_button(tr("Hand-outs"), tr("Export a hand-out"), (), "file")
        self.handouts.menu().aboutToShow.connect(
            lambda: list_handouts(self.handouts.menu(), self.document.project, commands)
        )
        top = widgets.row(self.title, self.handouts, grow=self.title)
        both = widgets.side_by_side(left, self.visits, 2, 3)
        self.content.setLayout(widgets.column(top, self.step, both, margin=12, grow=both))
        results.ranging.ready.connect(self.redraw)
        self.document.changed.connect(self.redraw)  # the next step depends on the runs

    def refresh(self) -> None:
        super().refresh()
        if not (self.document.project.vehicles and self.document.project.policies):
            text = tr(
                "Begin with your maintenance policies and your vehicles: import them, or type "
                "them in under Fleet."
            )
            self.notice.tell(
                text, tr("Import tables"), partial(self._commands.run, Command.IMPORT_TABLES)
            )

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        if (overdue := self.worked_out(partial(needs, outcome))) is None:
            return
        project = self.document.project
        month = month_in_words(project.start.first_day)
        self.title.setText(f"{project.name}, {month}" if project.name else month)
        step = self._next_step(project, outcome, baseline)
        self.step.tell(
            step.text, step.offer, partial(self._commands.run, step.command, *step.arguments)
        )
        self.agreed.setText(_agreed_in_words(project, outcome))
        self._show_budget(project, outcome)
        self.needs.setText(
            dialogs.abridged(overdue, _MOST_NEEDS)
            or tr("Nothing is overdue, and no vehicle waits.")
        )
        spans = next_heavy_visits(outcome, self.results.ranges())
        self.visits.show_listing(ranges_listing(spans), tr("The plan has no heavy visits."))

    def _next_step(self, project: Project, outcome: Outcome, baseline: Outcome) -> Step:
        agreed, run, month = (
            project.agreed,
            self.results.run,
            month_in_words(project.start.first_day),
        )
        if self.document.variant is not None:
            return Step(
                tr("This is a variant. Plans are agreed in the main case."),
                tr("Compare the variants"),
                Command.GO_TO,
                (Page.WHAT_IF,),
            )
        if not agreed and not run:
            return Step(
                tr("This is what happens if every vehicle keeps its job. Look for a better plan."),
                tr("Optimise"),
                Command.OPTIMISE,
            )
        if not agreed:
            text = tr("Once you agree it, each month brings only a short list of changes.")
            return Step(
                sentences(verdict(project, outcome.figures, baseline.figures), text),
                tr("Agree this plan…"),
                Command.AGREE,
            )
        is_new = run and run.plan not in (agreed.plan, project.baseline)
        if is_new and run is project.runs[-1]:
            text = tr("“{run}” is not the agreed plan.", run=run.title)
            return Step(text, tr("See what it changes"), Command.GO_TO, (Page.CHANGES,))
        if agreed.plan.start < project.start and not any(
            each.solver != "manual" for each in project.runs
        ):
            text = tr("The agreed plan is older than the last readings.")
            return Step(text, tr("Revise it"), Command.OPTIMISE)
        text = tr("When {month} is over, drop its readings and visits here.", month=month)
        return Step(text, tr("Close {month}…", month=month), Command.CLOSE_MONTH)

    def _show_budget(self, project: Project, outcome: Outcome) -> None:
        words, year = Wording.of(project), outcome.years[0]
        self._budget_card.setVisible(words.has_prices)
        whole, paid = budget.spending(outcome)[0], sum(budget.paid_so_far(outcome).parts.values())
        self.cash.setText(tr("{amount} in {year}", amount=words.rough_money(whole), year=str(year)))
        self.cash.setToolTip(widgets.tip(words.money(whole)))
        parts = tr(
            "{paid} is paid, and {rest} is planned.",
            paid=words.rough_money(paid),
            rest=words.rough_money(whole - paid),
        )
        first = project.agreed_for(first_month_of(project, year)) or next(
            iter(project.agreed_plans), None
        )
        then = dict(first.budget).get(year) if first else None
        agreed = tr(
            "The year's first agreed plan had {amount}.", amount=words.rough_money(then or 0)
        )
        self.budget.setText(
            sentences(parts if paid else tr("None of it is paid yet."), agreed if then else "")
        )


def _agreed_in_words(project: Project, outcome: Outcome) -> str:
    if not (agreed := project.agreed):
        return tr("No plan has been agreed yet.")
    firm = trn(
        "Revisions leave the first {count} month alone.",
        "Revisions leave the first {count} months alone.",
        project.months_firm,
    )
    facts = sentences(
        tr("Plan {number}, agreed on {day}.", number=len(project.agreed_plans), day=agreed.day),
        firm if project.months_firm else "",
        saving_by_planning(project, outcome.figures),
    )
    return f"{facts}\n“{agreed.note[:300]}”" if agreed.note else facts
