"""What a row says in words: that a visit was cancelled, or that a vehicle is stopped or sold."""

import re
from collections.abc import Iterator
from typing import Any

from railplanner.files.tables.mapping import vocabulary
from railplanner.files.tables.options import KEEP, SKIP, Question, key_for
from railplanner.files.tables.parse import dates, numbers
from railplanner.files.tables.parse.cells import DATE_KINDS, TEXT_KINDS, WORD_KINDS, parse_cell
from railplanner.files.tables.sources.sheet import cell_at, letter_of, place_in, text_of
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.layout import headers_of, key_of
from railplanner.files.tables.structure.values import Values
from railplanner.model.checks import BLANKS
from railplanner.model.columns import BOOKINGS, SERVICES, VEHICLES, Column
from railplanner.model.rows import grouped_by
from railplanner.text import tr, trc

STORED, BLANK = "stored", "blank"
_SENTENCE = re.compile(r"[^\W\d_]{3}")
_LETTER = re.compile(r"[^\W\d_]")
_ERROR = re.compile(r"#|Err:")
_FIGURES = re.compile(r"\d[\d\s.,/:-]*")
_MOST_STATUSES = 12


def settle_words(table: Values, findings: Findings) -> None:
    """Before its cells are read."""
    skipped, statuses = set[int](), _status_columns(table)
    if table.source.table in (VEHICLES.name, SERVICES.name, BOOKINGS.name):
        for rows, answer in _statuses(table, statuses, findings):
            table.stored.update(rows if answer == STORED else ())
            skipped.update(rows if answer == SKIP else ())
    for index, column in _columns_to_search(table, statuses):
        skipped.update(_settle_sentences(table, index, column, findings))
    findings.skip_rows(table, skipped, trc("why a row was skipped", "for what it says in words"))


def _texts(table: Values, index: int, column: Column | None = None) -> dict[str, list[int]]:
    """The rows of each text in a column of the sheet."""
    cells = table.columns[column.name] if column else [cell_at(row, index) for row in table.rows]
    texts = {c: text_of(c) for c in set(cells) if isinstance(c, str) and _LETTER.search(c)}
    texts = {cell: text for cell, text in texts.items() if text.lower() not in BLANKS}
    return grouped_by((n for n, c in enumerate(cells) if c in texts), lambda n: texts[cells[n]])


def _place(table: Values, row: int, index: int) -> str:
    return place_in(table.source.sheet.place, table.row_numbers[row], letter_of(index))


def _says(text: str, words: str) -> bool:
    return bool(re.search(rf"\b({words})", text, re.IGNORECASE))


def _meaning(text: str, table: str) -> str:
    if table == VEHICLES.name:
        signs = {SKIP: vocabulary.GONE, STORED: vocabulary.STOPPED, KEEP: vocabulary.RUNNING}
    elif table == BOOKINGS.name:
        signs = {SKIP: vocabulary.CANCELLED, KEEP: vocabulary.PLANNED}
    else:
        signs = {SKIP: f"{vocabulary.CANCELLED}|{vocabulary.PLANNED}", KEEP: vocabulary.DONE}
    return next((meaning for meaning, words in signs.items() if _says(text, words)), "")


def _status_columns(table: Values) -> list[int]:
    layout = table.source.layout
    headers = enumerate(headers_of(table.source.sheet, layout.header, layout.header_rows))
    return [
        n for n, text in headers if key_of(text) in vocabulary.STATUS and n not in layout.columns
    ]


def _statuses(
    table: Values, columns: list[int], findings: Findings
) -> Iterator[tuple[list[int], str | None]]:
    kind = table.source.table
    for index in columns:
        texts = _texts(table, index)
        meanings = {text: _meaning(text, kind) for text in texts}
        is_telling = 1 < len(texts) <= _MOST_STATUSES or not set(meanings.values()) <= {"", KEEP}
        for text, rows in texts.items() if is_telling else ():
            if meanings[text] == KEEP or (not meanings[text] and len(texts) > _MOST_STATUSES):
                continue
            fact = tr(
                "{place}: the status is '{text}'",
                code="unknown_status",
                place=_place(table, rows[0], index),
                text=text[:60],
            )
            stored = [(STORED, tr("The vehicle is stored"))] if kind == VEHICLES.name else []
            answers = ((KEEP, tr("Read these rows")), *stored, (SKIP, tr("Skip these rows")))
            guess = meanings[text] or KEEP
            question = Question(
                key_for("status", text), fact, answers, guess, "status", len(rows), can_wait=True
            )
            # "Planned" may be a kind of visit, and a vehicle's months may say that it is sold.
            is_sure = kind != VEHICLES.name and _says(text, vocabulary.CANCELLED)
            yield rows, findings.ask(question, SKIP if is_sure else KEEP)


def _columns_to_search(table: Values, statuses: list[int]) -> Iterator[tuple[int, Column | None]]:
    """Those of numbers and dates. In a list of vehicles, any other may say that one is stopped."""
    given = {table.indices[c.name]: c for c in table.given if c.name in table.indices}
    is_list = table.source.table == VEHICLES.name
    for index in range(table.source.sheet.width if table.source.table else 0):
        column = given.get(index)
        if column is None or column.refers_to == "level":
            yield from [(index, None)] if is_list and index not in statuses else ()
        elif column.kind not in TEXT_KINDS + WORD_KINDS:
            is_needed = column.required or column.needed_without
            yield from () if is_needed or table.source.table == "policies" else [(index, column)]


def _is_sentence(text: str, column: Column, currency: str) -> bool:
    """Words in place of a number or a date. A figure with a slip in it is for mending."""
    if not _SENTENCE.search(text) or numbers.readings(text) or _ERROR.match(text):
        return False
    is_date = column.kind in DATE_KINDS
    try:
        parse_cell(text, column, "dmy" if is_date else "point", "", currency)
    except ValueError:
        return not (is_date and (dates.first_day_of_period(text) or dates.readings(text)))
    return False


def _settle_sentences(
    table: Values, index: int, column: Column | None, findings: Findings
) -> Iterator[int]:
    """Yields the rows to skip."""
    is_list = table.source.table == VEHICLES.name
    for text, own in _texts(table, index, column).items():
        rows = [row for row in own if row not in table.doubtful]
        meaning = _meaning(text, VEHICLES.name) if is_list and rows else ""
        is_stopped = meaning in (STORED, SKIP)
        if not (rows and (_is_sentence(text, column, findings.currency) if column else is_stopped)):
            continue
        if not (is_stopped or findings.options.asks or findings.options.answers):
            continue  # it is refused as any other cell that cannot be read
        fact = tr(
            "{place}: says '{text}'",
            code="words_in_cell",
            place=_place(table, rows[0], index),
            text=" ".join(text[:60].split()),
        )
        stored = [(STORED, tr("The vehicle is stored"))] if is_list else []
        answers = (*stored, (BLANK, tr("Leave the words out")), (SKIP, tr("Skip these rows")))
        key = key_for("text", *_FIGURES.sub(" ", text).split())
        question = Question(
            key, fact, answers, meaning if is_stopped else "", "text", len(rows), can_wait=True
        )
        answer = findings.ask(question, KEEP)
        for row in () if answer == KEEP else rows:
            _blank(table, row, table.rows[row][index : index + 1])
        table.stored.update(rows if answer == STORED else ())
        yield from rows if answer in (SKIP, None) else ()


def _blank(table: Values, row: int, words: list[Any]) -> None:
    """They may be merged across several columns."""
    table.rows[row] = ["" if cell in words else cell for cell in table.rows[row]]
    for name, index in table.indices.items():
        if index < len(table.rows[row]) and table.rows[row][index] == "":
            table.columns[name][row] = table.source.layout.fixed.get(name, "")
