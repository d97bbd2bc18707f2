"""The months of the year in which a job runs, as text."""

from itertools import groupby

# not translated: files hold them
NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def months_from(first: int, last: int) -> list[int]:
    """Both included, and over the year's end if need be."""
    return [(first + step - 1) % 12 + 1 for step in range((last - first) % 12 + 1)]


def season_text(season: tuple[int, ...]) -> str:
    """By name, because a spreadsheet would turn 8-12 into a date."""
    turn = next((month for month in range(1, 13) if month not in season), 1)
    in_order = months_from(turn, turn - 1)
    stretches = [list(own) for runs, own in groupby(in_order, season.__contains__) if runs]
    return "|".join(
        "-".join(NAMES[month - 1] for month in dict.fromkeys((own[0], own[-1])))
        for own in stretches
    )
