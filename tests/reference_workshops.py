"""The plain simulator's workshops: their days, their terms and their bays."""

from collections import Counter
from datetime import timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil

from tests.reference_money import hundredths

DAY = timedelta(1)
WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
BLANK_TERMS = {
    "price_percent": 100,
    "duration_percent": 100,
    "transfer_days": 0,
    "transfer_cost": 0,
    "after_days": 0,
    "turnaround_days": 0,
}


def days_from(first, stop):
    return [first + n * DAY for n in range((stop - first).days)]


def weekdays(text):
    found = set()
    for part in (text or "Mon-Sun").split("|"):
        day = WEEK.index(part[:3])
        while WEEK[day] != part[-3:]:
            found.add(day)
            day = (day + 1) % 7
        found.add(day)
    return frozenset(found)


def rows_on(rows, day):
    """Those with dates come first."""
    own = [row for row in rows if (row.first or day) <= day <= (row.last or day)]
    return sorted(own, key=lambda row: not (row.first or row.last))


class Shop:
    """One workshop. If it has working days, it has a row without dates."""

    def __init__(self, project, name):
        self.name, self.rows = name, [row for row in project.workshops if row.name == name]
        self.serves = frozenset(
            (level.policy, level.name)
            for level in project.policies
            if level.name in self.rows[0].levels
            and level.policy in (self.rows[0].policies or [level.policy])
        )
        self.terms = {
            term: next((getattr(r, term) for r in self.rows if getattr(r, term) is not None), blank)
            for term, blank in BLANK_TERMS.items()
        }
        self.closures = frozenset(
            (each.first, each.last or each.first, each.every_year)
            for each in project.closures
            if each.workshop in (None, name)
        )
        self.usual = weekdays(next((r.working_days for r in self.rows if not r.first), None))
        self.works = cache(self.works)

    def is_like(self, other):
        def traits(shop):
            dated = {
                (r.first, r.last, weekdays(r.working_days)) for r in shop.rows if r.working_days
            }
            others = {each for each in dated if each[2] != shop.usual}
            return shop.serves, shop.terms, shop.closures, shop.usual, others

        return traits(self) == traits(other)

    def works(self, day):
        for first, last, every_year in self.closures:
            closed = days_from(first, last + DAY)
            if day in closed or (every_year and any(is_anniversary(day, each) for each in closed)):
                return False
            if every_year and (day.month, day.day) == (2, 29):  # it lies between the two
                pairs = pairwise(closed)
                if any((one.month, other.month) == (2, 3) for one, other in pairs):
                    return False
        stated = [row.working_days for row in rows_on(self.rows, day) if row.working_days]
        return day.weekday() in weekdays(stated[0] if stated else None)

    def bays(self, day):
        return next((row.bays for row in rows_on(self.rows, day)), 0)


def is_anniversary(day, other):
    return (day.month, day.day) == (other.month, other.day)


class Mode:
    """A level at some workshops that share their bays; at none, if `shops` is empty."""

    def __init__(self, level, shops):
        self.level, self.shops = level, shops
        vars(self).update(shops[0].terms if shops else BLANK_TERMS)
        self.name = " + ".join(shop.name for shop in shops)
        self.queues = bool(shops) and shops[0].rows[0].queue
        self.fare = hundredths(self.transfer_cost)
        share = Fraction(str(self.price_percent)) / 100
        self.price = round(hundredths(level.cost) * share) + self.fare
        self.minutes = own = round((level.duration_days or 0) * 1440)
        if self.duration_percent != 100:
            self.minutes = ceil(own * Fraction(str(self.duration_percent)) / 100)
            if max(own, self.minutes) >= 1440:
                self.minutes = ceil(Fraction(self.minutes, 1440)) * 1440

    def is_named(self, name):
        return any(shop.name == name for shop in self.shops)

    def works(self, day):
        return not self.shops or self.minutes < 1440 or self.shops[0].works(day)

    def dates(self, today, overrun=0):
        """When the vehicle arrives, leaves, and is back."""
        days = self.minutes / 1440
        left = int(days) + int(days * self.level.overrun_percent / 100 * overrun) * (days >= 1)
        day = arrival = today + self.transfer_days * DAY
        while left:
            left -= self.works(day)
            day += DAY
        return arrival, day, day + self.transfer_days * DAY

    def goes_with(self, other):
        """A vehicle that is sent away cannot be at another workshop too."""
        is_away = any(mode.transfer_days or mode.fare for mode in (self, other))
        return not (is_away and self.shops and other.shops and self.shops != other.shops)


class Workshops:
    def __init__(self, project):
        self.project, self.load = project, Counter()
        shops = [Shop(project, name) for name in dict.fromkeys(r.name for r in project.workshops)]
        self.sites = list(dict.fromkeys(tuple(filter(one.is_like, shops)) for one in shops))
        self.modes = cache(self.modes)
        for row in project.taken_bays:
            (site,) = (s for s in self.sites if row.workshop in [shop.name for shop in s])
            days = days_from(project.start.first_day, row.last + DAY)
            self.load.update((site, day) for day in days)

    def modes(self, level):
        sites = [site for site in self.sites if (level.policy, level.name) in site[0].serves]
        return [Mode(level, site) for site in sites or [()]]

    def mode_at(self, level, name):
        modes = self.modes(level)
        return next((mode for mode in modes if mode.is_named(name)), modes[0])

    def days_held(self, mode, arrival, done, end):
        """`end` is the day after the vehicle's last. One that leaves the fleet leaves its bay."""
        if end < self.project.end:
            if arrival >= end:
                return []
            done = min(done, end)
        return days_from(arrival, done + mode.turnaround_days * DAY) if mode.shops else []

    def has_bay(self, mode, today, end):
        days = self.days_held(mode, *mode.dates(today)[:2], end) if mode.queues else []
        if end == self.project.end:  # nothing is known of the days after it, but for the first
            days = days[:1] + [day for day in days if day < end]
        return all(self.load[mode.shops, day] < self.bays(mode.shops, day) for day in days)

    @staticmethod
    def bays(site, day):
        return sum(shop.bays(day) for shop in site)

    def take(self, stays, end):
        """`stays` are one vehicle's modes, each with the days on which it arrives and leaves."""
        self.load.update(
            {(stay[0].shops, day) for stay in stays for day in self.days_held(*stay, end)}
        )

    def overload(self):
        inside = (
            (key, count)
            for key, count in self.load.items()
            if self.project.start.first_day <= key[1] < self.project.end
        )
        return sum(max(count - self.bays(*key), 0) for key, count in inside)
