"""What a closing must ask, because only the planner can know it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

from railplanner.model import InputError, Problem, Service
from railplanner.model.done_visits import Levels
from railplanner.model.rows import grouped_by
from railplanner.text import tr

DONE, OPEN, CORRECTED, BOTH = "done", "open", "corrected", "both"


class Doubt(Enum):
    UNCONFIRMED = auto()  # a planned visit that the log lacks
    UNDER_WAY = auto()  # one that the log cannot have yet; it is taken as begun unless denied
    REPEATED = auto()  # a second heavy visit, which may be the first with a corrected date

    @property
    def answers(self) -> tuple[str, str]:
        return (CORRECTED, BOTH) if self is Doubt.REPEATED else (DONE, OPEN)


@dataclass(frozen=True, slots=True)
class Question:
    """The planned visit's first day and its day back; or a logged visit's day, and the second's."""

    doubt: Doubt
    vehicle: str
    level: str
    first: date
    second: date

    def __str__(self) -> str:
        told = {"vehicle": self.vehicle, "level": self.level, "day": self.first}
        if self.doubt is Doubt.REPEATED:
            return tr(
                "{vehicle}'s {level} is logged for {day}, and now also for {other}",
                code="repeated_visit",
                other=self.second,
                **told,
            )
        if self.doubt is Doubt.UNDER_WAY:
            return tr(
                "{vehicle}'s {level} was to begin on {day}, and lasts until {back}",
                back=self.second,
                **told,
            )
        return tr(
            "{vehicle}'s {level}, planned for {day}, is not in the log", code="unconfirmed", **told
        )


class UnsettledError(InputError):
    """The month cannot be closed until these `questions` are answered."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = tuple(questions)
        super().__init__(Problem(question.__str__()) for question in questions)


def repeats(
    before: Iterable[Service], after: Iterable[Service], levels: Levels
) -> Iterator[Question]:
    """The heavy visits that are new in the log `after`, and close to one that it had first."""
    known = {row.key for row in before}
    heavy = (row for row in after if levels.is_heavy(row.vehicle, row.level))
    for key, rows in grouped_by(heavy, lambda row: (row.vehicle, row.level)).items():
        for place, row in enumerate(rows):
            near = (
                other
                for other in reversed(rows[:place])
                if abs((other.day - row.day).days) <= levels.doubt_days(*key)
                or (row.start and row.start == other.start)
            )
            if row.key not in known and (other := next(near, None)):
                yield Question(Doubt.REPEATED, *key, other.day, row.day)
