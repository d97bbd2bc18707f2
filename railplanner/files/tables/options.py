"""What a user can say when a file alone leaves it open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from railplanner.model import InputError, Problem

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]
Hidden = Literal["read", "skip"]


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """None leaves a matter to the file's own evidence.

    With `usual_work`, the recent pace in a vehicle's readings becomes its usual work. `hidden`
    says what to do with a workbook's hidden rows and sheets. `as_of` is the day on whose end the
    km of the vehicles table were read, if that is before the start.
    """

    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    usual_work: bool = False
    hidden: Hidden | None = None
    as_of: str | None = None


@dataclass(frozen=True, slots=True)
class Question:
    """`option` is a field of ReadOptions; `answers` pairs each of its values with how it reads."""

    option: str
    text: str
    answers: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        flag = "--" + self.option.replace("_", "-")
        choices = " or ".join(f"{flag} {value} ({reading})" for value, reading in self.answers)
        return f"{self.text}; settle it with {choices}"


def hidden_question(text: str) -> Question:
    return Question("hidden", text, (("read", "Read what is hidden"), ("skip", "Leave it out")))


class TableError(InputError):
    """`skipped` tells what was passed over, which is often the cause. `cells` has the message for
    each cell that is at fault, by its sheet's place, its row and its column."""

    def __init__(
        self,
        problems: Iterable[Problem],
        skipped: Iterable[str] = (),
        cells: Mapping[tuple[str, int, int], str] | None = None,
    ) -> None:
        super().__init__(problems)
        self.skipped, self.cells = tuple(skipped), cells or {}

    def __str__(self) -> str:
        return "\n".join([super().__str__(), *(f"note: {note}" for note in self.skipped)])


class AmbiguityError(TableError):
    """The input can be read in two ways. Its problems also hold any plain errors."""

    def __init__(self, questions: list[Question], others: TableError | None = None) -> None:
        self.questions, others = questions, others or TableError(())
        asked = (Problem(str(question)) for question in questions)
        super().__init__((*asked, *others.problems), others.skipped, others.cells)
