"""Tells a row of totals from a row of data that happens to be called Total.

A Subtotal is always skipped. A "Total" or "Coal Total" is skipped if it holds the sum, mean or
count of other rows, lacks a needed value, or is a plain "Total" at the end.
"""

import math
import re
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import Any

from railplanner.files.tables.parse import numbers
from railplanner.files.tables.sources.sheet import Marked

_WORDS = (
    "totals?|totale|totales|sum|suma|summe|somme|součet|razem|ogółem|łącznie|celkem|gesamt"
    "|gesamtsumme|gesamtergebnis|insgesamt|average|σ|итого|всего|разом|усього|всього|общо|укупно"
    "|ukupno|skupaj|spolu|összesen|totaal|totalt|yhteensä|kokku|kopā|iš viso|toplam"
    "|σύνολο|合计|合計"
)
_TOTAL = re.compile(
    rf"(grand |sub)?({_WORDS})([\s:(-]+((\d+|km|all|fleet|jobs|vehicles|g[eé]n[eé]ral)\b.*)?)?",
    re.IGNORECASE,
)
_SUBTOTAL = re.compile(
    r"\b(sub-? ?totals?|sous-? ?total|zwischensumme|teilsumme|teilergebnis|mezisoučet"
    r"|suma (częściowa|parcial|końcowa)|podsuma|grand total|subtotale|subtotaal|подытог)\b",
    re.IGNORECASE,
)
_MEAN_WORDS = "average|mean|media|promedio|moyenne|mittelwert|durchschnitt|średnia|průměr"
_COUNT_WORDS = r"count|number of|no\. of|anzahl|liczba|počet|nombre d'?e?|número de|nº de"
_MEAN, _COUNT, _AMONG_OTHER_WORDS = (
    re.compile(rf"\b({words})\b", re.IGNORECASE)
    for words in (_MEAN_WORDS, _COUNT_WORDS, f"{_WORDS}|ergebnis|{_MEAN_WORDS}|{_COUNT_WORDS}")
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


def adds_up(
    label: str, row: Sequence[Any], block: Sequence[Sequence[Any]], columns: Iterable[int]
) -> bool:
    """Whether each of the row's numbers is the sum, the mean or the count of a block of rows, and
    one of them is what its label says."""
    said = {"mean"} if _MEAN.search(label) else {"count"} if _COUNT.search(label) else {"sum"}
    said |= {"count"} if _TOTAL.fullmatch(label) else set()
    found = [_what_it_is(row, block, n) for n in columns if n < len(row) and values_of(row[n])]
    return all(found) and any(each & said for each in found)


def _what_it_is(row: Sequence[Any], block: Sequence[Sequence[Any]], column: int) -> set[str]:
    kinds = set()
    for mark, stated in values_of(row[column]).items() if block else ():
        cells = (values_of(other[column]) for other in block if column < len(other))
        found = [values[mark] for values in cells if mark in values]
        total = math.fsum(found)
        results = {"sum": total, "mean": total / max(len(found), 1), "count": len(block)}
        kinds |= {k for k, result in results.items() if math.isclose(stated, result, rel_tol=2e-3)}
    return {"zero"} if not any(values_of(row[column]).values()) else kinds
