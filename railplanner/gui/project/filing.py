"""Opening, saving and closing projects, without losing anyone's work."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QLocale, QObject, QSettings, QTime, Signal
from PySide6.QtWidgets import QWidget

from railplanner.files import rail
from railplanner.files.atomic import ChangedOnDiskError, stamp_on_disk
from railplanner.files.lookup import exists
from railplanner.gui.project.document import Document
from railplanner.gui.project.recovery import Autosave
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.dialogs import CANCEL
from railplanner.model import InputError, Project
from railplanner.text import sentences, tr, trc

_MOST_RECENT = 8
_KIND = tr("RailPlanner project")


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
        if path and exists(path):  # a save replaces the file, which ends the old watch
            self._watcher.addPath(str(path))
        self.differs_on_disk.emit(
            bool(path and stamp_on_disk(path) not in (None, self._document.stamp))
        )

    def may_leave(self) -> bool:
        """Whether the open project may be put away, asking if it has unsaved changes."""
        self._settle()
        if not self._document.is_modified:
            return True
        text = tr("Save the changes to “{title}”?", title=self._document.title)
        answers = {
            "save": tr("Save"),
            "discard": trc("unsaved changes", "Discard"),
            "cancel": CANCEL,
        }
        answer = dialogs.ask(self._window, tr("Unsaved changes"), text, answers)
        return self.save() if answer == "save" else answer == "discard"

    def start(self, project: Project | None, modified: bool = False) -> bool:
        """Show a project that has no file yet, or none."""
        if may_leave := self.may_leave():
            self._document.open(project, modified=modified)
        return may_leave

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.choose_file(self._window, tr("Open a project"), f"{_KIND} (*.rail)")
        if path is None:
            return
        with dialogs.reporting(self._window, tr("The project cannot be opened")):
            with dialogs.waiting():
                project, stamp = rail.load_stamped(path)
            if self.may_leave():
                if stamp_on_disk(path) != stamp:  # the answer was to save, and into this file
                    project, stamp = rail.load_stamped(path)
                _remember(path.resolve())
                self._document.open(project, path.resolve(), stamp)

    def save(self) -> bool:
        path = self._document.path
        return self._write(path, self._document.stamp) if path else self.save_as()

    def save_as(self) -> bool:
        path = dialogs.choose_target(
            self._window, tr("Save the project"), f"{self._document.title}.rail", _KIND
        )
        return path is not None and self._write(path.resolve(), None)

    def _write(self, path: Path, expected: str | None) -> bool:
        try:
            with dialogs.waiting():
                stamp = rail.save_stamped(self._document.whole, path, expected)
        except ChangedOnDiskError as error:
            answers = {
                "save_as": tr("Save as another file…"),
                "replace": tr("Replace their version"),
                "cancel": CANCEL,
            }
            answer = dialogs.ask(self._window, tr("The file has changed"), f"{error}.", answers)
            if answer == "replace":
                return self._write(path, None)
            return answer == "save_as" and self.save_as()
        except InputError as error:
            dialogs.show_error(self._window, tr("The project was not saved"), error)
            return False
        _remember(path)
        self._document.mark_saved(path, stamp)
        return True

    def offer_recovery(self) -> None:
        for copy in self.autosave.abandoned():
            with dialogs.reporting(self._window, tr("Unsaved work cannot be recovered")):
                path, stamp = copy.origin()
                answer = self._ask_about(path, datetime.fromtimestamp(copy.file.stat().st_mtime))
                if answer == "discard":
                    copy.remove()
                elif answer == "recover" and self.may_leave():
                    self._document.open(rail.load(copy.file), path, stamp, modified=True)
                    if self.autosave.save_now():
                        copy.remove()
                    return

    def _ask_about(self, path: Path | None, kept: datetime) -> str:
        time = QLocale().toString(QTime(kept.hour, kept.minute), QLocale.FormatType.ShortFormat)
        when = {"day": kept.date(), "time": time}
        if path:
            work = tr("Unsaved work on {file} was kept on {day} at {time}.", file=path.name, **when)
        else:
            work = tr("Unsaved work on a new project was kept on {day} at {time}.", **when)
        text = sentences(tr("RailPlanner did not close properly."), work)
        answers = {"recover": tr("Recover"), "discard": tr("Discard"), "later": tr("Decide later")}
        return dialogs.ask(self._window, tr("Recover unsaved work?"), text, answers)
