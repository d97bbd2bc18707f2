"""The number formats and the looks of text that an ods file's styles come to."""

from collections.abc import Iterator
from functools import cache

from railplanner.files.tables.sources.number_formats import (
    PERCENT,
    NumberFormat,
    Section,
    unit_among,
)
from railplanner.files.tables.sources.rich_text import Look

_PERCENTAGE = "number:percentage-style"
_NUMBER_STYLES = ("number:number-style", "number:currency-style", _PERCENTAGE)
_TEXTS = ("number:text", "number:currency-symbol")
_DEEPEST = 20  # of styles that inherit from each other


class Styles:
    """It is fed the XML's events. A file's styles come before its cells."""

    def __init__(self) -> None:
        self._said: dict[str, dict[str, str]] = {}  # by style: its attributes and its text's
        self._own: dict[str, Section] = {}  # by number style
        self._maps: dict[str, list[tuple[str, str]]] = {}  # conditions, and the styles for them
        self._style: dict[str, str] = {}
        self._number_style: str | None = None
        self._text, self._scale, self._in_text = "", 1.0, False
        self.format_of, self.look_of = cache(self._format_of), cache(self._look_of)

    def start(self, tag: str, said: dict[str, str]) -> None:
        if tag == "style:style":
            self._style = self._said[said.get("style:name", "")] = dict(said)
        elif tag == "style:text-properties":
            self._style |= said
        elif tag in _NUMBER_STYLES:
            self._number_style, self._text = said.get("style:name", ""), ""
            self._scale, self._maps[self._number_style] = PERCENT if tag == _PERCENTAGE else 1, []
        elif tag == "number:number":
            self._text += " "
            self._scale *= float(said.get("number:display-factor", 1))
        elif tag == "style:map" and self._number_style is not None:
            other = said.get("style:condition", ""), said.get("style:apply-style-name", "")
            self._maps[self._number_style].append(other)
        self._in_text |= tag in _TEXTS

    def text(self, text: str) -> None:
        if self._in_text:
            self._text += text

    def end(self, tag: str) -> None:
        self._in_text &= tag not in _TEXTS
        if tag == "style:style":
            self._style = {}
        elif tag in _NUMBER_STYLES and self._number_style is not None:
            self._own[self._number_style] = Section(unit_among(self._text, self._scale))
            self._number_style = None

    def _inherited(self, name: str, key: str) -> Iterator[str]:
        for _ in range(_DEEPEST):
            said = self._said.get(name, {})
            if key in said:
                yield said[key]
            name = said.get("style:parent-style-name", "")

    def _format_of(self, style: str) -> NumberFormat | None:
        """A number style's own text is for the numbers that none of its conditions takes."""
        name = next(self._inherited(style, "style:data-style-name"), "")
        if name not in self._own:
            return None
        others = (
            Section(self._own[other].unit, condition)
            for condition, other in self._maps[name]
            if other in self._own
        )
        return NumberFormat((*others, self._own[name]))

    def _look_of(self, style: str, around: Look = Look.PLAIN) -> Look:
        """What the style leaves unsaid is as it is `around` it."""
        for flag, key, plain in (
            (Look.STRUCK, "style:text-line-through-style", ("none",)),
            (
                Look.STRUCK,
                "style:text-line-through-type",
                ("none",),
            ),  # LibreOffice may give it alone
            (Look.RAISED, "style:text-position", ("0", "-", "sub")),
            (Look.HIDDEN, "text:display", ("true",)),
        ):
            if (value := next(self._inherited(style, key), None)) is not None:
                around = around & ~flag if value.startswith(plain) else around | flag
        return around
