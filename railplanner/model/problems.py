"""What is wrong with the input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """`table` is a table's name, "project", "plan" or a file; `row` counts a table's rows from 0;
    `column` is a header, or one of the project's fields."""

    message: str
    table: str = ""
    row: int | None = None
    column: str | None = None
    warning: bool = False

    def __str__(self) -> str:
        row = None if self.row is None else f"row {self.row + 1}"
        place = ", ".join(part for part in (self.table, row, self.column) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """Bad input. Its text, a line for each problem, is fit to show to the user as it is."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))
