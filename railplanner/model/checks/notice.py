"""Something that is no mistake, but would make a project's figures mislead, and its mend."""

from collections.abc import Callable
from dataclasses import dataclass

from railplanner.model.problems import Problem
from railplanner.model.project import Project


@dataclass(frozen=True, slots=True)
class Notice:
    """`offer` is for a button that calls `mend`; `setting` says the same at a terminal. A question
    has `other_answers` of the same kind, and a `place` where it can be answered row by row."""

    text: str
    offer: str
    setting: str
    mend: Callable[[Project], Project]
    other_answers: tuple[tuple[str, Callable[[Project], Project]], ...] = ()
    place: Problem | None = None
