"""What a spreadsheet's number format adds to a number."""

import operator
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

PERCENT = 0.01  # the scale of a real percent sign; one in quotation marks has none

_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<condition>[<>=][^\]]*)\]|\[[^\]]*\]|[_*]."
    r"|(?P<digits>general|[0#?][0#?.,]*(?:e[-+]0+)?)|(?P<bare>.)",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"(<=|>=|<>|!=|<|>|=)\s*(-?[\d.]+)")
_TESTS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
    "<>": operator.ne,
    "!=": operator.ne,
}
_LONGEST_CODE, _LARGEST_SCALE = 500, 1e12


class Unit(NamedTuple):
    """The text beside a number, and by how much the number is divided to be shown."""

    text: str
    scale: float = 1


class Section(NamedTuple):
    unit: Unit | None
    condition: str = ""

    def holds_for(self, value: float) -> bool:
        with suppress(ValueError):
            if found := _CONDITION.search(self.condition):
                return _TESTS[found[1]](value, float(found[2]))
        return True


class NumberFormat(NamedTuple):
    sections: tuple[Section, ...]

    def unit_for(self, value: float) -> Unit | None:
        """What is shown for 0 or for a negative number, such as "free", is no unit."""
        return next((s.unit for s in self.sections if s.holds_for(abs(value) or 1)), None)

    @property
    def has_unit(self) -> bool:
        return any(section.unit for section in self.sections)


def unit_among(text: str, scale: float = 1) -> Unit | None:
    """None for mere spacing and punctuation."""
    text = " ".join(text.split()).strip(" ()+-−.,'’")
    is_unit = any(sign.isalpha() or sign in "%€$£¥₹₽₴" for sign in text)
    scale = scale if PERCENT <= scale <= _LARGEST_SCALE else 1
    return Unit(text if is_unit else "", scale) if is_unit or scale != 1 else None


def format_of(code: str) -> NumberFormat:
    """From its code, as xlsx and xls have it."""
    sections: list[Section] = []
    text, scale, condition = "", 1.0, ""
    for part in _PART.finditer(code[:_LONGEST_CODE]):
        bare = part["bare"] or ""
        if bare == ";" and not condition:
            break
        if bare == ";":
            sections.append(Section(unit_among(text, scale), condition))
            text, scale, condition = "", 1.0, ""
            continue
        if bare and bare.lower() in "dmyhs@":
            return NumberFormat(tuple(sections))  # a date, a time or text
        if digits := part["digits"]:
            text += " "
            scale *= 1_000 ** min(len(digits) - len(digits.rstrip(",")), 9)
        scale *= PERCENT if bare == "%" else 1
        condition = part["condition"] or condition
        text += part["quoted"] or part["escaped"] or part["currency"] or bare
    return NumberFormat((*sections, Section(unit_among(text, scale), condition)))
