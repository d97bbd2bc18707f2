"""The main control: objective, time, Optimise. Beside it, the progress and the plan on show."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QProgressBar, QSizePolicy, QStackedWidget, QToolBar

from railplanner.analysis.wording import OBJECTIVE_LABELS
from railplanner.gui import widgets
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.runs.queue import Queue
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.theme import icon
from railplanner.model import Objective
from railplanner.model.edits.what_if import MAIN_CASE
from railplanner.solvers.requests import suitable_seconds
from railplanner.text import tr, trc


class Controls(QToolBar):
    def __init__(self, results: Results, queue: Queue, commands: Commands) -> None:
        super().__init__(tr("Optimise"), movable=False)
        self.setObjectName("controls")
        self.toggleViewAction().setVisible(False)
        self._results, self._queue = results, queue
        self.objective_box = QComboBox()
        self.objective_box.addItems([OBJECTIVE_LABELS[objective] for objective in Objective])
        self.seconds = widgets.spin_box(tr("Time"), 1, 86_400, 10, " " + trc("seconds", "s"))
        self.seconds.setToolTip(
            widgets.tip(tr("How long to search. A time that suits the fleet's size is proposed."))
        )
        self._proposed, self._has_prices = self.seconds.value(), True
        self.optimise = widgets.button(
            tr("Optimise"), partial(commands.run, Command.OPTIMISE), "primary"
        )
        self.optimise.setIcon(icon("play", "white"))
        self.stop = widgets.button(tr("Stop"), queue.stop)
        self.stop.setToolTip(tr("End the search and keep its best plan (Shift+F5)"))
        self.progress = QProgressBar(maximum=1_000)
        self.progress.setAccessibleName(tr("Progress"))
        self.shown = QComboBox()
        self.shown.setMinimumWidth(150)
        self.shown.setMaximumWidth(300)
        self.case = QComboBox()
        self.case.setFixedWidth(150)
        self.case.activated.connect(lambda: results.document.switch(self.case.currentData()))
        self._case_row = widgets.holding(widgets.row(*widgets.captioned({tr("Case"): self.case})))
        self.shown.activated.connect(lambda: results.show(self.shown.currentData()))
        fields = widgets.captioned({tr("Objective"): self.objective_box, tr("Time"): self.seconds})
        self.curves, self.finder = (
            widgets.icon_button(widgets.action(self, text, partial(commands.run, *run), None, name))
            for text, run, name in (
                (tr("Convergence and runs"), (Command.GO_TO, Page.RUNS), "curve"),
                (tr("Find (Ctrl+K)"), (Command.FIND,), "search"),
            )
        )
        for action in self.actions():  # a toolbar would show them once more
            self.removeAction(action)
        # While a search runs, its progress has the room of what it was asked for.
        self._fields = QStackedWidget()
        self._fields.addWidget(widgets.holding(widgets.row(*fields)))
        self._fields.addWidget(self.progress)
        self._fields.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        search = self._fields, self.optimise, self.stop, self.curves
        in_view = self._case_row, *widgets.captioned({tr("Plan shown"): self.shown}), self.finder
        holder = widgets.holding(widgets.row(*search, None, *in_view, grow={self.shown: 100}))
        holder.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(holder)
        for signal in (queue.began, queue.advanced, queue.emptied):
            signal.connect(self._show_progress)
        results.changed.connect(self._list_runs)
        results.document.changed.connect(self._propose_time)
        results.document.changed.connect(self._propose_objective)
        self._show_progress()

    @property
    def objective(self) -> Objective:
        return list(Objective)[self.objective_box.currentIndex()]

    def _propose_time(self) -> None:
        """It follows the fleet's size until the user sets a time of their own."""
        if self.seconds.value() == self._proposed:
            self._proposed = suitable_seconds(self._results.document.project)
            self.seconds.setValue(self._proposed)

    def _propose_objective(self) -> None:
        """Without prices, only availability can be gained."""
        project = self._results.document.project
        has_prices = project.has_prices or not project.policies
        if has_prices != self._has_prices:
            self._has_prices = has_prices
            objective = Objective.TOTAL if has_prices else Objective.AVAILABILITY
            self.objective_box.setCurrentIndex(list(Objective).index(objective))

    def _show_progress(self) -> None:
        queue = self._queue
        self.stop.setEnabled(queue.is_busy)
        self._fields.setCurrentIndex(int(queue.is_busy))
        if queue.is_busy:
            minutes, seconds = divmod(round(queue.seconds_left), 60)
            left = tr("{time} left", time=f"{minutes}:{seconds:02}")
            if len(queue.requests) > 1:
                turn = tr(
                    "Run {number} of {total}", number=len(queue.traces), total=len(queue.requests)
                )
                left = f"{turn}, {left}"
            self.progress.setValue(round(1_000 * queue.fraction))
            self.progress.setFormat(tr("Compiling, just once…") if queue.latest.compiling else left)

    def _list_runs(self) -> None:
        document, project = self._results.document, self._results.document.project
        entries: list[tuple[str, str | None]] = [(tr("Baseline"), None)]
        for run in project.runs:
            stale = tr("{run} (out of date)", run=run.title)
            entries.append((run.title if project.is_current(run) else stale, run.name))
        _offer(self.shown, entries, self._results.shown)
        _offer(self.case, [(n or MAIN_CASE, n) for n in document.whole.cases], document.variant)
        self._case_row.setVisible(bool(document.whole.variants))


def _offer(box: QComboBox, entries: list[tuple[str, str | None]], chosen: str | None) -> None:
    if entries != [(box.itemText(n), box.itemData(n)) for n in range(box.count())]:
        box.clear()
        for text, name in entries:
            box.addItem(text, name)
    box.setCurrentIndex(max(box.findData(chosen), 0))
