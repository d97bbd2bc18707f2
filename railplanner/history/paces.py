"""Learns paces. A record is drawn towards its type's median, the more so the shorter it is.

How far is not fixed: it follows from how much the fleet's months differ, set against how much its
vehicles or jobs do. That is Bühlmann's credibility.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import sqrt
from statistics import median
from typing import NamedTuple

from railplanner.history.dated_lists import record_in_list
from railplanner.history.running import DAYS_A_MONTH, RECENT_MONTHS, Stretch, stretches
from railplanner.model import Job, Month, Project
from railplanner.model.counters import KM
from railplanner.model.limits import MAX_PERCENT
from railplanner.model.rows import grouped_by

_ENOUGH = 10  # stretches beyond each record's first, to tell how much months differ
_MAD = 1.48  # a standard deviation, in median deviations
_MEDIAN = 1.57  # the variance of a median, in that of a mean
_LEAST_DAYS = 7  # in service, for a month to tell a job's pace


class Errors(NamedTuple):
    """By how many percent a month's km vary, and how far the lasting pace may be off."""

    variation: float = 20.0
    drift: float = 10.0
    is_learnt: bool = False


USUAL_ERRORS = Errors()


@dataclass(frozen=True)
class Learnt:
    """By record: the pace to plan with, its own mean, its type's median, its length in months, and
    by what share the learnt pace is typically off. `variation` is the share by which months differ;
    None if the records are too short to tell."""

    paces: dict[str, float]
    own: dict[str, float]
    medians: dict[str, float]
    months: dict[str, float]
    doubts: dict[str, float]
    variation: float | None


def _mean(record: Sequence[Stretch]) -> float:
    return sum(each.km for each in record) / sum(each.days for each in record)


def learnt(records: Mapping[str, Sequence[Stretch]], kinds: Mapping[str, Hashable]) -> Learnt:
    own = {key: _mean(record) for key, record in records.items()}
    months = {key: sum(s.days for s in record) / DAYS_A_MONTH for key, record in records.items()}
    by_kind = grouped_by(own, kinds.__getitem__)
    middle = {kind: median(own[key] for key in keys) for kind, keys in by_kind.items()}
    medians = {key: middle[kinds[key]] for key in own}
    apart = [own[key] / medians[key] - 1 for key in own]
    variation, within = _variation(records, own), (USUAL_ERRORS.variation / 100) ** 2
    if variation is not None:
        within = variation**2
    elif own:  # months cannot differ by more than the records do
        within = min(within, (_MAD * median(map(abs, apart))) ** 2 * median(months.values()))
    between = _between(apart, len(own) - len(by_kind), [within / n for n in months.values()])
    paces, doubts = {}, {}
    for key, length in months.items():
        trust = between / (between + within / length)
        paces[key] = trust * own[key] + (1 - trust) * medians[key]
        of_median = _MEDIAN * (between + within / length) / len(by_kind[kinds[key]])
        doubts[key] = sqrt((1 - trust) * between + (1 - trust) ** 2 * of_median)
    return Learnt(paces, own, medians, months, doubts, variation)


def _variation(records: Mapping[str, Sequence[Stretch]], own: Mapping[str, float]) -> float | None:
    freedom = sum(len(record) - 1 for record in records.values())
    squares = sum(
        each.days / DAYS_A_MONTH * (each.pace / own[key] - 1) ** 2
        for key, record in records.items()
        for each in record
    )
    return sqrt(squares / freedom) if freedom >= _ENOUGH else None


def _between(apart: Sequence[float], freedom: int, by_chance: Sequence[float]) -> float:
    """The variance of the lasting paces. A few noisy records say little, so then it is nearer to
    what real fleets show."""
    usual = (USUAL_ERRORS.drift / 100) ** 2
    if freedom < 1:
        return usual
    seen = sum(share**2 for share in apart) / freedom
    chance = sum(by_chance) / len(by_chance)
    trust = usual**2 / (usual**2 + 2 * (chance + usual) ** 2 / freedom)
    return max(trust * (seen - chance) + (1 - trust) * usual, usual / 25)


def vehicle_paces(project: Project, before: date | None = None) -> Learnt:
    """Km a day in service, from the logs `before` a day or else the start. Without logs, a
    vehicle's km since its dated visits serve."""
    before = before or project.start.first_day
    kinds = {vehicle.name: vehicle.type for vehicle in project.vehicles}
    records = {name: own for name, own in stretches(project, before).items() if name in kinds}
    for vehicle in project.vehicles if before == project.start.first_day else ():
        if vehicle.name not in records and (found := record_in_list(vehicle, before, KM)):
            days = min(found[0], RECENT_MONTHS * DAYS_A_MONTH)
            if found[1]:
                records[vehicle.name] = [Stretch(days, found[1] * days / found[0])]
    return learnt(records, kinds)


def learn_paces(project: Project) -> dict[str, float]:
    """By vehicle: the km that it can be expected to run on a day in service. One without a record
    has its type's median, if there is one."""
    return with_medians(project, vehicle_paces(project))


def with_medians(project: Project, found: Learnt) -> dict[str, float]:
    medians = {v.type: found.medians[v.name] for v in project.vehicles if v.name in found.medians}
    paces = ((v.name, found.paces.get(v.name, medians.get(v.type))) for v in project.vehicles)
    return {name: round(pace, 1) for name, pace in paces if pace is not None}


def holds_in(job: Job, month: Month) -> bool:
    is_inside = (job.first or month) <= month <= (job.last or month)
    return is_inside and (not job.season or month.month in job.season)


def job_factors(project: Project) -> Learnt:
    """By job, from the closed months: what it runs, as a factor on the km in its table."""
    rows = grouped_by(project.single_jobs, lambda job: job.name)
    types = {vehicle.name: vehicle.type for vehicle in project.vehicles}
    records: dict[str, list[Stretch]] = {}
    kinds: dict[str, Hashable] = {}
    for closed in project.closed_months[-RECENT_MONTHS:]:
        for ran in closed.vehicles:
            days = closed.month.days - ran.days_out
            job = next((row for row in rows.get(ran.job, ()) if holds_in(row, closed.month)), None)
            if job and job.km and ran.is_read and ran.km > 0 and days >= _LEAST_DAYS:
                records.setdefault(ran.job, []).append(Stretch(days, ran.km / job.km))
                kinds[ran.job] = types.get(ran.vehicle)
    return learnt(records, kinds)


def fleet_errors(project: Project) -> Errors:
    """From its jobs if enough months are closed, else from its logs, else what real fleets show."""
    jobs = job_factors(project)
    if jobs.variation is None:
        return errors_in_logs(project, project.start.first_day)
    off = (
        (jobs.own[job] - 1) ** 2 - jobs.variation**2 / months for job, months in jobs.months.items()
    )
    return _as_errors(jobs.variation, max(sum(off) / len(jobs.own), _doubt(jobs) ** 2))


def errors_in_logs(project: Project, before: date) -> Errors:
    """The drift is by how much paces learnt from the older half of the logs miss the newer half."""
    kinds = {vehicle.name: vehicle.type for vehicle in project.vehicles}
    records = {name: own for name, own in stretches(project, before).items() if name in kinds}
    whole = learnt(records, kinds)
    if whole.variation is None:
        return USUAL_ERRORS
    halves = {name: len(own) // 2 for name, own in records.items() if own[1:]}
    older = learnt({name: records[name][:half] for name, half in halves.items()}, kinds)
    misses = []
    for name, half in halves.items():
        newer = records[name][half:]
        chance = whole.variation**2 * DAYS_A_MONTH / sum(each.days for each in newer)
        misses.append((_mean(newer) / older.paces[name] - 1) ** 2 - chance)
    return _as_errors(whole.variation, max(sum(misses) / len(misses), _doubt(whole) ** 2))


def _doubt(found: Learnt) -> float:
    return median(found.doubts.values())


def _as_errors(variation: float, drift_squared: float) -> Errors:
    monthly, lasting = (
        min(round(100 * n, 1), MAX_PERCENT) for n in (variation, sqrt(drift_squared))
    )
    return Errors(monthly, lasting, True)
