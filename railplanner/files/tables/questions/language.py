"""A file has one language. Its units and months are put into English before they are read."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from railplanner.files.tables.options import Question
from railplanner.files.tables.parse import languages
from railplanner.files.tables.parse.cells import DATE_KINDS, TEXT_KINDS, WORD_KINDS
from railplanner.files.tables.parse.dates import ROMAN
from railplanner.files.tables.parse.header_units import NEUTRAL_WORDS
from railplanner.files.tables.parse.languages import WORD, Translation, Words, in_english
from railplanner.files.tables.parse.level_limits import limits_in
from railplanner.files.tables.parse.numbers import readings
from railplanner.files.tables.parse.units import TIME_KINDS
from railplanner.files.tables.sources.sheet import Marked
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.layout import BRACKETS
from railplanner.files.tables.structure.values import Values
from railplanner.model.columns import Column
from railplanner.text import tr

_LONGEST_CELL = 40
_DIGIT = re.compile(r"\d")
_IN_ANY_DATE = {"t", "z", "am", "pm", "utc", "r", "de", "del", "st", "nd", "rd", "th", "er"}
_IN_ANY_NUMBER = {"e", "every", "or", "o", "ó", "u", "ou", "oder", "bzw", "lub", "albo", "nebo"}
_PER = re.compile(r"\b(per|a|pro|par|por|al|na|za|je) (?=[^\W\d])")
_GERMAN_YEARS = re.compile(r"\d\s*J\.")
_LONGEST_WORD = 3  # in a header that tells nothing of the language
_MOST_WORDS = 60
_MILLION = "m"  # except in a column of times


def _text(cell: Any) -> str:
    """What may hold a unit or a month."""
    if isinstance(cell, Marked):
        return cell.unit
    is_short = isinstance(cell, str) and len(cell) <= _LONGEST_CELL and not cell.isdecimal()
    return cell if is_short and _DIGIT.search(cell) else ""


def _columns(tables: Sequence[Values]) -> Iterator[tuple[Values, Column]]:
    for table in tables:
        yield from ((table, c) for c in table.given if c.kind not in TEXT_KINDS + WORD_KINDS)


def _words_in(tables: Sequence[Values]) -> Words:
    units, months = set[str](), set[str]()
    for table, column in _columns(tables):
        is_date = column.kind in DATE_KINDS
        cells = "|".join(map(_text, set(table.columns[column.name])))
        words = set(WORD.findall(_PER.sub("", cells.lower())))
        words -= set() if column.kind in TIME_KINDS else {_MILLION}
        (months if is_date else units).update(words)
        said = " ".join(BRACKETS.findall("" if is_date else table.headers[column.name])).lower()
        units |= {
            w for w in WORD.findall(said) if len(w) > _LONGEST_WORD or not w.isascii()
        } - NEUTRAL_WORDS
    units, months = (
        units - _IN_ANY_NUMBER,
        months - _IN_ANY_DATE - {*ROMAN, *"年月日년월일"},
    )
    return Words(*(frozenset(sorted(own, key=len)[:_MOST_WORDS]) for own in (units, months)))


def translate(tables: Sequence[Values], findings: Findings) -> None:
    """`tables` are those of one file, with their cells as yet unread."""
    ways = languages.translations(_words_in(tables), findings.currency)
    way = ways[0] if ways else None
    if way and (ways[1:] or not way.is_sure):
        way = _asked(ways, tables, findings)
    if not (way and (way.units or way.months)):
        return
    for table, column in _columns(tables):
        cells = table.columns[column.name]
        english = {cell: _translated(cell, column, way) for cell in set(cells) if _text(cell)}
        cells[:] = [english.get(cell, cell) if _text(cell) else cell for cell in cells]
        header, meanings = table.headers[column.name], _units_for(column, way)
        if column.kind not in DATE_KINDS:
            table.english_headers[column.name] = _in_brackets(header, meanings)


def _in_brackets(header: str, meanings: dict[str, str]) -> str:
    return BRACKETS.sub(lambda found: f"[{in_english(found[1], meanings)}]", header)


def _units_for(column: Column, way: Translation) -> dict[str, str]:
    is_time = column.kind in TIME_KINDS
    return {word: meaning for word, meaning in way.units.items() if is_time or word != _MILLION}


def _translated(cell: Any, column: Column, way: Translation) -> Any:
    if isinstance(cell, Marked):
        return Marked(cell.value, in_english(cell.unit, _units_for(column, way)), cell.scale)
    if column.kind in DATE_KINDS:
        return in_english(cell, way.months, [languages.YEARS])
    english = in_english(cell, _units_for(column, way))
    return english if readings(english) or limits_in(english) else cell  # for its error to quote


def _asked(
    ways: list[Translation], tables: Sequence[Values], findings: Findings
) -> Translation | None:
    """About the first cell that they read in different ways."""
    for table, column in _columns(tables):
        for row, cell in enumerate(table.columns[column.name]):
            read = [_text(_translated(cell, column, way)) for way in ways] if _text(cell) else []
            if len({*read, *([] if ways[1:] else [_text(cell)])}) < 2:
                continue
            question = Question(
                "language",
                tr(
                    "{place}: what '{text}' means depends on the language",
                    code="ambiguous_value",
                    place=table.place(row, column.name),
                    text=_text(cell),
                ),
                tuple((w.language, f"{w.name}: {own}") for w, own in zip(ways, read, strict=True)),
                group="language",
            )
            usual = next((w.language for w in ways if not (w.units or w.months)), None)
            answer = findings.ask(question, None if _GERMAN_YEARS.search(_text(cell)) else usual)
            return next((way for way in ways if way.language == answer), ways[0])
    return ways[0] if ways[0].is_sure else None
