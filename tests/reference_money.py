"""The plain simulator's rules on money: prices, caps, owning and leaving. Amounts are exact."""

from bisect import bisect_left
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from math import floor

from railplanner.model import Month

DAY = timedelta(1)


def hundredths(amount):
    return round((amount or 0) * 100)


def prices_of(modes):
    """By level. The longest visit at a workshop pays for the way there."""
    prices, reached = {}, set()
    for mode in sorted(modes, key=lambda m: (m.minutes // 1440, m.level.rank), reverse=True):
        prices[mode.level] = mode.price - mode.fare * (mode.shops in reached)
        reached.add(mode.shops)
    return prices


def year_of(project, month):
    return month.year if month.month >= (project.year_starts or 1) else month.year - 1


def months_of(project):
    return [project.start + offset for offset in range(project.months)]


def cash_of(project, amount, month):
    years = year_of(project, month) - (project.price_year or year_of(project, project.start))
    return floor(
        amount * (1 + Fraction(str(project.inflation_percent)) / 100) ** years + Fraction(1, 2)
    )


def worth_today(project, amount, month):
    return amount / (1 + project.discount_percent / 100) ** ((month - project.start) / 12)


def twelfth(yearly, month):
    return yearly * month.month // 12 - yearly * (month.month - 1) // 12


def is_heavy(level, levels):
    nested = [each for each in levels if not each.separate]
    return level.duration_days >= 7 or level in nested[-1:]


def cost_of_bays(project, month):
    total = 0
    for name in {row.name for row in project.workshops}:
        own, costs = [row for row in project.workshops if row.name == name], [0]
        usual = [row for row in own if not (row.first or row.last)]
        for day in (month.first_day + n * DAY for n in range(month.days)):
            dated = [
                r for r in own if r not in usual and (r.first or day) <= day <= (r.last or day)
            ]
            for row in (dated or usual)[:1]:
                prices = [
                    r.cost_per_bay_year for r in (row, *usual) if r.cost_per_bay_year is not None
                ]
                costs.append(row.bays * hundredths(prices[0] if prices else 0))
        total += max(costs)
    return twelfth(total, month)


class Caps:
    """For projects without closed months."""

    def __init__(self, project):
        self.project, self.spent, self.kept = project, Counter(), {}

    def row(self, day):
        year = year_of(self.project, Month.of(day))
        return next((row for row in self.project.budgets if row.year == year), None)

    def covers(self, unit, level, day):
        row = self.row(day)
        return bool(row) and (
            level.name in row.levels if row.levels else is_heavy(level, unit.levels)
        )

    def price(self, unit, prices, day):
        return sum(price for level, price in prices.items() if self.covers(unit, level, day))

    def end(self, day):
        following = year_of(self.project, Month.of(day)) + 1
        return min(date(following, self.project.year_starts or 1, 1), self.project.end)

    def holds(self, amount, day):
        project, row = self.project, self.row(day)
        year = [Month(row.year, project.year_starts or 1) + n for n in range(12)]
        known = [
            m
            for m in year
            if m <= project.last_month and (m >= project.start or row.spent is not None)
        ]
        cap = max(hundredths(row.cap) * len(known) // 12 - hundredths(row.spent), 0)
        return cash_of(project, self.spent[row.year] + amount, Month.of(day)) <= cap

    def needs(self, unit, today, done=frozenset(), before=date.min):
        """The open bookings of the project, and a return charge that the month's job leads to."""
        end, by_day, renewed = min(self.end(today), unit.end), {}, set(done)
        today = max(today, unit.first)
        if today >= end:
            return 0
        for level, day, kind, mode in unit.bookings:
            if (
                kind in ("firm", "wait", "run")
                and day < end
                and not (level in done and day < before)
            ):
                modes = by_day.setdefault(max(day, today), {})
                modes[level] = mode or modes.get(level) or unit.workshops.modes(level)[0]
        total = 0
        for levels in by_day.values():
            lighter = {k for level in levels for k in unit.included(level) - {level}}
            prices = {k: mode.price for k, mode in levels.items() if k not in lighter}
            total += self.price(unit, prices, today)
            renewed |= levels.keys() | lighter
        level = unit.return_level
        is_returned = level and level not in renewed and unit.leaves <= self.end(today)
        if is_returned and unit.has_too_little_left(today, unit.pace_on(today)):
            total += self.price(unit, {level: hundredths(level.cost)}, today)
        return total

    def review(self, unit, today):
        self.kept[unit] = self.needs(unit, today) if self.row(today) else 0

    def can_pay(self, unit, modes, today, days_ahead=0):
        levels = prices_of(modes)
        price = self.price(unit, levels, today)
        if not price:
            return True
        kinds = ("firm", "wait", "run")
        booked = {b[0] for b in unit.bookings if b[1] <= today and b[2] in kinds}
        if all(level in booked for level in levels if self.covers(unit, level, today)):
            return self.holds(price, today)
        done = {k for level in levels for k in unit.included(level)}
        days = max(days_ahead + 1, *((mode.dates(today)[2] - today).days for mode in modes))
        own = min(self.kept[unit], self.needs(unit, today, done, today + days * DAY))
        return self.holds(price + sum(self.kept.values()) - self.kept[unit] + own, today)

    def overspend(self):
        """The least that would have had to go unpaid, for every cap to hold."""
        total, months = 0, months_of(self.project)
        for year, day in {year_of(self.project, m): m.first_day for m in months}.items():
            if spent := self.spent[year]:
                amounts = range(spent + 1)
                total += bisect_left(amounts, True, key=lambda less, d=day: self.holds(-less, d))
        return total / 100

    def pay(self, unit, prices, today):
        if row := self.row(today):
            self.spent[row.year] += self.price(unit, prices, today)
