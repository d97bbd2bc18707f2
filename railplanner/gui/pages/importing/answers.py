"""The import dialog's questions so far, and what has been said or guessed of each."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from railplanner.files.tables.mapping import saved
from railplanner.files.tables.merge import Imported
from railplanner.files.tables.options import AmbiguityError, Question, ReadOptions, TableError
from railplanner.gui.widgets.question_list import remembered_answers


class Answers:
    """A guess counts as an answer, so that all the questions and the result can be shown at once.
    But nothing is imported before each guess has been seen."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = replace(options, asks=True, answers=remembered_answers())
        self.questions: list[Question] = []
        self.guessed: set[str] = set()
        self._seen: set[str] = set()

    @property
    def open(self) -> list[Question]:
        return [each for each in self.questions if self.options.answer_to(each) is None]

    @property
    def need_a_look(self) -> bool:
        unseen = self.guessed - self._seen
        return bool(self.open) or any(each.option in unseen for each in self.questions)

    def mark_seen(self) -> None:
        self._seen |= {question.option for question in self.questions}

    def take(self, answers: Iterable[tuple[Question, str]]) -> None:
        for question, answer in answers:
            self.options = self.options.answered(question, answer)
            self.guessed.discard(question.option)

    def take_saved(self, given: saved.Answers) -> None:
        """A mapping's go before the guesses and the earlier answers about the same."""
        both = {**self.options.answers, **given.answers}
        self.options = replace(replace(self.options, **saved.given(given)), answers=both)
        self.guessed -= given.answers.keys()

    def to_save(self) -> saved.Answers:
        fields = {key: getattr(self.options, key) for key in saved.Answers.__struct_fields__}
        fields["answers"] = {q.option: self.options.answer_to(q) for q in self.questions if q.group}
        return saved.Answers(**fields)

    def read(self, read: Callable[[ReadOptions], Imported]) -> Imported:
        tried: set[tuple[str, str]] = set()
        while True:
            try:
                imported = read(self.options)
            except TableError as error:
                self._list(error.asked)
                asked = error.questions if isinstance(error, AmbiguityError) else ()
                guesses = [
                    (q, q.guess) for q in asked if q.guess and (q.option, q.guess) not in tried
                ]
                if not guesses:
                    raise
                self.take(guesses)
                self.guessed |= {question.option for question, _ in guesses}
                tried |= {(question.option, guess) for question, guess in guesses}
            else:
                self._list(imported.asked)
                return imported

    def _list(self, asked: Iterable[Question]) -> None:
        """A decimal mark that was chosen is not asked for again, but may have to be changed."""
        kept = {q.option: q for q in self.questions if not q.group and self.options.answer_to(q)}
        self.questions = list((kept | {question.option: question for question in asked}).values())
