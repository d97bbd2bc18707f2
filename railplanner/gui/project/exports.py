"""Asks where to export, and does it in a thread."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from railplanner.files.calendars import export_calendar
from railplanner.files.handouts import Reader, write_handout
from railplanner.files.report import report_warnings, titled, write_report
from railplanner.files.tables.export.budget import export_budget
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle
from railplanner.files.tables.export.tables import export_results, export_tables, export_template
from railplanner.gui.project.background import Background
from railplanner.gui.project.commands import Command, Commands, Form
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.formats import local_csv
from railplanner.model import Month
from railplanner.model.columns import TABLES
from railplanner.simulation import Outcome, run_of_plan, simulate
from railplanner.text import tr, trc


class Exports(QObject):
    reported = Signal(str)

    def __init__(self, window: QWidget, results: Results, commands: Commands) -> None:
        super().__init__(window)
        self._window, self._results, self._document = window, results, results.document
        self.worker = Background(self)
        self.worker.succeeded.connect(self.reported.emit)
        self.worker.refused.connect(partial(dialogs.show_error, window, tr("Nothing was exported")))
        commands.register(Command.EXPORT_PLAN, self.plan)
        commands.register(Command.EXPORT_TABLES, self.inputs)
        commands.register(Command.EXPORT_TEMPLATE, self.template)
        commands.register(Command.EXPORT_CALENDAR, self.calendar)
        commands.register(Command.EXPORT_BUDGET, self.budget)
        commands.register(Command.EXPORT_REPORT, self.report)
        commands.register(Command.HAND_OUT, self.handout)

    def plan(self, form: Form) -> None:
        if outcome := self._outcome():
            names, write = ("schedule", "visits", "summary"), partial(export_results, outcome)
            self._tables(form, tr("Export the plan"), trc("file name", "plan"), names, write)

    def inputs(self, form: Form) -> None:
        write = partial(export_tables, self._document.project)
        self._tables(form, tr("Export the tables"), trc("file name", "tables"), TABLES, write)

    def template(self, form: Form) -> None:
        self._tables(
            form, tr("Export the template"), trc("file name", "template"), TABLES, export_template
        )

    def calendar(self) -> None:
        if outcome := self._outcome():
            name = self._file_name(trc("file name", "heavy visits"), ".ics")
            if path := dialogs.choose_target(
                self._window, tr("Export a calendar"), name, "iCalendar"
            ):
                self._start(path, lambda: export_calendar(outcome, path))

    def budget(self) -> None:
        if outcome := self._outcome():
            name, tested = (
                self._file_name(trc("file name", "budget"), ".xlsx"),
                self._results.tested,
            )
            title, kind = tr("Export the budget"), tr("Excel workbook")
            if path := dialogs.choose_target(self._window, title, name, kind):
                self._start(path, lambda: export_budget(outcome, path, tested))

    def handout(self, reader: Reader, workshop: str | None, month: Month | None = None) -> None:
        if not (outcome := self._outcome()):
            return
        is_management = reader is Reader.MANAGEMENT
        who = workshop or (
            trc("file name", "management") if is_management else trc("file name", "dispatcher")
        )
        name = self._file_name(f"{who} {month or outcome.project.start}", ".pdf")
        if path := dialogs.choose_target(self._window, tr("Export a hand-out"), name, "PDF"):
            project = titled(self._document.project, self._document.variant)

            def write() -> None:
                own = simulate(project, outcome.plan)
                write_handout(own, reader, path, workshop=workshop, month=month)

            self._start(path, write)

    def report(self) -> None:
        if outcome := self._outcome():
            sensitivity = self._results.tested
            project = titled(self._document.project, self._document.variant)
            run = self._results.run or run_of_plan(
                project, outcome.plan, trc("name of a run", "baseline")
            )
            name = self._file_name(trc("file name", "report"), ".pdf")
            if path := dialogs.choose_target(self._window, tr("Export a report"), name, "PDF"):
                remarks = partial(report_warnings, project, run)
                self._start(path, lambda: write_report(project, run, path, sensitivity), remarks)

    def _outcome(self) -> Outcome | None:
        self._results.worker.finish()
        evaluation = self._results.current
        if evaluation and evaluation.outcome:
            return evaluation.outcome
        if evaluation and evaluation.baseline:
            reason = tr("The run is out of date; evaluate it again first.")
        else:
            reason = tr("Mend the project's errors first.")
        dialogs.tell(self._window, tr("There is no plan to export"), reason)
        return None

    def _file_name(self, what: str, suffix: str) -> str:
        return (f"{self._document.title} {what}" if self._document.is_open else what) + suffix

    def _tables(
        self,
        form: Form,
        title: str,
        what: str,
        names: Iterable[str],
        write: Callable[[Path, CsvStyle], None],
    ) -> None:
        window = self._window
        if form is Form.WORKBOOK:
            name = self._file_name(what, ".xlsx")
            target = dialogs.choose_target(window, title, name, tr("Excel workbook"))
        else:
            target = dialogs.choose_folder(window, title)
            if target and not dialogs.may_replace(window, [target / f"{n}.csv" for n in names]):
                return
        if target:
            style = local_csv() if form is Form.LOCAL_CSV else STANDARD
            self._start(target, lambda: write(target, style))

    def _start(
        self, target: Path, write: Callable[[], None], remarks: Callable[[], list[str]] = list
    ) -> None:
        def work() -> str:
            write()
            return ". ".join([tr("Exported to {path}", path=target), *remarks()])

        self.worker.finish()
        self.reported.emit(tr("Exporting to {path}…", path=target))
        self.worker.start(work)
