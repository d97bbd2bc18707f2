"""What a search may be told beyond its objective and time."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QStackedWidget,
    QWidget,
)

from railplanner.gui import widgets
from railplanner.gui.pages.runs.queue import Request
from railplanner.gui.pages.views.bad_year import BadYear
from railplanner.gui.project.results import Results
from railplanner.model import InputError, Objective, Plan
from railplanner.model.limits import MAX_MONTHS
from railplanner.solvers import DEFAULT_SOLVER, SOLVERS, Solver, available_cores
from railplanner.solvers.requests import MAX_THREADS
from railplanner.text import tr


class _Parameters(QWidget):
    def __init__(self, solver: Solver) -> None:
        super().__init__()
        self.boxes: dict[str, QDoubleSpinBox] = {}
        form = widgets.FormLayout(rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapLongRows)
        for parameter in solver.parameters:
            box = self.boxes[parameter.name] = QDoubleSpinBox(decimals=0 if parameter.whole else 3)
            box.setRange(
                max(parameter.least, 0.001) if parameter.least else 0, min(parameter.most, 1e9)
            )
            box.setSingleStep(1 if parameter.whole else 0.05)
            box.setValue(parameter.default)
            form.add(parameter.label, box)
        self.setLayout(
            widgets.column(widgets.label(solver.description, "muted", wrap=True), form, None)
        )


class Options(QScrollArea):
    def __init__(self, results: Results) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(tr("For the next search"))
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.is_robust = QCheckBox(tr("Allow for a bad year"))
        self.is_robust.setToolTip(
            widgets.tip(
                tr(
                    "Prefer plans that keep their saving when km are off, vehicles fail and visits "
                    "overrun. Failures are given under Types, and overruns under Policies."
                )
            )
        )
        bad_year, varying = BadYear(results), widgets.FormLayout()
        self.robust, self.drift = bad_year.variation, bad_year.drift
        varying.add(tr("Monthly variation of km"), self.robust)
        varying.add(tr("Lasting drift"), self.drift)
        for field in (self.robust, self.drift):
            field.setEnabled(False)
            self.is_robust.toggled.connect(field.setEnabled)
        self.from_shown = QCheckBox(tr("Start from the plan shown"))
        self.afresh = QCheckBox(tr("Ignore the agreed plan"))
        self.keep_jobs = QCheckBox(tr("Keep the jobs"))
        self.keep_jobs.setToolTip(
            widgets.tip(tr("Only book slots. No vehicle gets another job than in the baseline."))
        )
        self._document = results.document
        self._document.changed.connect(self._show_what_applies)
        self.fixed_months = widgets.spin_box("", 0, MAX_MONTHS, 0)
        self.advanced = widgets.tool_button(
            widgets.action(self, tr("Advanced"), lambda: None, None, "settings")
        )
        self.advanced.defaultAction().setCheckable(True)

        self.solvers, pages = QListWidget(), QStackedWidget()
        self._parameters = {name: _Parameters(solver) for name, solver in SOLVERS.items()}
        for name, solver in SOLVERS.items():
            item = QListWidgetItem(solver.title, self.solvers)
            item.setCheckState(
                Qt.CheckState.Checked if name == DEFAULT_SOLVER else Qt.CheckState.Unchecked
            )
            pages.addWidget(self._parameters[name])
        self.solvers.setFixedHeight(self.solvers.sizeHintForRow(0) * len(SOLVERS) + 6)
        self.solvers.setCurrentRow(0)
        self.solvers.currentRowChanged.connect(pages.setCurrentIndex)
        self.seed, self.seeds = widgets.spin_box("", 0, 999_999, 0), widgets.spin_box("", 1, 100, 1)
        self.threads = widgets.spin_box("", 1, MAX_THREADS, available_cores())
        form = widgets.FormLayout()
        form.add(tr("First seed"), self.seed)
        form.add(tr("Seeds to race"), self.seeds)
        form.add(tr("Threads"), self.threads)
        caption = widgets.named(self.solvers, tr("Solvers to race"))
        more = widgets.holding(widgets.column(caption, self.solvers, pages, form))
        more.hide()
        self.advanced.toggled.connect(more.setVisible)
        title = widgets.label(tr("For the next search"), "strong")
        fixed = widgets.row(
            widgets.named(self.fixed_months, tr("Months kept fixed")), None, self.fixed_months
        )
        basics = title, self.keep_jobs, self.is_robust, varying, self.from_shown, self.afresh, fixed
        layout = widgets.column(*basics, self.advanced, more, None, margin=10)
        self.setWidget(widgets.holding(layout, "card"))
        needed = max(part.minimumSizeHint().width() for part in (self.widget(), more) if part)
        self.setFixedWidth(max(needed + 22 + self.verticalScrollBar().sizeHint().width(), 290))

    def _show_what_applies(self) -> None:
        project = self._document.project
        self.afresh.setVisible(bool(project.agreed))
        self.keep_jobs.setVisible(project.may_book_ahead)

    def requests(self, objective: Objective, seconds: float, start: Plan | None) -> list[Request]:
        """One for each chosen solver and seed. Raises InputError if no solver is chosen."""
        ticks = {name: self.solvers.item(row).checkState() for row, name in enumerate(SOLVERS)}
        chosen = [name for name in SOLVERS if ticks[name] == Qt.CheckState.Checked]
        if not chosen:
            raise InputError(
                tr("No solver is ticked. Tick one under Runs, Advanced.", code="missing_value")
            )
        robust = [n for n in chosen if self.is_robust.isChecked() and SOLVERS[n].can_be_robust]
        keeps_jobs = self.keep_jobs.isChecked() and self._document.project.may_book_ahead
        return [
            Request(
                name,
                objective,
                seconds,
                self.seed.value() + turn,
                self.threads.value(),
                self.robust.value() if name in robust else 0.0,
                start,
                self.fixed_months.value(),
                {key: box.value() for key, box in self._parameters[name].boxes.items()},
                drift=self.drift.value() if name in robust else 0.0,
                afresh=self.afresh.isChecked(),
                keep_jobs=keeps_jobs,
            )
            for name in chosen
            for turn in range(self.seeds.value() if SOLVERS[name].searches else 1)
        ]
