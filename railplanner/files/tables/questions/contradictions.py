"""Rows of a list whose counters cannot all be right."""

from collections.abc import Sequence
from typing import NamedTuple

from railplanner.files.tables.options import KEEP, SKIP, Question
from railplanner.files.tables.questions.statuses import BLANK
from railplanner.files.tables.structure.bound_sheet import Part
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Values
from railplanner.model import Problem
from railplanner.text import listed, tr

_OF_A_VISIT = ("level", "date", "km", "odometer", "hours", "hour_meter")


class Contradiction(NamedTuple):
    table: Values
    row: int
    column: str  # one of a visit's
    message: str


def is_contradiction(problem: Problem, column: str) -> bool:
    is_counter = column.endswith(("_km", "_odometer", "_hours", "_hour_meter"))
    return is_counter and problem.code in ("runs_backwards", "contradiction")


def without_contradictions(
    parts: Sequence[Part], found: Sequence[Contradiction], findings: Findings
) -> list[Part] | None:
    """The parts with those visits or rows left out, if that is the answer."""
    if not found:
        return None
    first = found[0]
    text = tr(
        "{place}: {fault}",
        code="contradiction",
        place=first.table.place(first.row),
        fault=first.message,
    )
    answers = (BLANK, tr("Leave out the visits that do not fit")), (SKIP, tr("Skip these rows"))
    answer = findings.ask(Question("counters", text, answers, BLANK, "counters", len(found)), KEEP)
    if answer not in (BLANK, SKIP):
        return None
    mended = []
    for part in parts:
        own = [each for each in found if each.table.source.sheet is part.sheet]
        rows = [each.table.row_numbers[each.row] - 1 for each in own]
        cells = [(row, n) for row, each in zip(rows, own, strict=True) for n in _columns(each)]
        if answer == SKIP:
            mended.append(part.with_layout(skipped_rows=part.layout.skipped_rows | {*rows}))
            continue
        mended.append(part.with_layout(mends={**part.layout.mends, **dict.fromkeys(cells, "")}))
        if own:
            numbers = listed(sorted({row + 1 for row in rows}))
            note = tr("visits whose km do not fit were left out, in rows {rows}", rows=numbers)
            findings.note(own[0].table, note)
    return mended


def _columns(found: Contradiction) -> list[int]:
    visit = found.column.removesuffix("_meter").rpartition("_")[0]
    names = (f"{visit}_{part}" for part in _OF_A_VISIT)
    return [found.table.indices[name] for name in names if name in found.table.indices]
