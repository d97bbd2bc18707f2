"""A project's name, horizon and prices: from its one-row table, or from arguments."""

from typing import Any

from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.layout import Layout, find_layout
from railplanner.files.tables.structure.notes import MOST_SINGLE_NOTES, Note, was_skipped
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source
from railplanner.model import Month
from railplanner.model.columns import OPTIONAL_SETTINGS, Column, Kind
from railplanner.model.dates import start_month
from railplanner.text import tr

SETTINGS_TABLE = "project"
SETTINGS = (
    Column("name", "name", Kind.NAME, blank=""),
    Column("start", "start", Kind.MONTH),
    Column("months", "months", Kind.COUNT),
    Column("currency", "currency", Kind.NAME),
    Column("reassignment_cost", "reassignment_cost", Kind.MONEY, blank=0.0),
    *OPTIONAL_SETTINGS,
)


def read_settings(sheet: Sheet, options: ReadOptions, notes: list[str]) -> dict[str, Any]:
    """The horizon, prices and rules, from the one-row table that an export writes; else nothing.
    What it skips is added to `notes`."""
    layout = find_layout(sheet, SETTINGS)
    named = set(layout.columns.values())
    if not ({"start", "months"} <= named or named & {column.name for column in OPTIONAL_SETTINGS}):
        notes.append(
            was_skipped(
                sheet.place, tr("it gives no {start} and {months}", start="start", months="months")
            )
        )
        return {}
    # The price may carry the currency that the same row names.
    first = _first_row(Reader(options), sheet, layout)
    reader = Reader(options, first.get("currency") or "")
    settings = _first_row(reader, sheet, layout)
    reader.raise_problems()
    notes += reader.remarks
    return settings


def _first_row(reader: Reader, sheet: Sheet, layout: Layout) -> dict[str, Any]:
    (values,) = reader.read([Source(sheet, layout, SETTINGS)])
    for row in range(1, len(values.rows))[:MOST_SINGLE_NOTES]:
        reader.skipped.append(Note(was_skipped(values.place(row), tr("only one row counts"))))
    return {
        name: cells[0] for name, cells in values.columns.items() if cells and cells[0] is not None
    }


def given_settings(start: Month | str | None, months: int | None, **others: Any) -> dict[str, Any]:
    """Those that are not None, as fields of a project."""
    given = {"start": start and start_month(start), "months": months, **others}
    return {name: value for name, value in given.items() if value not in (None, "")}
