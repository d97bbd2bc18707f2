"""What a user can say when a file alone leaves it open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from railplanner.files.tables.sources.sheet import Sheet
from railplanner.model import InputError, Problem
from railplanner.text import one_of, tr
from railplanner.text.translation import Coded, code_of

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]
Hidden = Literal["read", "skip"]

SKIP, KEEP = "skip", "keep"  # answers that many questions have
UNKNOWN = "unknown"  # the group of the questions about names


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """None leaves a matter to the file's own evidence.

    With `usual_work`, the recent pace in a vehicle's readings becomes its usual work. `hidden`
    says what to do with a workbook's hidden rows and sheets. `as_of` is the day on whose end the
    km of the vehicles table were read, if that is before the start. `answers` settle the other
    questions, each by the key that its message gives. If it `asks`, every doubt is a question, and
    none is only a warning.
    """

    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    usual_work: bool = False
    hidden: Hidden | None = None
    as_of: str | None = None
    answers: Mapping[str, str] = field(default_factory=dict, hash=False)
    asks: bool = False

    def answer_to(self, question: "Question") -> str | None:
        if not question.group:
            return getattr(self, question.option)  # type: ignore[no-any-return]
        given = (self.answers.get(key) for key in (question.option, question.group))
        return next((each for each in given if each in dict(question.answers)), None)

    def answered(self, question: "Question", answer: Any) -> Self:
        if not question.group:
            return replace(self, **{question.option: answer})
        return replace(self, answers={**self.answers, question.option: answer})


@dataclass(frozen=True, slots=True)
class Question:
    """`option` is a field of ReadOptions or, if it has a `group`, a key of their `answers`. An
    answer under the group's name serves all of its questions. `answers` pairs each value with how
    it reads."""

    option: str
    text: str
    answers: tuple[tuple[str, str], ...]
    guess: str = ""
    group: str = ""
    cells: int = 1  # that it is about
    can_wait: bool = False  # the other rows read rightly without its answer

    def joined(self, other: "Question") -> "Question":
        """With the same question about other cells."""
        answers = dict(self.answers) | dict(other.answers) | dict(self.answers)
        last = sorted(answers.items(), key=lambda answer: answer[0] == SKIP)
        cells, guess = self.cells + other.cells, self.guess or other.guess
        return replace(self, answers=tuple(last), guess=guess, cells=cells)

    def _with_keys(self) -> str:
        choices = one_of(v if v == reading else f"{v} ({reading})" for v, reading in self.answers)
        how = tr(
            "{question}; settle it with {flag}, where X is {choices}",
            question=self.text,
            flag=f'--answer "{self.option}=X"',
            choices=choices,
        )
        if self.group != UNKNOWN:
            return how
        flag = f"--answer {UNKNOWN}={SKIP}"  # not translated
        return tr("{question}; {flag} skips all that is unknown", question=how, flag=flag)

    def __str__(self) -> str:
        if self.group:
            return self._with_keys()
        flag = "--" + self.option.replace("_", "-")
        choices = one_of(f"{flag} {value} ({reading})" for value, reading in self.answers)
        return tr("{question}; settle it with {choices}", question=self.text, choices=choices)


def key_for(kind: str, *subjects: object) -> str:
    """A question's key, which is the same in every language."""
    return " ".join([kind, *map(str, subjects)])


def hidden_question(text: str) -> Question:
    return Question("hidden", text, (("read", tr("Read it")), ("skip", tr("Leave it out"))))


class TableError(InputError):
    """`skipped` tells what was passed over, which is often the cause. `cells` has the message for
    each cell that is at fault, by its sheet's place, its row and its column. `asked` has all the
    questions, with or without an answer."""

    def __init__(
        self,
        problems: Iterable[Problem],
        skipped: Iterable[str] = (),
        cells: Mapping[tuple[str, int, int], str] | None = None,
        asked: Iterable[Question] = (),
    ) -> None:
        super().__init__(problems)
        self.skipped, self.cells, self.asked = tuple(skipped), cells or {}, tuple(asked)

    def __str__(self) -> str:
        errors, notes = super().__str__(), (tr("note: {text}", text=each) for each in self.skipped)
        return Coded("\n".join([errors, *notes]), code_of(errors))


class AmbiguityError(TableError):
    """The input can be read in two ways. Its problems also hold any plain errors."""

    def __init__(self, questions: list[Question], others: TableError | None = None) -> None:
        self.questions, others = questions, others or TableError(())
        problems = (*(Problem(str(question)) for question in questions), *others.problems)
        super().__init__(problems, others.skipped, others.cells, others.asked or questions)


def is_left_out(sheet: Sheet, options: ReadOptions) -> bool:
    """For being hidden. Asks, unless the options settle it."""
    if sheet.is_hidden and options.hidden is None:
        text = tr("{place}: the sheet is hidden", code="hidden", place=sheet.place)
        raise AmbiguityError([hidden_question(text)])
    return sheet.is_hidden and options.hidden == "skip"
