"""What a user can say when a file alone leaves it open."""

from dataclasses import dataclass
from typing import Literal

from railplanner.model import InputError, Problem

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """None leaves a matter to the file's own evidence.

    With `usual_work`, the recent pace in a vehicle's readings becomes its usual work.
    """

    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    usual_work: bool = False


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


class AmbiguityError(InputError):
    """The input can be read in two ways. Its problems also hold any plain errors."""

    def __init__(self, questions: list[Question], others: tuple[Problem, ...] = ()) -> None:
        self.questions = questions
        super().__init__((*(Problem(str(question)) for question in questions), *others))
