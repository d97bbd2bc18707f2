"""Calendar months, and time limits counted in days or months."""

from __future__ import annotations

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from typing import Literal

from railplanner.model.problems import InputError
from railplanner.text import tr, trn


@dataclass(frozen=True, order=True, slots=True)
class Month:
    year: int
    month: int

    def __post_init__(self) -> None:
        if not (1 <= self.month <= 12 and 1 <= self.year <= 9999):
            raise ValueError(
                tr("{text} is not a month", code="bad_date", text=f"{self.year}-{self.month:02}")
            )

    @classmethod
    def parse(cls, text: str) -> Month:
        found = re.fullmatch(r"(\d{4})-(\d{1,2})", text.strip())
        if not found:
            raise ValueError(
                tr("'{text}' is not a month; write it like 2024-01", code="bad_date", text=text)
            )
        return cls(int(found[1]), int(found[2]))

    @classmethod
    def of(cls, day: date) -> Month:
        return cls(day.year, day.month)

    @property
    def days(self) -> int:
        return calendar.monthrange(self.year, self.month)[1]

    @property
    def first_day(self) -> date:
        return date(self.year, self.month, 1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.month, self.days)

    def __add__(self, months: int) -> Month:
        year, index = divmod(self.year * 12 + self.month - 1 + int(months), 12)
        return Month(year, index + 1)

    def __sub__(self, other: Month) -> int:
        return (self.year - other.year) * 12 + self.month - other.month

    def __str__(self) -> str:
        return f"{self.year:04}-{self.month:02}"


def start_month(given: Month | str) -> Month:
    try:
        return Month.parse(given) if isinstance(given, str) else given
    except ValueError as error:
        raise InputError(tr("start: {fault}", fault=error)) from None


@dataclass(frozen=True, slots=True)
class TimeLimit:
    """So many days or calendar months. Years are kept as months."""

    count: int
    unit: Literal["days", "months"]

    def after(self, day: date) -> date:
        if self.unit == "days":
            return day + timedelta(self.count)
        month = Month.of(day) + self.count
        return date(month.year, month.month, min(day.day, month.days))

    def before(self, day: date) -> date:
        return TimeLimit(-self.count, self.unit).after(day)

    @property
    def fewest_days(self) -> int:
        """The shortest that this limit can be, over all the days it may count from."""
        return self.count if self.unit == "days" else _fewest_days_in(self.count)

    @property
    def label(self) -> str:
        """For messages, in the user's language."""
        if self.unit == "days":
            return trn("{count} day", "{count} days", self.count, count=str(self.count))
        if self.count % 12:
            return trn("{count} month", "{count} months", self.count, count=str(self.count))
        return trn("{count} year", "{count} years", self.count // 12)

    def __str__(self) -> str:
        """Always in English: files and fingerprints hold it."""
        count, unit = self.count, self.unit[:-1]
        if self.unit == "months" and count % 12 == 0:
            count, unit = count // 12, "year"
        return f"{count} {unit}{'' if count == 1 else 's'}"


@cache
def _fewest_days_in(months: int) -> int:
    # A span holds the fewest leap days around 2100, which has none.
    firsts = (Month(2096, 3) + offset for offset in range(60))
    return min(((first + months).first_day - first.first_day).days for first in firsts)
