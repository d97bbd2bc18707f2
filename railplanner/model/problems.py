"""What is wrong with the input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from railplanner.text.phrases import listed


@dataclass(frozen=True, slots=True)
class Problem:
    """`table` is a table's name, "project", "plan" or a file; `row` counts a table's rows from 0;
    `column` is a header, or one of the project's fields. Warnings of one `kind`, such as "vehicles
    are overdue", can be told together by their subjects."""

    message: str
    table: str = ""
    row: int | None = None
    column: str | None = None
    warning: bool = False
    kind: str = field(default="", compare=False, repr=False)
    subject: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        row = None if self.row is None else f"row {self.row + 1}"
        place = ", ".join(part for part in (self.table, row, self.column) if part)
        return f"{place}: {self.message}" if place else self.message


def grouped(problems: Iterable[Problem]) -> list[str]:
    """A line for each kind, which reads the same whether its rows are in a file or in a project."""
    by_kind: dict[str, list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault(problem.kind or str(problem), []).append(problem)
    return [_in_one_line(same) for same in by_kind.values()]


def _in_one_line(same: list[Problem]) -> str:
    first = same[0]
    if not first.kind:
        return str(first)
    if len(same) == 1:
        return first.message
    return f"{len(same):,} {first.kind}: {listed([each.subject for each in same])}"


class InputError(ValueError):
    """Bad input. Its text, a line for each problem, is fit to show to the user as it is."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))
