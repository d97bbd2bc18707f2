"""What an import passed over or assumed."""

from collections.abc import Iterable
from typing import NamedTuple

from railplanner.files.tables.sources.sheet import Sheet
from railplanner.text import tr, trn

MOST_SINGLE_NOTES = 3
IS_HIDDEN = tr("it is hidden")


class Note(NamedTuple):
    text: str
    sheet: Sheet | None = None
    skips: bool = False  # the whole sheet, for the reason that the text gives

    def told(self, others: int = 0) -> str:
        if self.sheet is None:
            return self.text
        place = self.sheet.place
        if others:
            place = trn(
                "{place} and {count} more sheet",
                "{place} and {count} more sheets",
                others,
                place=place,
            )
        if others and self.skips:
            return tr("{places} were skipped: {reason}", places=place, reason=self.text)
        return was_skipped(place, self.text) if self.skips else f"{place}: {self.text}"


def unused(sheet: Sheet, otherwise: str) -> Note:
    return Note(IS_HIDDEN if sheet.is_hidden else sheet.fault or otherwise, sheet, skips=True)


def was_skipped(place: str, reason: str) -> str:
    return tr("{place} was skipped: {reason}", place=place, reason=reason)


def lines_of(notes: Iterable[Note]) -> list[str]:
    """A note that many sheets of a workbook have in common is told once."""
    alike: dict[str | int, list[Note]] = {}
    for number, note in enumerate(notes):
        is_shared = note.sheet and note.sheet.is_in_workbook
        alike.setdefault(note.text if is_shared else number, []).append(note)
    lines: list[str] = []
    for same in alike.values():
        is_common = len(same) > MOST_SINGLE_NOTES
        lines += [same[0].told(len(same) - 1)] if is_common else map(Note.told, same)
    return lines
