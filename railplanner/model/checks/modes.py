"""Checks that each level can be done at its workshops."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from railplanner.model.limits import MAX_CHOICES, MAX_DAYS, MAX_MONEY
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.units import cents
from railplanner.model.workshops.modes import Mode
from railplanner.model.workshops.sites import Site
from railplanner.text import tr, trn

_REGULAR = 4  # so many openings in a row that are too short are a working week, not a closure


class _Openings(NamedTuple):
    """Whether a visit `fits` any stretch of days with a bay, and the longest series of them in the
    horizon that are all too short: their `number`, their first day and their last."""

    fits: bool
    number: int
    first: date
    last: date


def check_modes(
    project: Project, modes: Mapping[tuple[str, str], Sequence[Mode]], rows: Mapping[Site, int]
) -> Iterator[Problem]:
    """`rows` has each site's first row. A workshop is told of one fault of each kind."""
    served = sorted((own for own in modes.values() if own[0].site), key=lambda own: -own[0].minutes)
    faults = _Faults(project)
    found: dict[tuple[int, str | None], Problem] = {}
    for own in served:
        for site, column, message, is_warning in faults.of(own):
            problem = Problem(message, "workshops", rows[site], column, is_warning)
            found.setdefault((rows[site], problem.code), problem)
    return iter(found.values())


class _Faults:
    def __init__(self, project: Project) -> None:
        self._start, self._end = project.start.first_day, project.end
        self._after = (project.start + project.months + 12).first_day
        self._openings: dict[tuple[Site, int], _Openings] = {}

    def of(self, modes: Sequence[Mode]) -> Iterator[tuple[Site, str, str, bool]]:
        """For one level: the site, the column, the text, and whether it is only a warning."""
        sites = [mode.site for mode in modes if mode.site]
        names = {"level": modes[0].level.name, "policy": modes[0].level.policy}
        if len(sites) > MAX_CHOICES:
            message = tr(
                "{level} of {policy} can go to more than {most} workshops that do not share their "
                "bays",
                code="too_many",
                most=MAX_CHOICES,
                **names,
            )
            yield sites[MAX_CHOICES], "levels", message, False
        beyond = [
            (site, *fault, False)
            for site, mode in zip(sites, modes, strict=True)
            for fault in self._beyond_limits(mode, names | {"workshop": site.name})
        ]
        yield from beyond
        if beyond:
            return
        openings = [self._openings_at(site, mode) for site, mode in zip(sites, modes, strict=True)]
        if all(site.queues for site in sites) and not any(each.fits for each in openings):
            yield sites[0], "bays", _never(modes[0], sites[0], openings[0]), False
            return
        for site, own in zip(sites, openings, strict=True):
            if own.number >= _REGULAR:
                message = tr(
                    "from {first} to {last}, {workshop} never has a bay for long enough for "
                    "{level} of {policy}. {advice}",
                    code="no_bay",
                    first=own.first,
                    last=own.last,
                    workshop=site.name,
                    advice=_advice(),
                    **names,
                )
                yield site, "bays", message, True
        if all(site.terms.after_days for site in sites):
            message = tr(
                "every workshop for {level} of {policy} has after_days, so a vehicle waits even "
                "when a bay is free",
                code="needless_wait",
                **names,
            )
            yield sites[0], "after_days", message, True

    def _beyond_limits(self, mode: Mode, names: dict[str, str]) -> Iterator[tuple[str, str]]:
        if mode.is_plain:
            return
        if mode.price > cents(MAX_MONEY):
            text = tr(
                "{level} of {policy} would cost more than the limit of {most} at {workshop}",
                code="out_of_range",
                most=MAX_MONEY,
                **names,
            )
            yield "price_percent", text
        way = mode.terms.transfer_days
        inside = mode.days_inside(self._start, self._after + timedelta(way))
        if inside.max() + 2 * way > MAX_DAYS:
            text = tr(
                "{level} of {policy} would take more than {most} days at {workshop}; check its "
                "terms, its working days and its closures",
                code="too_long",
                most=MAX_DAYS,
                **names,
            )
            yield "workshop", text

    def _openings_at(self, site: Site, mode: Mode) -> _Openings:
        if (site, mode.days) not in self._openings:
            self._openings[site, mode.days] = self._find_openings(site, mode)
        return self._openings[site, mode.days]

    def _find_openings(self, site: Site, mode: Mode) -> _Openings:
        rows = [row for own in site.members.values() for row in own]
        dates = [day for row in rows for day in (row.first, row.last) if day]
        if not mode.takes_bay or not dates:
            has_room = not mode.takes_bay or any(row.bays for row in rows)
            return _Openings(has_room, 0, self._start, self._start)
        start = min(*dates, self._start) - timedelta(2 * MAX_DAYS)
        stop = max(*dates, self._end) + timedelta(2 * MAX_DAYS + 1)
        edges = np.flatnonzero(np.diff(site.bays(start, stop) > 0, prepend=False, append=False))
        firsts, stops = edges[::2], edges[1::2]
        needed = mode.days_inside(start, stop)[firsts] + site.terms.turnaround_days
        fits = stops - firsts >= needed
        inside = (stops > (self._start - start).days) & (firsts < (self._end - start).days)
        series = np.flatnonzero(np.diff(inside & ~fits, prepend=False, append=False)).reshape(-1, 2)
        if not len(series):
            return _Openings(bool(fits.any()), 0, self._start, self._start)
        one, after = series[np.diff(series).argmax()]
        first, last = (start + timedelta(int(day)) for day in (firsts[one], stops[after - 1] - 1))
        # Where a list of weekends ends, or has not yet begun, there seems to be room for anything.
        room = np.minimum(stops, (self._end - start).days) - firsts.clip((self._start - start).days)
        is_enough = room >= needed if after - one >= _REGULAR else fits
        return _Openings(bool(is_enough.any()), int(after - one), first, last)


def _advice() -> str:
    return tr(
        "No visit may be inside on a day without bays. For days on which work only pauses, give "
        "working_days or a closure instead"
    )


def _never(mode: Mode, site: Site, openings: _Openings) -> str:
    fault = trn(
        "{level} of {policy} can never get a bay: it takes {count} day, and {workshop} "
        "never has one for so long",
        "{level} of {policy} can never get a bay: it takes {count} days, and {workshop} "
        "never has one for so long",
        mode.days + site.terms.turnaround_days,
        code="no_bay",
        level=mode.level.name,
        policy=mode.level.policy,
        workshop=site.name,
    )
    if openings.number < _REGULAR:
        return fault
    return tr("{fault}. {advice}", code="no_bay", fault=fault, advice=_advice())
