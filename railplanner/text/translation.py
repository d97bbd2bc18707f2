"""Whole sentences with named places, looked up in the language's gettext catalogue.

A number or a date in a place is written as the user's region writes it. `code` is no place: it
names a kind of problem, and stays with the text, also inside a longer one.
"""

import gettext
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cache
from numbers import Real
from typing import Any, Self, cast

from railplanner.text.formats import format_date, plain
from railplanner.text.language import catalogue

_form_for = cache(gettext.c2py)


class Coded(str):
    """A problem's text. `str` leaves it as it is, so its code outlives an exception."""

    code: str

    def __new__(cls, text: str, code: str = "") -> Self:
        made = super().__new__(cls, text)
        made.code = code
        return made

    def __str__(self) -> str:
        return self


def code_of(text: object) -> str:
    return text.code if isinstance(text, Coded) else ""


def tr(message: str, /, **places: Any) -> str:
    return _filled(_forms(message)[-1], message, places)


def trc(context: str, message: str, /, **places: Any) -> str:
    """For a word that has several meanings: the context tells a translator which."""
    return _filled(_forms(message, context)[-1], message, places)


def trn(one: str, many: str, count: float, /, **places: Any) -> str:
    """In the form that suits `count`, which also fills {count}. A fraction takes the last form."""
    forms = _forms(one)
    rule = _form_for(catalogue().plural_expr)
    form = forms[min(rule(abs(int(count))), len(forms) - 1)] if count % 1 == 0 else forms[-1]
    return _filled(form, one if abs(count) == 1 else many, {"count": count} | places)


@dataclass(frozen=True, init=False)
class Plural:
    """The arguments of `trn`, for a count that is not known yet."""

    forms: tuple[str, str]
    places: dict[str, Any]

    def __init__(self, one: str, many: str, /, **places: Any) -> None:
        vars(self).update(forms=(one, many), places=places)

    def of(self, count: int) -> str:
        return trn(*self.forms, count, **self.places)


def _forms(message: str, context: str | None = None) -> tuple[str, ...]:
    entry = catalogue().get(message, context)
    forms = entry.string or "" if entry and not entry.fuzzy else ""
    return (forms,) if isinstance(forms, str) else tuple(forms)


def _filled(translation: str, english: str, places: dict[str, Any]) -> str:
    texts = {name: _written(value) for name, value in places.items()}
    text = english.format_map(texts)
    with suppress(LookupError, ValueError, AttributeError):  # a translator's slip stops nothing
        text = translation.format_map(texts) or text
    code = places.get("code") or next(filter(None, map(code_of, texts.values())), "")
    return Coded(text, code) if code else text


def _written(value: Any) -> str:
    if isinstance(value, Real):
        return plain(cast(float, value))
    return format_date(value) if isinstance(value, date) else str(value)
