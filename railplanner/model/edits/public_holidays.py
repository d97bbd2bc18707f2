"""A country's public holidays as rows of closures, so that a library's update changes no figure."""

from collections.abc import Iterator
from dataclasses import replace

from railplanner.model.limits import LAST_YEAR
from railplanner.model.problems import InputError
from railplanner.model.project import Project
from railplanner.model.rows import Closure, grouped_by
from railplanner.text import tr
from railplanner.text.language import ENGLISH, language

YEARS_AFTER = 10  # the horizon, which moves on as months are closed


def countries() -> dict[str, str]:
    """By their ISO codes, the names in the user's language."""
    import holidays  # slow to import, and seldom needed

    names = language().territories
    return {code: names[code] for code in holidays.list_supported_countries() if code in names}


def regions(country: str) -> dict[str, str]:
    """By their codes, the names of those that may have holidays of their own."""
    import holidays

    found = holidays.country_holidays(country)
    names = {code: name for name, code in reversed(found.subdivisions_aliases.items())}
    return {code: names.get(code, code) for code in found.subdivisions}


def with_holidays(
    project: Project, country: str, region: str | None = None, workshop: str | None = None
) -> Project:
    """The `country` is an ISO code, such as PL, and the `region` one such as BY in DE. The rows are
    for one `workshop`, or else for all. They reach ten years past the horizon, and a holiday that
    is on the same day in all of these has one row."""
    known = {replace(row, reason=None) for row in project.closures}
    rows = (
        row
        for row in _closures(project, country, region, workshop)
        if replace(row, reason=None) not in known
    )
    return replace(project, closures=(*project.closures, *rows))


def _closures(
    project: Project, country: str, region: str | None, workshop: str | None
) -> Iterator[Closure]:
    import holidays

    years = range(project.start.year, min(project.last_month.year + YEARS_AFTER, LAST_YEAR) + 1)
    own = language().language
    try:
        found = holidays.country_holidays(
            country.upper(), region, years, language="en_US" if own == ENGLISH else own
        )
    except NotImplementedError:
        found = None
    if not found:
        place = f"{country}-{region}" if region else country
        raise InputError(
            tr("no public holidays are known for '{place}' then", code="unknown_name", place=place)
        )
    by_day = grouped_by(sorted(found), lambda day: (day.month, day.day))
    yearly = {days[0] for days in by_day.values() if len(days) == len(years)}
    single = {day for days in by_day.values() if len(days) < len(years) for day in days}
    for day in (*sorted(yearly), *sorted(single)):
        yield Closure(workshop, day, None, day in yearly, found[day][:80].strip())
