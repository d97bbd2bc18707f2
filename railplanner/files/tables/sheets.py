"""Reads files into sheets of raw cells, without yet asking what the cells mean."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from railplanner.files.atomic import read_bytes
from railplanner.files.tables.decoding import decode_all
from railplanner.files.tables.sheet import MAX_CELLS, MAX_COLUMNS, MAX_FILE_BYTES, Sheet, too_large
from railplanner.files.tables.workbooks import is_workbook, read_workbook
from railplanner.model import InputError

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_LAST_LINE = "\uffff"  # no text holds this


def table_files(folder: Path) -> list[Path]:
    """Without the hidden files that spreadsheets leave beside an open one."""
    files = (file for file in folder.iterdir() if not file.name.startswith((".", "~$")))
    return sorted(
        file for file in files if file.suffix.lower() in TEXT_SUFFIXES + WORKBOOK_SUFFIXES
    )


def read_sheets(paths: Iterable[Path], encoding: str | None = None) -> list[Sheet]:
    """Every sheet of these files; a text file is one sheet, named after it."""
    sheets: list[Sheet] = []
    texts: dict[str, bytes] = {}
    for path in paths:
        data = read_bytes(path, MAX_FILE_BYTES)
        if is_workbook(data):
            sheets += read_workbook(path.name, data)
        elif path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
            raise InputError(f"{path.name}: is damaged, or is not a workbook")
        else:
            texts[path.name] = data
    for name, text in decode_all(texts, encoding).items():
        sheets.append(split_text(text, Path(name).stem, name))
    return sheets


def split_text(text: str, name: str, place: str, delimiter: str | None = None) -> Sheet:
    text = re.sub(r"\r\r\n|\r\n?", "\n", text.lstrip("\ufeff")).removesuffix("\x1a")
    if stated := re.match(r'"?sep=([^\n"])"?[,;\t]*\n', text, re.IGNORECASE):
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    delimiter = delimiter or _delimiter(text)
    if text.count(delimiter) + text.count("\n") > MAX_CELLS:
        raise too_large(place)
    rows = _rows(text.removesuffix("\n"), delimiter, place)
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise too_large(place)
    return Sheet(name, place, rows, delimiter=delimiter)


def _rows(text: str, delimiter: str, place: str) -> list[list[Any]]:
    """A quotation mark that is never closed would swallow every row after it."""
    rows: list[list[Any]] = []
    lines = io.StringIO(f"{text}\n{_LAST_LINE}")
    with contextlib.suppress(csv.Error):  # a cell of over 128 kB
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            rows.append(row)
        if rows.pop() == [_LAST_LINE]:
            return rows
    message = "a cell does not end; look for a quotation mark that is not closed"
    raise InputError(f"{place}, row {len(rows) + 1}: {message}")


def _delimiter(text: str) -> str:
    """The one that gives the most lines the same number of cells.

    Where two do equally well, the commas are decimal ones: a tab or a semicolon is there for a
    reason.
    """
    sample = "\n".join(islice(filter(str.strip, text[:200_000].split("\n")), 200))

    def regular_lines(delimiter: str) -> int:
        try:
            rows = list(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return sum(widths.values()) + max(widths.values(), default=0)

    best = max("\t;,", key=regular_lines)
    return best if regular_lines(best) else "|" if regular_lines("|") else ","
