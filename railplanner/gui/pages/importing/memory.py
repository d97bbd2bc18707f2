"""Remembers how a planner's sheets were mapped, for next month's file."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import msgspec
from PySide6.QtCore import QSettings

from railplanner.files.lookup import is_file
from railplanner.files.tables.mapping.saved import SheetMapping
from railplanner.files.tables.structure.bound_sheet import IMPORTED
from railplanner.files.tables.structure.layout import key_of

_KEY = "import/sheets"
_BY_HEADER = "import/mappings"  # an older form, with one column for each table and header
_MOST = 200


def recall() -> list[SheetMapping]:
    """The latest first. Settings that cannot be read are as good as none."""
    try:
        found = msgspec.json.decode(str(QSettings().value(_KEY, "[]")), type=list[SheetMapping])
        found += _by_header()
    except (ValueError, AttributeError, msgspec.MsgspecError):
        return []
    return [each for each in found if each.table in ("", *IMPORTED)]


def _by_header() -> Iterator[SheetMapping]:
    stored = json.loads(str(QSettings().value(_BY_HEADER, "{}")))
    for sheet, table in stored.get("tables", {}).items():
        columns = tuple(stored.get("columns", {}).get(table, {}).items())
        yield from (SheetMapping(sheet, table, columns, header_rows) for header_rows in (1, 2))


def remember(mappings: Iterable[SheetMapping]) -> None:
    new = list(mappings)
    names = {key_of(each.sheet) for each in new}
    old = (each for each in recall() if key_of(each.sheet) not in names)
    QSettings().setValue(_KEY, msgspec.json.encode([*new, *old][:_MOST]).decode())


def mapping_file(fleet: str) -> Path | None:
    """The saved mapping that was last used for the fleet of that name, if it is still there."""
    stored = str(QSettings().value(_file_key(fleet), ""))
    return Path(stored) if stored and is_file(Path(stored)) else None


def remember_file(fleet: str, path: Path) -> None:
    QSettings().setValue(_file_key(fleet), str(path))


def _file_key(fleet: str) -> str:
    return f"import/files/{fleet.encode(errors='replace').hex()}-"  # a name may hold a slash
