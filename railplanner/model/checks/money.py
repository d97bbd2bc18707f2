"""Checks of rates, caps, and how vehicles leave."""

import math
from collections.abc import Iterator

from railplanner.model import limits
from railplanner.model.caps import capped_levels
from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.prices import first_month_of, in_cash, price_year_of, year_of
from railplanner.model.problems import Problem, unknown_level
from railplanner.model.project import Project
from railplanner.model.rows import LeavesAs, Vehicle
from railplanner.text import Plural, format_number, tr

_LIKE_A_SHARE = 0.2  # a rate below this was most likely meant as a hundred times as much


def check_money(project: Project, faulty: Faulty) -> Iterator[Problem]:
    settings = [] if ("project", None) in faulty else list(_check_settings(project))
    yield from settings
    years = list(_check_years(project, faulty))
    yield from years
    is_sound = ("project", None) not in faulty and all(p.warning for p in (*settings, *years))
    if is_sound and sound_policies(project, faulty) == set(project.levels_by_policy):
        yield from _check_prices_fit(project, faulty)
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        yield from _check_leaving(project, index, vehicle)


def _check_settings(project: Project) -> Iterator[Problem]:
    for name in ("inflation_percent", "discount_percent"):
        if 0 < (rate := getattr(project, name)) < _LIKE_A_SHARE:
            message = tr(
                "this is read as {rate}% a year; for {meant}%, write {meant}",
                code="small_rate",
                rate=rate,
                meant=round(100 * rate, 6),
            )
            yield Problem(message, "project", column=name, warning=True)
    ends = (year_of(project, month) for month in (project.start, project.last_month + 12))
    years = max(abs(year - price_year_of(project)) for year in ends)
    if years * math.log1p(project.inflation_percent / 100) > math.log(limits.MAX_PRICE_RISE):
        message = tr(
            "at {rate}% a year from {year}, prices change more than {most} times over",
            code="out_of_range",
            rate=project.inflation_percent,
            year=str(price_year_of(project)),
            most=limits.MAX_PRICE_RISE,
        )
        yield Problem(message, "project", column="inflation_percent")
    if fault := price_tag_fault(project):
        yield Problem(fault[1], "project", column=fault[0])


def price_tag_fault(project: Project) -> tuple[str, str] | None:
    """The setting that is wrong, and why."""
    life = project.life_years
    if project.purchase_price is not None and life is None:
        return "life_years", tr("a purchase price needs a life in years", code="missing_value")
    if life is not None and project.purchase_price is None:
        return "purchase_price", tr("a life needs a purchase price", code="missing_value")
    if life is not None and not 1 <= life <= limits.MAX_LIFE_YEARS:
        return "life_years", tr(
            "a life must be 1 to {most} years", code="out_of_range", most=limits.MAX_LIFE_YEARS
        )
    return None


def _check_years(project: Project, faulty: Faulty) -> Iterator[Problem]:
    seen: dict[int, int] = {}
    for index, row in sound_rows(project, "budgets", faulty):
        if (first := seen.setdefault(row.year, index)) != index:
            message = tr(
                "{year} is given twice: row {number} already has its cap",
                code="duplicate_year",
                year=str(row.year),
                number=str(first + 1),
            )
            yield Problem(message, "budgets", index, "year")


def _check_prices_fit(project: Project, faulty: Faulty) -> Iterator[Problem]:
    years = range(year_of(project, project.start), year_of(project, project.last_month) + 1)
    rows = [row for _, row in sound_rows(project, "budgets", faulty) if row.year in years]
    levels = [capped_levels(project, row) for row in rows]
    used = {project.policy_by_type.get(vehicle.type) for vehicle in project.vehicles}
    for index, level in enumerate(project.policies if rows else ()):
        own = [r for r, its in zip(rows, levels, strict=True) if (level.policy, level.name) in its]
        prices = (in_cash(project, level.price, first_month_of(project, int(r.year))) for r in own)
        fits = any(price <= row.cap for price, row in zip(prices, own, strict=True))
        if own and not fits and level.policy in used:
            message = tr(
                "{level} of {policy} costs {price}, which is more than any year's cap holds, so "
                "its vehicles wait for a year without one",
                code="above_cap",
                level=level.name,
                policy=level.policy,
                price=format_number(level.price),
            )
            yield Problem(message, "policies", index, "cost", warning=True)


def _check_leaving(project: Project, index: int, vehicle: Vehicle) -> Iterator[Problem]:
    name, level, percent = vehicle.name, vehicle.return_level, vehicle.return_percent
    levels = [each.name for each in project.levels_of(vehicle)]
    if level and levels and level not in levels:
        yield Problem(unknown_level(name, level), "vehicles", index, "return_level")
    if (level is None) != (percent is None):
        message = tr(
            "a return condition needs both a level and the share of it that must be left",
            code="missing_value",
        )
        yield Problem(message, "vehicles", index, "return_percent" if level else "return_level")
    elif level and vehicle.leaves_as != LeavesAs.RETURNED:
        message = tr(
            "{vehicle} has a return condition, which counts only if it leaves as '{value}'",
            code="not_returned",
            vehicle=name,
            value=str(LeavesAs.RETURNED),
        )
        together = Plural(
            "{count} vehicle has a return condition but is not returned",
            "{count} vehicles have a return condition but are not returned",
        )
        yield Problem(
            message, "vehicles", index, "leaves_as", True, subject=name, together=together
        )
    if vehicle.leaves_as and vehicle.last is None:
        message = tr(
            "{vehicle} has no last month, so it does not leave", code="never_leaves", vehicle=name
        )
        together = Plural(
            "{count} vehicle is to leave but has no last month",
            "{count} vehicles are to leave but have no last month",
        )
        yield Problem(message, "vehicles", index, "to", True, subject=name, together=together)
