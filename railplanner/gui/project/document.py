"""The open project, its file and its undo history."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railplanner.model import Month, Project, Run


class _Edit(QUndoCommand):
    """Projects are immutable and share their rows, so an edit just keeps both versions."""

    def __init__(self, document: "Document", text: str, project: Project) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, project

    def redo(self) -> None:
        self._document.become(self._after)

    def undo(self) -> None:
        self._document.become(self._before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()  # another project was opened, or this one closed
    filed = Signal()  # its path or its being modified has changed

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.project = Project(Month(2000, 1), 1)
        self.is_open = False
        self.path: Path | None = None
        self.stamp: str | None = None
        self._earlier: tuple[str, Month] | None = None  # the title and start before a re-plan
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self.history.cleanChanged.connect(self.filed)

    @property
    def is_modified(self) -> bool:
        return self.is_open and not self.history.isClean()

    @property
    def title(self) -> str:
        if self.path:
            return self.path.stem
        if not self._earlier:
            return self.project.name or "Untitled"
        title, start = self._earlier
        if self.project.start == start:
            return title
        return f"{title.removesuffix(f' from {start}')} from {self.project.start}"

    def open(
        self,
        project: Project | None,
        path: Path | None = None,
        stamp: str | None = None,
        modified: bool = False,
    ) -> None:
        self.is_open = project is not None
        self.project = project or Project(Month(2000, 1), 1)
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
        self._earlier = self.title, self.project.start
        self.path = self.stamp = None
        self.history.resetClean()
        self.filed.emit()

    def edit(self, text: str, project: Project) -> None:
        if project != self.project:
            self.history.push(_Edit(self, text, project))

    def become(self, project: Project) -> None:
        self.project = project
        self.changed.emit()

    def run_named(self, name: str | None) -> Run | None:
        return next((run for run in self.project.runs if run.name == name), None)

    def add_run(self, run: Run) -> str:
        """Returns the name that it got."""
        self.edit("add run", self.project.with_run(run))
        return self.project.runs[-1].name

    def replace_run(self, text: str, old: Run, new: Run, project: Project | None = None) -> None:
        project = project or self.project
        self.edit(
            text, replace(project, runs=tuple(new if run is old else run for run in project.runs))
        )
