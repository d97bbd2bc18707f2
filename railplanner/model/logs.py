"""Adding rows to the logs. A row replaces the one with the same vehicle, date and level."""

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any, TypeVar

from railplanner.model.rows import MeterReading, Service

Row = TypeVar("Row", MeterReading, Service)


def merged(log: tuple[Row, ...], rows: Iterable[Row]) -> tuple[Row, ...]:
    """The same tuple if nothing is new. Within `rows`, those of one key fill each other's blanks,
    as when the km and the hours come in separate files."""
    given: dict[Any, Row] = {}
    for row in rows:
        given[row.key] = _filled(row, given[row.key]) if row.key in given else row
    found = tuple(({row.key: row for row in log} | given).values()) if given else log
    return log if found == log else found


def _filled(row: Row, earlier: Row) -> Row:
    blanks = (each.name for each in fields(row) if getattr(row, each.name) is None)
    return replace(row, **{name: getattr(earlier, name) for name in blanks})
