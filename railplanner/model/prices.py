"""Budget years, prices that rise with them, and what a later payment is worth today."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railplanner.model.dates import Month
from railplanner.model.units import CENTS, cents

if TYPE_CHECKING:
    from railplanner.model.project import Project

# A product that is exactly a half may come out a hair below it in floating point.
NUDGE = 1 + 2**-48


def year_of(project: Project, month: Month) -> int:
    """A budget year is named after the calendar year in which it starts."""
    return month.year - (month.month < (project.year_starts or 1))


def first_month_of(project: Project, year: int) -> Month:
    return Month(year, int(project.year_starts or 1))


def years_of(project: Project) -> tuple[int, ...]:
    """The budget years that the horizon touches."""
    return tuple(range(year_of(project, project.start), year_of(project, project.last_month) + 1))


def first_months(project: Project) -> NDArray[np.int64]:
    """For each of those years, its first month in the horizon, counted from 0."""
    firsts = [first_month_of(project, year) - project.start for year in years_of(project)]
    return np.array(firsts, np.int64).clip(min=0)


def price_year_of(project: Project) -> int:
    return int(project.price_year or year_of(project, project.start))


def price_level(project: Project, year: int) -> float:
    """That budget year's prices as a multiple of the tables'."""
    return float((1 + project.inflation_percent / 100) ** (year - price_year_of(project)))


def price_levels(project: Project, months: int) -> NDArray[np.float64]:
    """[month], from the start."""
    first = year_of(project, project.start)
    years = (np.arange(months) + (project.start - first_month_of(project, first))) // 12
    return np.array([price_level(project, first + n) for n in range(years[-1] + 1)])[years]


def raised(hundredths: ArrayLike, level: float | NDArray[np.float64]) -> Any:
    """From the tables' prices to cash, rounded half up."""
    amounts = np.asarray(hundredths, np.float64)
    return np.where(np.equal(level, 1), amounts, np.floor(amounts * level * NUDGE + 0.5))


def in_cash(project: Project, price: float, month: Month) -> float:
    """What a price of the tables comes to in that month."""
    if not project.inflation_percent:
        return price
    return float(raised(cents(price), price_level(project, year_of(project, month)))) / CENTS


def discount_factors(percent: float, months: int) -> NDArray[np.float64]:
    """[month]: what a payment in that month is worth at the start."""
    return np.asarray((1 + percent / 100) ** (-np.arange(months) / 12))


def with_start(project: Project, start: Month) -> Project:
    """Prices that rise stay those of the year that they were given for."""
    rises = any(case.inflation_percent for case in project.cases.values())
    year = price_year_of(project) if rises else project.price_year
    return replace(project, start=start, price_year=year)
