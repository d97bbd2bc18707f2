"""Every question and message that interrupts the user."""

import html
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar, cast

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QDialog,
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from railplanner.files.lookup import exists
from railplanner.files.tables.sources.any_format import TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from railplanner.gui.widgets import button, literal
from railplanner.model import InputError
from railplanner.text import tr, trn

T = TypeVar("T")

CANCEL = tr("Cancel")
_ALL_FILES = ";;" + tr("All files") + " (*)"
TABLE_FILES = tr("Tables") + f" (*{' *'.join(TEXT_SUFFIXES + WORKBOOK_SUFFIXES)})" + _ALL_FILES
MAPPING_FILES = tr("Mappings") + " (*.json)" + _ALL_FILES
_LINES_SHOWN = 8


class Dialog(QDialog):
    """It is deleted once it is closed. `ok` and `cancel` are for its layout."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.ok, self.cancel = button(verb, self.accept, "primary"), button(CANCEL, self.reject)

    def widen_to(self, width: int) -> None:
        """A minimum width would also hold where its column of fields needs more."""
        column = cast(QBoxLayout, self.layout())
        column.addStrut(width - 2 * column.contentsMargins().left())


def ask(
    parent: QWidget | None,
    title: str,
    text: str,
    answers: Mapping[T, str],
    details: str = "",
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
) -> T:
    """The key of the chosen answer. The first is the default, and Escape gives the last."""
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    role = QMessageBox.ButtonRole.ActionRole
    buttons = [box.addButton(literal(answer), role) for answer in answers.values()]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = box.clickedButton()
    box.deleteLater()
    return list(answers)[buttons.index(chosen) if chosen in buttons else -1]


def confirm(parent: QWidget, title: str, text: str, verb: str) -> bool:
    return ask(parent, title, text, {True: verb, False: CANCEL})


def tell(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    ask(parent, title, text, {None: tr("OK")}, details, QMessageBox.Icon.Warning)


def inform(parent: QWidget, title: str, text: str) -> None:
    ask(parent, title, text, {None: tr("OK")}, "", QMessageBox.Icon.Information)


def ask_text(parent: QWidget, title: str, prompt: str, text: str) -> str | None:
    # The prompt may hold a user's name for something, which Qt would read as markup.
    plain = f"<span>{html.escape(prompt)}</span>"  # not translated
    answer, accepted = QInputDialog.getText(parent, title, plain, text=text)
    return answer.strip() if accepted else None


def abridged(lines: Sequence[object], most: int = _LINES_SHOWN) -> str:
    more = len(lines) - most
    rest = [trn("and {count} more", "and {count} more", more)] if more > 0 else []
    return "\n".join([*map(str, lines[:most]), *rest])


def show_error(parent: QWidget | None, title: str, error: InputError) -> None:
    details = str(error) if str(error).count("\n") >= min(len(error.problems), _LINES_SHOWN) else ""
    tell(parent, title, abridged(error.problems), details)


@contextmanager
def reporting(parent: QWidget, title: str) -> Iterator[None]:
    """Show bad input as a message under this title, and go on."""
    try:
        yield
    except InputError as error:
        show_error(parent, title, error)


@contextmanager
def waiting() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _mend_labels() -> None:
    """Qt's own Polish lacks these two."""
    if isinstance(dialog := QApplication.activeModalWidget(), QFileDialog):
        dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
        dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))


def _folder() -> Path:
    """For the file dialog that is about to open."""
    QTimer.singleShot(0, _mend_labels)
    return Path(str(QSettings().value("folder", str(Path.home()))))


def _remembered(name: str) -> Path | None:
    if name:
        QSettings().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def choose_files(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), kinds)
    return [path for name in names if (path := _remembered(name))]


def choose_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, str(_folder()), kinds)[0])


def choose_folder(parent: QWidget, title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, str(_folder())))


def choose_target(parent: QWidget, title: str, name: str, kind: str) -> Path | None:
    """Where to save. `name` is a suggestion, whose suffix the answer will have."""
    safe = "".join("-" if letter in '\\/:*?"<>|' else letter for letter in name)
    suffix = Path(safe).suffix
    path = _remembered(
        QFileDialog.getSaveFileName(parent, title, str(_folder() / safe), f"{kind} (*{suffix})")[0]
    )
    if path is None or path.suffix.lower() == suffix:
        return path
    path = path.with_name(path.name + suffix)  # which the file dialog has not asked about
    return path if may_replace(parent, [path]) else None


def may_replace(parent: QWidget, paths: Sequence[Path]) -> bool:
    names = [path.name for path in paths if exists(path)]
    text = tr("These files exist already:\n\n{names}", names=abridged(names))
    return not names or confirm(parent, tr("Replace files?"), text, tr("Replace"))
