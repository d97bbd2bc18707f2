"""A table of results, from which the window, the report and the exports choose their columns."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Self

_DIGITS = 3  # two searches of one fleet differ in the third


class Column(NamedTuple):
    """`key` is its header in exports, and is never translated. `shown` turns a value into what a
    user reads, where the two differ."""

    key: str
    label: str
    values: Iterable[Any]
    shown: Callable[[Any], Any] | None = None


def _as_shown(column: Column) -> list[Any]:
    shown, values = column.shown, column.values
    return [None if each is None else shown(each) for each in values] if shown else list(values)


class Listing:
    """A column's values may be an iterator, so that millions of rows stream: read them once."""

    def __init__(self, *columns: Column) -> None:
        self.columns = columns
        self.keys = [column.key for column in columns]
        self.labels = [column.label for column in columns]

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(column.values for column in self.columns), strict=True)

    def shown_rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*map(_as_shown, self.columns), strict=True)

    def held(self) -> "Listing":
        """As it is shown, with all values worked out, so that it can be read more than once."""
        return Listing(*(Column(c.key, c.label, _as_shown(c)) for c in self.columns))

    def only(self, *keys: str) -> "Listing":
        """In this order."""
        return Listing(*(self.columns[self.keys.index(key)] for key in keys))

    def without(self, *keys: str) -> "Listing":
        return Listing(*(column for column in self.columns if column.key not in keys))

    def trimmed(self, *keys: str) -> "Listing":
        """Without the columns that are all blank. In those of `keys`, 0 counts as a blank."""
        columns = [column._replace(values=list(column.values)) for column in self.columns]
        blanks = ((c, {None, 0} if c.key in keys else {None}) for c in columns)
        return Listing(*(c for c, blank in blanks if not c.values or set(c.values) - blank))


def in_percent(share: float) -> int:
    return round(100 * share)


class Estimate(int):
    """Money that is planned, and not yet a fact. The window shows only its first digits."""

    def __new__(cls, amount: float) -> Self:
        return super().__new__(cls, round(amount))

    @property
    def rounded(self) -> int:
        return round(int(self), min(_DIGITS - len(str(abs(self))), 0))


def whole(amount: float, is_money: bool) -> int:
    return Estimate(amount) if is_money else round(amount)
