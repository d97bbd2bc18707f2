"""The usual questions of "what if", each as a changed copy of a project."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from railplanner.model.checks import require_valid, value_fault
from railplanner.model.columns import Kind
from railplanner.model.dates import Month, TimeLimit, start_month
from railplanner.model.edits.add_rows import with_types_listed
from railplanner.model.edits.dated import (
    jobs_split,
    with_last_month,
    with_usual_work_as_jobs,
    workshops_split,
)
from railplanner.model.edits.workshops import with_working_days, with_workshop
from railplanner.model.jobs import single_names, usual_work
from railplanner.model.limits import MAX_VARIANTS, MAX_VEHICLES
from railplanner.model.problems import InputError, unknown_name
from railplanner.model.project import Project
from railplanner.model.rows import Job, LeavesAs, Level, Vehicle, Workshop
from railplanner.text import listed, tr, trn
from railplanner.text.phrases import unused_name

MAIN_CASE = tr("Main case")
LEAST_PERCENT, MOST_PERCENT = -90, 200


def what_if(
    project: Project,
    *,
    more_vehicles: int = 0,
    vehicle_type: str | None = None,
    without: Iterable[str] = (),
    more_bays: int = 0,
    workshop: str | None = None,
    km_percent: float = 0.0,
    intervals: Mapping[str, float] | None = None,
    won: Iterable[Job] = (),
    lost: Iterable[str] = (),
    lost_from: Month | str | None = None,
    starting: Month | str | None = None,
    yearly_price: float | None = None,
    purchase_price: float | None = None,
    life_years: int | None = None,
    yearly_income: float | None = None,
    new_workshops: Iterable[Workshop] = (),
    working_days: str | None = None,
) -> Project:
    """A copy of the inputs with these changes, and without runs or variants. Raises InputError if
    the result has errors.

    `more_vehicles` are new, and of `vehicle_type` or else the commonest; `without` names those that
    go. `more_bays`, which in an exchange pool are units, may be negative. They and the
    `working_days`, such as "Mon-Sat", go to `workshop` or else the first. The `new_workshops` come
    after the project's own. All km and hours grow by `km_percent`, and each level's limits by its
    percent in `intervals`. The jobs in `won` are added, and those named in `lost` end before the
    month `lost_from`, or at once.

    The changes hold from the month `starting`, if that is given. Together they cost a
    `yearly_price`, or a `purchase_price` once in `life_years`, and bring a `yearly_income`.
    `compare_variants` weighs those against what the changes gain.
    """
    first = _later_month(project, starting, bool(intervals))
    changed = replace(
        project,
        runs=(),
        variants=(),
        change_from=first,
        yearly_price=yearly_price,
        purchase_price=purchase_price,
        life_years=life_years,
        yearly_income=yearly_income,
    )
    for name in without:
        changed = _without_vehicle(changed, name, first)
    if more_vehicles:
        kind = vehicle_type or commonest_type(project)
        changed = _with_vehicles(changed, more_vehicles, kind, first)
    if more_bays:
        changed = _with_bays(changed, more_bays, workshop, first)
    day = first.first_day if first else None
    if working_days:
        name = workshop_named(changed, workshop)
        changed = with_working_days(changed, name, working_days, day)
    for row in new_workshops:
        changed = with_workshop(changed, row, day)
    if km_percent:
        changed = _with_more_work(changed, _factor(km_percent), first)
    for level, percent in (intervals or {}).items():
        changed = _with_interval(changed, level, _factor(percent, level))
    for name in lost:
        changed = _without_job(changed, name, start_month(lost_from or first or project.start))
    won = tuple(replace(job, first=job.first or first) for job in won)
    for job in won:
        if any(row.name == job.name for row in changed.jobs):
            raise InputError(
                tr("there is already a job named '{name}'", code="duplicate_name", name=job.name)
            )
    changed = replace(changed, jobs=(*changed.jobs, *won))
    require_valid(changed)
    return changed


def _later_month(project: Project, given: Month | str | None, has_intervals: bool) -> Month | None:
    """None for changes that hold from the start."""
    first = start_month(given) if given else project.start
    if first > project.last_month:
        raise InputError(
            tr(
                "the change starts in {month}, after the horizon, which ends in {last}",
                code="out_of_range",
                month=first,
                last=project.last_month,
            )
        )
    if first > project.start and has_intervals:
        raise InputError(tr("an interval can only change from the start", code="bad_options"))
    return first if first > project.start else None


def require_variant_name(project: Project, name: str) -> None:
    if fault := value_fault(Kind.NAME, name):
        raise InputError(tr("the variant's name: {fault}", fault=fault))
    # not translated: the file may be opened in English too
    is_main = name in (MAIN_CASE, "Main case")
    if is_main or name in project.cases:
        raise InputError(
            tr("there is already a case named '{name}'", code="duplicate_name", name=name)
        )


def with_new_variant(project: Project, name: str, variant: Project) -> Project:
    require_variant_name(project, name)
    if len(project.variants) >= MAX_VARIANTS:
        raise InputError(
            trn(
                "a project can have {count} variant; delete one first",
                "a project can have {count} variants; delete one first",
                MAX_VARIANTS,
                code="too_many",
            )
        )
    return project.with_variant(name, variant)


def commonest_type(project: Project) -> str:
    kinds = [vehicle.type for vehicle in project.vehicles]
    return max(dict.fromkeys(kinds), key=kinds.count, default="")


def require_known(kind: str, name: str, names: Iterable[str]) -> None:
    known = list(dict.fromkeys(names))
    if name not in known:
        fault = unknown_name(kind, name)
        if known:
            raise InputError(tr("{fault}; choose from {names}", fault=fault, names=listed(known)))
        raise InputError(tr("{fault}; the project has none", fault=fault))


def _factor(percent: float, level: str | None = None) -> float:
    """For a level's limits, or else for the km."""
    if LEAST_PERCENT <= percent <= MOST_PERCENT:
        return 1 + percent / 100
    places = {"percent": percent, "least": LEAST_PERCENT, "most": MOST_PERCENT}
    raise InputError(
        tr(
            "the change in km is {percent}%; it must be from {least} to {most}",
            code="out_of_range",
            **places,
        )
        if level is None
        else tr(
            "the change in {level} is {percent}%; it must be from {least} to {most}",
            code="out_of_range",
            level=level,
            **places,
        )
    )


def _with_vehicles(project: Project, count: int, kind: str, first: Month | None) -> Project:
    require_known("type", kind, project.policy_by_type)
    if not 0 < count <= MAX_VEHICLES:
        raise InputError(
            trn(
                "{count} vehicle cannot be added; give 1 to {most}, or name those that go",
                "{count} vehicles cannot be added; give 1 to {most}, or name those that go",
                count,
                code="out_of_range",
                count=str(count),
                most=MAX_VEHICLES,
            )
        )
    taken, added = {*project.vehicle_names, *project.job_names}, []
    for _ in range(count):
        taken.add(name := unused_name(tr("New {type}", type=kind), taken))
        added.append(Vehicle(name, kind, first=first))
    return replace(project, vehicles=(*project.vehicles, *added))


def _without_vehicle(project: Project, name: str, first: Month | None) -> Project:
    """Its usual work stays, as a job. One that goes later is sold, unless the project says how."""
    require_known("vehicle", name, project.vehicle_names)
    vehicle = project.vehicles[project.vehicle_names.index(name)]
    if first and first > (vehicle.first or project.start):
        sold = replace(vehicle, leaves_as=vehicle.leaves_as or str(LeavesAs.SOLD))
        vehicles = tuple(sold if each is vehicle else each for each in project.vehicles)
        return with_last_month(replace(project, vehicles=vehicles), name, first + -1)
    return replace(
        project,
        vehicles=tuple(other for other in project.vehicles if other is not vehicle),
        jobs=(*project.jobs, usual_work(vehicle)) if vehicle.has_usual_work else project.jobs,
        pins=tuple(pin for pin in project.pins if pin.vehicle != name),
        bookings=tuple(booking for booking in project.bookings if booking.vehicle != name),
    )


def workshop_named(project: Project, name: str | None) -> str:
    if not project.workshops:
        raise InputError(
            tr("the project has no workshops, so there is always room", code="empty_table")
        )
    name = project.workshops[0].name if name is None else name
    require_known("workshop", name, (row.name for row in project.workshops))
    return name


def _with_bays(project: Project, count: int, name: str | None, first: Month | None) -> Project:
    """Days without any stay so."""
    name, day = workshop_named(project, name), first.first_day if first else date.min
    rows = (
        replace(row, bays=max(row.bays + count, 0))
        if row.name == name and row.bays and (row.first or date.min) >= day
        else row
        for row in (workshops_split(project, name, day) if first else project.workshops)
    )
    return replace(project, workshops=tuple(rows))


def _times(value: float | None, factor: float) -> float | None:
    return None if value is None else round(value * factor, 3)


def _with_more_work(project: Project, factor: float, first: Month | None) -> Project:
    """Engine hours follow the km."""
    if first:
        project = jobs_split(with_usual_work_as_jobs(project, project.vehicle_names), first)

    def hours(row: Job | Vehicle) -> float | None:
        return row.hours_per_day and min(round(row.hours_per_day * factor, 3), 24)

    jobs = (
        replace(job, km_per_day=_times(job.km_per_day, factor), hours_per_day=hours(job))
        if not first or (job.first and job.first >= first)
        else job
        for job in project.jobs
    )
    vehicles = (
        replace(
            vehicle,
            km_per_day=_times(vehicle.km_per_day, factor),
            km_per_year=_times(vehicle.km_per_year, factor),
            hours_per_day=hours(vehicle),
        )
        for vehicle in project.vehicles
    )
    return replace(project, jobs=tuple(jobs), vehicles=tuple(vehicles))


def _with_interval(project: Project, name: str, factor: float) -> Project:
    require_known("level", name, project.level_names)

    def stretched(level: Level) -> Level:
        time = level.time_limit
        return replace(
            level,
            time_limit=time and TimeLimit(max(round(time.count * factor), 1), time.unit),
            km_limit=_times(level.km_limit, factor),
            early_km=round(level.early_km * min(factor, 1), 3),
            hours_limit=_times(level.hours_limit, factor),
        )

    levels = (stretched(level) if level.name == name else level for level in project.policies)
    return replace(project, policies=tuple(levels))


def _without_job(project: Project, name: str, first: Month) -> Project:
    """From that month on, with the pins that name it."""
    require_known("job", name, (job.name for job in project.jobs))
    names, last = single_names(project.jobs, name), first + -1

    def ended(rows: Iterable[Any], is_lost: Callable[[Any], bool]) -> tuple[Any, ...]:
        return tuple(
            replace(row, last=min(row.last or last, last)) if is_lost(row) else row
            for row in rows
            if not is_lost(row) or max(row.first or project.start, project.start) < first
        )

    jobs = ended(project.jobs, lambda job: job.name == name)
    pins = ended(project.pins, lambda pin: pin.job in names)
    changed = replace(project, jobs=jobs, pins=pins)
    gone = names - set(changed.job_names)
    vehicles = tuple(
        replace(
            vehicle,
            current_job=None if vehicle.current_job in gone else vehicle.current_job,
            stands_in=None if vehicle.stands_in in gone else vehicle.stands_in,
        )
        for vehicle in project.vehicles
    )
    return replace(changed, vehicles=vehicles)


def with_typical_risks(project: Project) -> Project:
    """3 failures in 100,000 km of 3 days each, and 15% overruns on visits of a day or more. One
    published class of diesels had 2.4 to 6.4 failures."""
    kinds = with_types_listed(project).types
    types = tuple(replace(kind, failures_per_100k_km=3, repair_days=3) for kind in kinds)
    levels = tuple(replace(k, overrun_percent=15) if k.days >= 1 else k for k in project.policies)
    return replace(project, types=types, policies=levels).with_runs_still_current(project)
