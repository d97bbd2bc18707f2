"""What is wrong with the input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from railplanner.text import Plural, format_number, listed, tr
from railplanner.text.translation import Coded, code_of


@dataclass(frozen=True, slots=True)
class Problem:
    """`table` is a table's name, "project", "plan" or a file; `row` counts a table's rows from 0;
    `column` is a header, or one of the project's fields. `code` names the cause, and is the same in
    every language. Warnings of one `kind`, such as "vehicles are overdue", are told `together`, by
    their subjects."""

    message: str
    table: str = ""
    row: int | None = None
    column: str | None = None
    warning: bool = False
    kind: str = field(default="", compare=False, repr=False)
    subject: str = field(default="", compare=False, repr=False)
    code: str = field(default="", compare=False, repr=False)
    together: Plural | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", self.code or code_of(self.message))
        object.__setattr__(self, "message", str(self.message)[:])  # a plain str
        if self.together:
            kind = self.together.forms[1].removeprefix("{count} ").format_map(self.together.places)
            object.__setattr__(self, "kind", kind)

    def __str__(self) -> str:
        row = None if self.row is None else tr("row {number}", number=str(self.row + 1))
        place = ", ".join(part for part in (self.table, row, self.column) if part)
        return Coded(f"{place}: {self.message}" if place else self.message, self.code)


def grouped(problems: Iterable[Problem]) -> list[str]:
    """A line for each kind, which reads the same whether its rows are in a file or in a project."""
    by_kind: dict[str, list[Problem]] = {}
    for problem in problems:
        by_kind.setdefault(problem.kind or str(problem), []).append(problem)
    return [_in_one_line(same) for same in by_kind.values()]


def _in_one_line(same: list[Problem]) -> str:
    first, count = same[0], len(same)
    if not first.kind:
        return str(first)
    if count == 1:
        return first.message
    heading = first.together.of(count) if first.together else f"{format_number(count)} {first.kind}"
    return f"{heading}: {listed([each.subject for each in same])}"


class InputError(ValueError):
    """Bad input. Its text, a line for each problem, is fit to show to the user as it is."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        code = self.problems[0].code if self.problems else ""
        super().__init__(Coded("\n".join(map(str, self.problems)), code))


def unknown_name(kind: str, name: str) -> str:
    places = {"name": name, "code": "unknown_name"}
    return {
        "policy": tr("there is no policy named '{name}'", **places),
        "level": tr("there is no level named '{name}'", **places),
        "type": tr("there is no type named '{name}'", **places),
        "vehicle": tr("there is no vehicle named '{name}'", **places),
        "job": tr("there is no job named '{name}'", **places),
        "workshop": tr("there is no workshop named '{name}'", **places),
    }[kind]


def unknown_level(vehicle: str, level: str) -> str:
    return tr(
        "{vehicle}'s policy has no level '{level}'",
        code="unknown_level",
        vehicle=vehicle,
        level=level,
    )
