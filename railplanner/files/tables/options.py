"""What a user can say when a file alone leaves it open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from railplanner.files.tables.sources.sheet import Sheet
from railplanner.model import InputError, Problem
from railplanner.text import one_of, tr
from railplanner.text.translation import Coded, code_of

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
        choices = one_of(f"{flag} {value} ({reading})" for value, reading in self.answers)
        return tr("{question}; settle it with {choices}", question=self.text, choices=choices)


def hidden_question(text: str) -> Question:
    return Question(
        "hidden", text, (("read", tr("Read it")), ("skip", tr("Leave it out")))
    )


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
        errors, notes = super().__str__(), (tr("note: {text}", text=each) for each in self.skipped)
        return Coded("\n".join([errors, *notes]), code_of(errors))


class AmbiguityError(TableError):
    """The input can be read in two ways. Its problems also hold any plain errors."""

    def __init__(self, questions: list[Question], others: TableError | None = None) -> None:
        self.questions, others = questions, others or TableError(())
        asked = (Problem(str(question)) for question in questions)
        super().__init__((*asked, *others.problems), others.skipped, others.cells)


def is_left_out(sheet: Sheet, options: ReadOptions) -> bool:
    """For being hidden. Asks, unless the options settle it."""
    if sheet.is_hidden and options.hidden is None:
        text = tr("{place}: the sheet is hidden", code="hidden", place=sheet.place)
        raise AmbiguityError([hidden_question(text)])
    return sheet.is_hidden and options.hidden == "skip"
