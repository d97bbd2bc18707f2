"""Opening, saving and closing projects, without losing anyone's work."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from railplanner.files import rail
from railplanner.files.atomic import ChangedOnDiskError, stamp_on_disk
from railplanner.gui.project.document import Document
from railplanner.gui.project.recovery import Autosave
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.dialogs import CANCEL
from railplanner.gui.widgets.formats import shown
from railplanner.model import InputError, Project

_MOST_RECENT = 8
_SAVE, _DISCARD, _RECOVER = "Save", "Discard", "Recover"
_KIND = "RailPlanner project"


def recent_files() -> list[Path]:
    stored = str(QSettings().value("recent", ""))
    return [Path(name) for name in stored.split("\n") if name]


def _remember(path: Path) -> None:
    paths = dict.fromkeys([path, *recent_files()])
    QSettings().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))


class Filing(QObject):
    differs_on_disk = Signal(bool)

    def __init__(self, window: QWidget, document: Document, settle: Callable[[], None]) -> None:
        """`settle` ends whatever is running, so that its result is in the document."""
        super().__init__(window)
        self._window, self._document, self._settle = window, document, settle
        self.autosave = Autosave(document)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.look_at_disk)
        document.filed.connect(self.look_at_disk)

    def look_at_disk(self) -> None:
        path = self._document.path
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if path and path.exists():  # a save replaces the file, which ends the old watch
            self._watcher.addPath(str(path))
        self.differs_on_disk.emit(
            bool(path and stamp_on_disk(path) not in (None, self._document.stamp))
        )

    def may_leave(self) -> bool:
        """Whether the open project may be put away, asking if it has unsaved changes."""
        self._settle()
        if not self._document.is_modified:
            return True
        text = f"Save the changes to “{self._document.title}”?"
        answer = dialogs.ask(self._window, "Unsaved changes", text, [_SAVE, _DISCARD, CANCEL])
        return self.save() if answer == _SAVE else answer == _DISCARD

    def start(self, project: Project | None, modified: bool = False) -> bool:
        """Show a project that has no file yet, or none."""
        if may_leave := self.may_leave():
            self._document.open(project, modified=modified)
        return may_leave

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.choose_file(self._window, "Open a project", f"{_KIND} (*.rail)")
        if path is None:
            return
        with dialogs.reporting(self._window, "The project cannot be opened"):
            with dialogs.waiting():
                project, stamp = rail.load_stamped(path)
            if self.may_leave():
                if stamp_on_disk(path) != stamp:  # the answer was to save, and into this file
                    project, stamp = rail.load_stamped(path)
                _remember(path.resolve())
                self._document.open(project, path.resolve(), stamp)

    def reload(self) -> None:
        self.open(self._document.path)

    def save(self) -> bool:
        path = self._document.path
        return self._write(path, self._document.stamp) if path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.choose_target(
            self._window, "Save the project", f"{self._document.title}.rail", _KIND
        )
        return path is not None and self._write(path.resolve(), None)

    def _write(self, path: Path, expected: str | None) -> bool:
        try:
            with dialogs.waiting():
                stamp = rail.save_stamped(self._document.whole, path, expected)
        except ChangedOnDiskError as error:
            answers = ["Save as another file…", "Replace their version", CANCEL]
            answer = dialogs.ask(self._window, "The file has changed", f"{error}.", answers)
            return (
                self.save_as()
                if answer == answers[0]
                else answer == answers[1] and self._write(path, None)
            )
        except InputError as error:
            dialogs.show_error(self._window, "The project was not saved", error)
            return False
        _remember(path)
        self._document.mark_saved(path, stamp)
        return True

    def offer_recovery(self) -> None:
        for copy in self.autosave.abandoned():
            with dialogs.reporting(self._window, "Unsaved work cannot be recovered"):
                path, stamp = copy.origin()
                saved = datetime.fromtimestamp(copy.file.stat().st_mtime)
                text = (
                    "RailPlanner did not close properly. Unsaved work on "
                    f"{path.name if path else 'a new project'} was kept on {shown(saved.date())} "
                    f"at {saved:%H:%M}."
                )
                answer = dialogs.ask(
                    self._window,
                    "Recover unsaved work?",
                    text,
                    [_RECOVER, _DISCARD, "Decide later"],
                )
                if answer == _DISCARD:
                    copy.remove()
                elif answer == _RECOVER and self.may_leave():
                    self._document.open(rail.load(copy.file), path, stamp, modified=True)
                    if self.autosave.save_now():
                        copy.remove()
                    return
