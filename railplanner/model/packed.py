"""Many small rows, held as columns of numbers, so that years of them open and save quickly."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from datetime import date
from functools import cache, cached_property
from typing import Any, Generic, TypeVar, get_type_hints

import numpy as np
from numpy.typing import NDArray

from railplanner.model.units import CENTS

Row = TypeVar("Row", bound=tuple[Any, ...])

# For each type of field: to a number, and back. A str is its place in the field's names.
_CODECS: dict[Any, tuple[Callable[[Any], int], Callable[[int], Any]]] = {
    int: (int, int),
    bool: (int, bool),
    float: (lambda value: round(value * CENTS), lambda number: number / CENTS),
    date: (date.toordinal, date.fromordinal),
    date | None: (
        lambda day: day.toordinal() if day else 0,
        lambda number: date.fromordinal(number) if number else None,
    ),
}


@cache
def fields_of(row_type: type) -> dict[str, Any]:
    return get_type_hints(row_type)


class Packed(Generic[Row]):
    """Immutable rows of one NamedTuple. A float keeps two decimals."""

    def __init__(
        self,
        row_type: type[Row],
        numbers: Mapping[str, NDArray[np.int64]],
        names: Mapping[str, tuple[str, ...]],
    ) -> None:
        self.row_type, self.numbers, self.names = row_type, numbers, names

    @staticmethod
    def of(row_type: type[Row], rows: Iterable[Row] = ()) -> Packed[Row]:
        rows, numbers, names = list(rows), {}, {}
        for place, (field, kind) in enumerate(fields_of(row_type).items()):
            cells = [row[place] for row in rows]
            if kind is str:
                places = {name: n for n, name in enumerate(dict.fromkeys(cells))}
                names[field] = tuple(places)
            number_of = places.__getitem__ if kind is str else _CODECS[kind][0]
            numbers[field] = np.array(list(map(number_of, cells)), np.int64)
        return Packed(row_type, numbers, names)

    @cached_property
    def _rows(self) -> list[Row]:
        columns = (
            map(self.names[field].__getitem__ if kind is str else _CODECS[kind][1], cells.tolist())
            for field, kind in fields_of(self.row_type).items()
            for cells in [self.numbers[field]]
        )
        return list(map(self.row_type, *columns))

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __getitem__(self, place: int) -> Row:
        return self._rows[place]

    def __len__(self) -> int:
        return len(next(iter(self.numbers.values())))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Packed) and self._rows == other._rows)

    def __hash__(self) -> int:
        return hash((self.row_type, len(self)))

    def __repr__(self) -> str:
        return f"Packed({self.row_type.__name__}, {len(self)})"

    def renamed(
        self, field: str, new: Mapping[str, str], vehicles: Collection[str] | None = None
    ) -> Packed[Row]:
        """In all rows, or only in those of these `vehicles`."""
        old = self.names.get(field, ())
        if not any(name in new for name in old):
            return self
        changed = tuple(new.get(name, name) for name in old)
        if vehicles is None:
            return Packed(self.row_type, self.numbers, {**self.names, field: changed})
        is_own = np.array([name in vehicles for name in self.names["vehicle"]])
        cells = self.numbers[field] + len(old) * is_own[self.numbers["vehicle"]]
        return Packed(
            self.row_type, {**self.numbers, field: cells}, {**self.names, field: old + changed}
        )
