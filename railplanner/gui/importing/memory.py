"""Remembers how a planner's sheets and headers were mapped, for next month's file."""

import json
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QSettings

from railplanner.files.tables.layout import headers_of, key_of
from railplanner.files.tables.merging import Part

_KEY = "import/mappings"


class Memory:
    def __init__(self) -> None:
        stored: dict[str, Any] = json.loads(str(QSettings().value(_KEY, "{}")))
        self.tables: dict[str, str] = stored.get("tables", {})  # by the key of a sheet's name
        self.columns: dict[str, dict[str, str]] = stored.get("columns", {})  # by table and header

    def learn(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self.tables[key_of(part.sheet.name)] = part.table.name
            headers = headers_of(part.sheet, part.layout.header, part.layout.header_rows)
            own = self.columns.setdefault(part.table.name, {})
            own |= {
                key_of(text): part.layout.columns.get(n, "")
                for n, text in enumerate(headers)
                if text
            }
        QSettings().setValue(_KEY, json.dumps({"tables": self.tables, "columns": self.columns}))
