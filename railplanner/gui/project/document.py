"""The open project, its file and its undo history."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railplanner.model import Month, Project, Run
from railplanner.text import tr


class _Edit(QUndoCommand):
    """Projects are immutable and share their rows, so an edit just keeps both versions, each with
    the variant that was in view."""

    def __init__(self, document: "Document", text: str, whole: Project, variant: str | None):
        super().__init__(text)
        self._document = document
        self._before, self._after = (document.whole, document.variant), (whole, variant)

    def redo(self) -> None:
        self._document.become(*self._after)

    def undo(self) -> None:
        self._document.become(*self._before)


class Document(QObject):
    """`whole` is what is saved. The pages show and edit `project`: the main case, or the variant
    that is in view."""

    changed = Signal()
    replaced = Signal()  # another project was opened, or this one closed
    switched = Signal()  # another of its cases has come into view
    filed = Signal()  # its path or its being modified has changed

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.whole = Project(Month(2000, 1), 1)
        self.variant: str | None = None
        self.is_open = False
        self.path: Path | None = None
        self.stamp: str | None = None
        self._earlier: tuple[str, Month] | None = None  # the title and start before a re-plan
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self.history.cleanChanged.connect(self.filed)

    @property
    def project(self) -> Project:
        return self.whole.variant(self.variant)

    @property
    def is_modified(self) -> bool:
        return self.is_open and not self.history.isClean()

    @property
    def title(self) -> str:
        if self.path:
            return self.path.stem
        if not self._earlier:
            return self.whole.name or tr("Untitled")
        title, start = self._earlier
        if self.whole.start == start or title.endswith(str(start)):
            return title.replace(str(start), str(self.whole.start))
        return tr("{title} from {month}", title=title, month=self.whole.start)

    def open(
        self,
        project: Project | None,
        path: Path | None = None,
        stamp: str | None = None,
        modified: bool = False,
    ) -> None:
        self.is_open = project is not None
        self.whole, self.variant = project or Project(Month(2000, 1), 1), None
        self.path, self.stamp, self._earlier = path, stamp, None
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()
        self.filed.emit()

    def mark_saved(self, path: Path, stamp: str) -> None:
        self.path, self.stamp = path, stamp
        self.history.setClean()
        self.filed.emit()

    def detach(self) -> None:
        """Before a re-plan: the next save asks for a new file, and leaves the old one as it is."""
        self._earlier = self.title, self.whole.start
        self.path = self.stamp = None
        self.history.resetClean()
        self.filed.emit()

    def edit(self, text: str, project: Project) -> None:
        """Change the case that is in view."""
        self.edit_whole(text, self.whole.with_variant(self.variant, project), self.variant)

    def edit_whole(self, text: str, whole: Project, variant: str | None) -> None:
        if whole != self.whole:
            self.history.push(_Edit(self, text, whole, variant))

    def switch(self, variant: str | None) -> None:
        self.become(self.whole, variant)

    def become(self, whole: Project, variant: str | None) -> None:
        before, self.whole, self.variant = self.variant, whole, variant
        if variant != before:
            self.switched.emit()
        self.changed.emit()

    def run_named(self, name: str | None) -> Run | None:
        return next((run for run in self.project.runs if run.name == name), None)

    def add_runs(self, text: str, runs: Sequence[Run], variant: str | None) -> list[str]:
        """To the case that they were made for or, if that has gone, to the one in view. Returns
        the names that they got."""
        variant = variant if variant in self.whole.cases else self.variant
        case = reduce(Project.with_run, runs, self.whole.variant(variant))
        self.edit_whole(text, self.whole.with_variant(variant, case), self.variant)
        return [run.name for run in case.runs[len(case.runs) - len(runs) :]]

    def replace_run(self, text: str, old: Run, new: Run, project: Project | None = None) -> None:
        project = project or self.project
        self.edit(
            text, replace(project, runs=tuple(new if run is old else run for run in project.runs))
        )
