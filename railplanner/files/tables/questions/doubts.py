"""Checks what was read against itself, for figures that are possible but hard to believe."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import Any

from railplanner.files.tables.options import KEEP, SKIP, Question, key_for
from railplanner.files.tables.questions.statuses import BLANK
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Values
from railplanner.model import TimeLimit
from railplanner.model.columns import JOBS, MONEY_KINDS, POLICIES
from railplanner.model.rows import grouped_by
from railplanner.text import tr, trc

_THOUSAND = 1_000
_FAR = 300  # times its neighbours, from which a price is nearer to 1,000 times than to 100
IT_IS_RIGHT = KEEP, tr("It is right")


def settle_doubts(table: Values, findings: Findings) -> None:
    kind = table.source.table
    _struck_cells(table, findings)
    if kind in (POLICIES.name, JOBS.name):
        _prices(table, findings)
    if kind == POLICIES.name and findings.options.asks:  # elsewhere the project's checks warn
        _limits(table, findings)
    if kind == JOBS.name:
        _unlabelled_total(table, findings)


def _struck_cells(table: Values, findings: Findings) -> None:
    struck = table.source.sheet.struck
    cells = [
        (row, name)
        for row, number in enumerate(table.row_numbers if struck else ())
        for name, index in table.indices.items()
        if (number - 1, index) in struck and number - 1 not in table.struck_rows
        if table.is_stated[name][row]
    ]
    if cells:
        text = tr("{place}: is struck out", code="struck_out", place=table.place(*cells[0]))
        answers = (BLANK, tr("Leave it blank")), (KEEP, tr("Read it"))
        if findings.ask(Question("struck", text, answers, "", "struck", len(cells)), KEEP) == BLANK:
            for row, name in cells:
                table.blank(row, name)


def _neighbours(table: Values, cells: list[Any]) -> Iterator[tuple[int, float, float]]:
    """For each price: the least and the most that the others would lead one to expect."""
    priced = [row for row, cell in enumerate(cells) if cell]
    if "level" not in table.columns:
        usual = median(cells[row] for row in priced) if priced[2:] else None
        yield from ((row, usual, usual) for row in priced if usual)
        return
    policies = table.columns.get("policy", [None] * len(cells))
    alike = grouped_by(priced, table.columns["level"].__getitem__)
    for rows in grouped_by(priced, policies.__getitem__).values():
        for place, row in enumerate(rows):
            same = [cells[other] for other in alike[table.columns["level"][row]]]
            beside = [cells[other] for other in rows[max(place - 1, 0) : place + 2] if other != row]
            if same[2:]:
                yield row, median(same), median(same)
            elif rows[2:]:  # each level may well cost ten times the one before
                yield (
                    row,
                    min(beside) / (1 + 9 * (place == 0)),
                    max(beside) * (1 + 9 * (row == rows[-1])),
                )


def _prices(table: Values, findings: Findings) -> None:
    for column in (column for column in table.given if column.kind in MONEY_KINDS):
        cells = table.columns[column.name]
        for row, least, most in list(_neighbours(table, cells)):
            if least / _FAR < cells[row] < most * _FAR:
                continue
            other = cells[row] / _THOUSAND if cells[row] > most else cells[row] * _THOUSAND
            text = tr(
                "{place}: {price} is far from the prices beside it, such as {usual}",
                code="doubtful_price",
                place=table.place(row, column.name),
                price=cells[row],
                usual=median([least, most]) if least == most else _nearest(cells, row),
            )
            answers = IT_IS_RIGHT, ("scale", tr("It is {amount}", amount=other))
            keys = (table.columns[n][row] for n in ("job", "policy", "level") if n in table.columns)
            key = key_for("price", *keys)
            if findings.ask(Question(key, text, answers, "", "price"), KEEP) == "scale":
                cells[row] = other


def _nearest(cells: list[Any], row: int) -> float:
    others = (n for n, cell in enumerate(cells) if cell and n != row)
    return float(cells[min(others, key=lambda n: abs(n - row))])


def _limits(table: Values, findings: Findings) -> None:
    count = len(table.rows)
    tasks, levels = table.columns.get("separate", [False] * count), table.columns.get("level")
    nested = (row for row in range(count if levels else 0) if not tasks[row])
    for policy, rows in grouped_by(
        nested, table.columns.get("policy", [""] * count).__getitem__
    ).items():
        steps = [
            (name, later, _size(cells[later]) < _size(cells[earlier]))
            for name in ("time_limit", "km_limit")
            if (cells := table.columns.get(name))
            for own in [[row for row in rows if cells[row]]]
            for earlier, later in pairwise(own)
        ]
        if not (falling := [(name, row) for name, row, falls in steps if falls]):
            continue
        text = tr(
            "{place}: {level} comes after a lighter level, but has a shorter limit",
            code="not_rising",
            place=table.place(falling[0][1], falling[0][0]),
            level=table.columns["level"][falling[0][1]],
        )
        is_reversed = len(falling) == len(steps)
        turn = [("reverse", tr("The heaviest level comes first"))] if is_reversed else []
        guess = "reverse" if is_reversed else ""
        question = Question(key_for("limits", policy), text, (*turn, IT_IS_RIGHT), guess, "limits")
        if findings.ask(question) == "reverse":
            table.exchange(dict(zip(rows, reversed(rows), strict=True)))


def _size(limit: TimeLimit | float) -> float:
    return limit.fewest_days if isinstance(limit, TimeLimit) else limit


def _unlabelled_total(table: Values, findings: Findings) -> None:
    """In a language whose word for it is not known. Jobs mostly have a number in their names."""
    *others, last = table.columns.get("km_per_day") or [None]
    *numbered, name = table.columns.get("job") or [""]
    is_apart = name and not re.search(r"\d", name) and len(others) > 1 and all(numbered)
    if is_apart and last and all(others) and math.isclose(last, sum(others)):
        text = tr(
            "{place}: '{text}' holds the sum of the rows above it",
            code="doubtful_total",
            place=table.place(len(others)),
            text=name,
        )
        answers = (SKIP, tr("It is a total")), (KEEP, tr("It is a job"))
        if (
            findings.ask(Question(key_for("total", name), text, answers, SKIP, "total"), KEEP)
            == SKIP
        ):
            findings.skip_rows(table, {len(others)}, trc("why a row was skipped", "a totals row"))
