"""All that one import has to say: its errors, its questions, and what it skipped."""

from collections.abc import Collection
from dataclasses import replace

from railplanner.files.tables.options import AmbiguityError, Question, ReadOptions, TableError
from railplanner.files.tables.sources.sheet import letter_of
from railplanner.files.tables.structure.notes import Note, lines_of
from railplanner.files.tables.structure.values import Values, first_text, skipped_rows
from railplanner.model import Problem
from railplanner.text import trn

_MOST_PROBLEMS = 1_000


class Findings:
    def __init__(self, options: ReadOptions, currency: str = "") -> None:
        self.options, self.currency = options, currency
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.skipped: list[Note] = []
        self.asked: dict[str, Question] = {}  # also those that have an answer
        self._open: set[str] = set()
        self._cells: dict[tuple[str, int, int], str] = {}

    @property
    def notes(self) -> list[str]:
        return lines_of(self.skipped)

    @property
    def remarks(self) -> list[str]:
        return [*map(str, self.warnings), *self.notes]

    @property
    def questions(self) -> list[Question]:
        """Those that have no answer."""
        return [question for key, question in self.asked.items() if key in self._open]

    def ask(self, question: Question, otherwise: str | None = None) -> str | None:
        """The answer, if there is one. Where no one is there to be asked, `otherwise` is taken,
        with a warning; without that, the question ends the import."""
        answer, earlier = self.options.answer_to(question), self.asked.get(question.option)
        self.asked[question.option] = earlier.joined(question) if earlier else question
        if answer is None and otherwise is not None and not self.options.asks:
            if not earlier:
                self.warnings.append(Problem(question.__str__(), warning=True))
            return otherwise
        if answer is None:
            self._open.add(question.option)
        return answer

    def note(self, table: Values, text: str) -> None:
        self.skipped.append(Note(text, table.source.sheet))

    def warn(self, table: Values, row: int | None, column: str, message: str) -> None:
        self.warnings.append(Problem(message, table.place(row, column), warning=True))

    def refuse(self, table: Values, row: int, column: str | int | None, message: str) -> None:
        """`column` is a name in the table, or a place in the sheet."""
        index = table.indices.get(column) if isinstance(column, str) else column
        name = letter_of(column) if isinstance(column, int) else column
        self.problems.append(Problem(message, table.place(row, name)))
        if index is not None:
            self._cells[table.source.sheet.place, table.row_numbers[row] - 1, index] = message

    def skip_rows(self, table: Values, rows: Collection[int], reason: str) -> None:
        notes = [(table.row_numbers[n], first_text(table.rows[n]), reason) for n in sorted(rows)]
        self.skipped += skipped_rows(table.source.sheet, notes)
        table.drop(rows)

    def raise_problems(self) -> None:
        problems = self.problems[:_MOST_PROBLEMS]
        if more := len(self.problems) - len(problems):
            text = trn("and {count} more error", "and {count} more errors", more)
            problems.append(replace(Problem(text), code="more_errors"))
        warnings = [str(each) for each in self.warnings if not each.kind]
        # Rows that wait for an answer are set aside, and would be told of as skipped.
        notes = [*warnings, *self.notes] if problems and not self._open else warnings
        error = TableError(problems, notes, self._cells, self.asked.values())
        if self._open:
            raise AmbiguityError(self.questions, error)
        if problems:
            raise error
