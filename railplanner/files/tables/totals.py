"""Tells a row of totals from a row of data that happens to be called Total."""

import math
import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import Any

from railplanner.files.tables import numbers
from railplanner.files.tables.sheet import Marked

_WORDS = (
    "totals?|totale|totales|sum|suma|summe|somme|součet|razem|ogółem|łącznie|celkem|gesamt"
    "|gesamtsumme|gesamtergebnis|insgesamt|average|σ"
)
_TOTAL = re.compile(
    rf"(grand |sub)?({_WORDS})([\s:(-]+((\d+|km|all|fleet|jobs|vehicles|g[eé]n[eé]ral)\b.*)?)?",
    re.IGNORECASE,
)
_SUBTOTAL = re.compile(
    r"\b(sub-? ?totals?|sous-? ?total|zwischensumme|teilsumme|teilergebnis|mezisoučet"
    r"|suma (częściowa|parcial|końcowa)|podsuma|grand total)\b",
    re.IGNORECASE,
)
_AMONG_OTHER_WORDS = re.compile(
    rf"\b({_WORDS}|ergebnis|mean|media|promedio|moyenne|mittelwert|średnia|průměr|count|number of"
    r"|no\. of|anzahl|liczba|počet|nombre d|número de|nº de)\b",
    re.IGNORECASE,
)
_LETTERS = re.compile(r"[^\W\d]{2}|[σΣ]")


class Label(Enum):
    SUBTOTAL = auto()  # which nothing else is called
    TOTAL = auto()  # the word alone
    PERHAPS = auto()  # the word among others, as in "Coal Total"


def label_of(text: str) -> Label | None:
    if not _LETTERS.search(text):
        return None
    if _SUBTOTAL.search(text):
        return Label.SUBTOTAL
    if _AMONG_OTHER_WORDS.search(text) or _TOTAL.fullmatch(text):
        return Label.TOTAL if _TOTAL.fullmatch(text) else Label.PERHAPS
    return None


def values_of(cell: Any) -> dict[str, float]:
    """Under each decimal mark."""
    cell = cell.value if isinstance(cell, Marked) else cell
    if isinstance(cell, int | float):
        return {"point": cell, "comma": cell}
    return dict[str, float](numbers.readings(cell).items())


def adds_up(row: Sequence[Any], block: Sequence[Sequence[Any]], columns: Iterable[int]) -> bool:
    """Whether one of the row's numbers is the sum, the mean or the count of a block of rows."""
    for column in (n for n in columns if n < len(row) and block):
        for mark, stated in values_of(row[column]).items():
            cells = (values_of(other[column]) for other in block if column < len(other))
            found = [values[mark] for values in cells if mark in values]
            total = math.fsum(found)
            results = total, total / max(len(found), 1), len(block)
            if stated and any(math.isclose(stated, each, rel_tol=2e-3) for each in results):
                return True
    return False
