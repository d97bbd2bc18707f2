"""Autosave, and what a crash leaves of it."""

import logging
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from railplanner.files import rail
from railplanner.files.atomic import write_folder
from railplanner.gui.project.background import Background
from railplanner.gui.project.document import Document
from railplanner.model import InputError, Project
from railplanner.text import sentences, tr

AUTOSAVE_SECONDS = 10


def data_folder() -> Path:
    return Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    )


@dataclass(frozen=True)
class Copy:
    """One window's unsaved work. Its lock is held for as long as that window lives."""

    file: Path

    @property
    def _note(self) -> Path:
        return self.file.with_suffix(".origin")

    def lock(self) -> QLockFile | None:
        lock = QLockFile(str(self.file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only when its process is gone
        # A power cut leaves an empty lock, which names no process. Qt removes none that is held.
        is_free = lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))
        return lock if is_free else None

    def write(self, document: Document, content: bytes) -> None:
        origin = f"{document.stamp}\n{document.path}" if document.path else ""
        files = {
            self._note.name: origin.encode(errors="surrogateescape"),
            self.file.name: content,
        }
        write_folder(self.file.parent, files)

    def origin(self) -> tuple[Path | None, str | None]:
        """The file that the work belongs to, and that file's stamp at the time."""
        text = self._note.read_text("utf-8", "surrogateescape") if self._note.exists() else ""
        stamp, _, path = text.partition("\n")
        return (Path(path), stamp) if path else (None, None)

    def remove(self) -> None:
        self.file.unlink(missing_ok=True)
        self._note.unlink(missing_ok=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._folder = data_folder() / "recovery"
        self._copy = Copy(self._folder / f"{uuid.uuid4().hex}.rail")
        self._lock: QLockFile | None = None
        self.timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self.timer.timeout.connect(self._begin)
        self._encoding = Background(self)
        self._encoding.succeeded.connect(self._finish)
        document.changed.connect(self._schedule)
        document.filed.connect(self._discard_if_saved)

    def _schedule(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def _discard_if_saved(self) -> None:
        if self._lock and not self._document.is_modified:
            self._copy.remove()
            self._lock.unlock()
            self._lock = None

    def _begin(self) -> None:
        """Encoding a large project would hold the window up."""
        if not self._document.is_modified:
            return
        if self._encoding.is_busy:
            self._schedule()
        else:
            whole = self._document.whole
            self._encoding.start(lambda: (whole, rail.encode(whole)))

    def _finish(self, encoded: tuple[Project, bytes]) -> None:
        if encoded[0] is self._document.whole:  # or else the timer is running again
            self.save_now(encoded[1])

    def save_now(self, content: bytes | None = None) -> bool:
        if not self._document.is_modified:
            return True
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or self._copy.lock()
            self._copy.write(self._document, content or rail.encode(self._document.whole))
        except (InputError, OSError) as error:
            logging.getLogger(__name__).warning("Autosave failed: %s", error)
            self.failed.emit(sentences(tr("Autosave failed, so save your work soon."), str(error)))
            return False
        return True

    def abandoned(self) -> Iterator[Copy]:
        """The copies of windows that are no longer running, newest first."""
        files = sorted(self._folder.glob("*.rail"), key=lambda file: -file.stat().st_mtime)
        for copy in map(Copy, files):
            if copy != self._copy and (lock := copy.lock()):
                try:
                    yield copy
                finally:
                    lock.unlock()
