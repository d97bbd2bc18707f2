"""What stands in an import's way, and the buttons that lead to its cells."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QWidget

from railplanner.files.tables.import_project import lacks_work
from railplanner.files.tables.options import AmbiguityError, TableError
from railplanner.gui import widgets
from railplanner.model import InputError, Project
from railplanner.model.columns import JOBS, NEEDED
from railplanner.model.labels import TABLE_NAMES
from railplanner.text import sentences, tr, trn

Faults = Mapping[tuple[str, int, int], str]  # by a sheet's place, a row and a column


class Verdict(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.faults: Faults = {}
        self.status = widgets.label(wrap=True)
        self.messages = QPlainTextEdit(readOnly=True)
        self.messages.setFixedHeight(86)
        self.messages.setAccessibleName(tr("Errors, guesses and skipped rows"))
        self.next_fault = QPushButton(autoDefault=False)
        self.skip_faults = QPushButton(tr("Leave them all blank"), autoDefault=False)
        line = widgets.row(self.status, self.next_fault, self.skip_faults, grow=self.status)
        self.setLayout(widgets.column(line, self.messages))
        self._tell("", "", (), {})

    def show_error(self, error: InputError) -> None:
        if isinstance(error, AmbiguityError):
            count, others = len(error.questions), error.problems[len(error.questions) :]
            status = trn(
                "{count} question under Unknown values needs an answer.",
                "{count} questions under Unknown values need an answer.",
                count,
            )
            self._tell(status, "bad" if others else "muted", others, error.cells)
        else:
            known = error if isinstance(error, TableError) else TableError(())
            status = tr("Nothing can be imported until this is mended:")
            self._tell(status, "bad", [*error.problems, *known.skipped], known.cells)

    def show_project(self, project: Project, notes: Sequence[object]) -> None:
        self._tell(*_verdict(project), notes, {})

    def _tell(self, status: str, role: str, lines: Sequence[object], faults: Faults) -> None:
        self.faults = faults
        self.status.setText(status)
        widgets.set_role(self.status, role)
        self.messages.setPlainText("\n".join(map(str, lines)))
        self.messages.setVisible(bool(lines))
        self.next_fault.setText(
            trn("Go to the next of {count} cell", "Go to the next of {count} cells", len(faults))
        )
        for button in (self.next_fault, self.skip_faults):
            button.setVisible(bool(faults))


def _verdict(project: Project) -> tuple[str, str]:
    """What an import without errors comes to, and the role to show it in."""
    lacking = [name for name in NEEDED if not getattr(project, name)]
    if lacks_work(project):
        lacking.append(JOBS.name)
    if lacking:
        names = ", ".join(TABLE_NAMES[name] for name in lacking)
        advice = tr("Select the sheet that holds them and choose its table, or add them later.")
        return sentences(
            tr("These will be missing from the project: {tables}.", tables=names), advice
        ), "bad"
    vehicles = trn("{count} vehicle", "{count} vehicles", len(project.vehicles))
    jobs = trn("{count} job", "{count} jobs", len(project.job_names))
    return tr(
        "Ready. The project will have {vehicles} and {jobs}.", vehicles=vehicles, jobs=jobs
    ), "good"
