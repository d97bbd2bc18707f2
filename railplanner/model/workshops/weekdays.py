"""The days of the week on which a workshop works, as text. Monday is 0."""

from collections.abc import Collection
from functools import cache
from itertools import groupby

# not translated: files hold them
NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
EVERY_DAY = frozenset(range(7))
SATURDAY = 5


def days_from(first: int, last: int) -> list[int]:
    """Both included, and over the week's end if need be."""
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


@cache
def weekdays_of(text: str | None) -> frozenset[int]:
    """Blank is every day. Empty if the text is not like Mon-Fri or Mon|Wed|Sat."""
    days: set[int] = set()
    for part in text.split("|") if text else ["-".join(NAMES[::6])]:
        ends = [end.strip().title() for end in part.split("-")]
        if len(ends) > 2 or not set(ends) <= set(NAMES):
            return frozenset()
        days.update(days_from(NAMES.index(ends[0]), NAMES.index(ends[-1])))
    return frozenset(days)


def weekdays_text(days: Collection[int]) -> str:
    stretches = [list(own) for works, own in groupby(range(7), days.__contains__) if works]
    return "|".join(
        "-".join(NAMES[day] for day in dict.fromkeys((own[0], own[-1]))) for own in stretches
    )
