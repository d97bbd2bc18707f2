"""Reads a file, and asks about whatever is unsure in it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from railplanner.files.tables.options import AmbiguityError, Question, ReadOptions
from railplanner.gui import widgets
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.question_list import (
    QuestionList,
    remember_answers,
    remembered_answers,
)
from railplanner.text import tr

T = TypeVar("T")

_TITLE = tr("Which is meant?")


def read_asking(
    parent: QWidget, read: Callable[[ReadOptions], T], options: ReadOptions | None = None
) -> T | None:
    """None if the user gives up."""
    asked: list[Question] = []
    how: ReadOptions | None = replace(
        options or ReadOptions(), asks=True, answers=remembered_answers()
    )
    while how:
        try:
            with dialogs.waiting():
                found = read(how)
        except AmbiguityError as error:
            asked += error.questions
            how = _answered(parent, error.questions, how)
        else:
            remember_answers(asked, how)
            return found
    return None


def _answered(parent: QWidget, questions: list[Question], how: ReadOptions) -> ReadOptions | None:
    first = questions[0]
    if first.group and (questions[1:] or first.answers[3:]):
        return ask_all(parent, questions, how)
    answers = dict(sorted(first.answers, key=lambda answer: answer[0] != first.guess))
    chosen = dialogs.ask(
        parent, _TITLE, f"{first.text}.\n\n{_TITLE}", answers | {"": dialogs.CANCEL}
    )
    return how.answered(first, chosen) if chosen else None


def ask_all(parent: QWidget, questions: Sequence[Question], how: ReadOptions) -> ReadOptions | None:
    dialog, listed = dialogs.Dialog(parent, _TITLE, tr("Go on")), QuestionList()
    guessed = {question.option for question in questions if question.guess}

    def take(answers: list[tuple[Question, str]]) -> None:
        nonlocal how
        for question, answer in answers:
            how = how.answered(question, answer)
        listed.fill(questions, how, guessed)
        dialog.ok.setEnabled(None not in map(how.answer_to, questions))

    listed.answered.connect(lambda pairs: guessed.difference_update(q.option for q, _ in pairs))
    listed.answered.connect(take)
    take([(question, question.guess) for question in questions if question.guess])
    buttons = widgets.row(None, dialog.ok, dialog.cancel)
    dialog.setLayout(widgets.column(listed, buttons, margin=12, grow=listed))
    dialog.resize(940, 420)
    return how if dialog.exec() else None
