"""The project: the horizon, the tables, the runs and the record of its past."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import accumulate
from typing import Any

from railplanner.model.caps import closed_under_cap
from railplanner.model.columns import RULE_SETTINGS, TABLES, Column, Group, Table, history_columns
from railplanner.model.dates import Month
from railplanner.model.jobs import single_jobs
from railplanner.model.packed import Packed
from railplanner.model.plan import Plan
from railplanner.model.problems import InputError
from railplanner.model.record import USUAL_FIRM_MONTHS, AgreedPlan, BeforeClosing, ClosedMonth, Slot
from railplanner.model.results import Run
from railplanner.model.rows import (
    Booking,
    Budget,
    Closure,
    Job,
    LeavesAs,
    Level,
    MeterReading,
    Pin,
    Service,
    TakenBay,
    Vehicle,
    VehicleType,
    Workshop,
    grouped_by,
)
from railplanner.model.units import METRES_PER_KM, cents, metres
from railplanner.model.variants import Variant
from railplanner.model.workshops.modes import Mode, modes_of
from railplanner.model.workshops.sites import Site, sites_of
from railplanner.text import tr
from railplanner.text.phrases import unused_name


@dataclass(frozen=True)
class Project:
    """Immutable: change it with `dataclasses.replace`.

    It may hold mistakes, so that half-done work can be edited and saved. `check_project` lists
    them, and nothing is simulated until the errors are gone.
    """

    start: Month
    months: int
    policies: tuple[Level, ...] = ()
    types: tuple[VehicleType, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    jobs: tuple[Job, ...] = ()
    workshops: tuple[Workshop, ...] = ()
    pins: tuple[Pin, ...] = ()
    bookings: tuple[Booking, ...] = ()
    currency: str = "PLN"
    reassignment_cost: float = 0.0
    name: str = ""
    notes: str = ""
    baseline: Plan | None = None
    runs: tuple[Run, ...] = ()
    stand_in_days: int | None = None
    stand_in_cost: float = 0.0
    hire_per_day: float = 0.0  # for the jobs that have no price of their own
    unknown_levels: str | None = None
    jobs_known: bool = False  # a blank `current_job` means a spare, even if all are blank
    variants: tuple[Variant, ...] = ()
    firm_months: int | None = None
    slot_change_cost: float | None = None
    readings: tuple[MeterReading, ...] = field(default=(), repr=False)
    services: tuple[Service, ...] = field(default=(), repr=False)
    agreed_plans: tuple[AgreedPlan, ...] = field(default=(), repr=False)
    agreed_rest: Plan | None = field(default=None, repr=False)  # of the last, once months closed
    slots: Packed[Slot] = field(default=Packed.of(Slot), repr=False)
    closed_months: tuple[ClosedMonth, ...] = field(default=(), repr=False)
    before_closing: BeforeClosing | None = field(default=None, repr=False)
    budgets: tuple[Budget, ...] = ()
    year_starts: int | None = None
    inflation_percent: float = 0.0
    price_year: int | None = None
    discount_percent: float = 0.0
    change_from: Month | None = None
    yearly_price: float | None = None
    purchase_price: float | None = None
    life_years: int | None = None
    yearly_income: float | None = None
    closures: tuple[Closure, ...] = ()
    taken_bays: tuple[TakenBay, ...] = ()
    merge_short_visits: bool = False

    def __post_init__(self) -> None:
        if self.variants:
            object.__setattr__(self, "variants", tuple(v.following(self) for v in self.variants))

    @property
    def agreed(self) -> AgreedPlan | None:
        """The plan that is in force."""
        return self.agreed_plans[-1] if self.agreed_plans else None

    @property
    def is_baseline_agreed(self) -> bool:
        """As it is from the first closing on, unless the planner chooses another."""
        if not (self.baseline and self.closed_months and self.agreed):
            return False
        return self.baseline == replace(
            self.agreed_rest or self.agreed.plan, bookings=self.baseline.bookings
        )

    def agreed_for(self, month: Month) -> AgreedPlan | None:
        """The plan that was in force when that month began."""
        return next((each for each in self.agreed_plans[::-1] if each.plan.start <= month), None)

    @property
    def months_firm(self) -> int:
        """The first months, which a revision leaves as they are."""
        months = USUAL_FIRM_MONTHS if self.firm_months is None else self.firm_months
        return min(months, self.months) if self.agreed_plans else 0

    @property
    def end(self) -> date:
        """The first day after the horizon."""
        return (self.start + self.months).first_day

    @property
    def last_month(self) -> Month:
        return self.start + (self.months - 1)

    @cached_property
    def vehicle_names(self) -> tuple[str, ...]:
        return tuple(vehicle.name for vehicle in self.vehicles)

    @cached_property
    def single_jobs(self) -> tuple[Job, ...]:
        """The rows of `jobs` with each count spelled out, and then the vehicles' usual work."""
        return single_jobs(self.jobs, self.vehicles)

    @cached_property
    def job_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(job.name for job in self.single_jobs))

    @cached_property
    def jobs_today(self) -> tuple[str | None, ...] | None:
        """The job that each vehicle holds before the first month; None if that is not known."""
        held = tuple(vehicle.current_job for vehicle in self.vehicles)
        if self.jobs_known:
            return held
        taken = set(held)
        held = tuple(
            v.current_job or (v.name if v.has_usual_work and v.name not in taken else None)
            for v in self.vehicles
        )
        return held if any(held) else None

    @cached_property
    def held_levels(self) -> dict[str, set[str]]:
        """By vehicle: the levels that wait, or run on, until a booked date."""
        found: dict[str, set[str]] = {}
        for booking in self.bookings:
            if booking.until_then:
                found.setdefault(booking.vehicle, set()).add(booking.level)
        return found

    def daily_hire(self, job: Job) -> int:
        """In hundredths."""
        own = job.hire_per_day + job.hire_per_km * metres(job.km) / METRES_PER_KM
        return cents(own if job.hire_per_day or job.hire_per_km else self.hire_per_day)

    @property
    def is_dispatched(self) -> bool:
        """Whether stand-ins, queues or caps tie the vehicles together."""
        has_queues = any(row.queue for row in self.workshops)
        return self.stand_in_days is not None or has_queues or bool(self.budgets)

    @cached_property
    def has_owning_costs(self) -> bool:
        prices = (row.cost_per_bay_year for row in self.workshops)
        return any(prices) or any(kind.cost_per_year for kind in self.types)

    @cached_property
    def has_return_conditions(self) -> bool:
        return any(vehicle.has_return_condition for vehicle in self.vehicles)

    @cached_property
    def has_prices(self) -> bool:
        prices = (*(level.cost for level in self.policies), *map(self.daily_hire, self.single_jobs))
        others = self.reassignment_cost, self.stand_in_cost, self.has_owning_costs
        return any(prices) or any(others)

    @cached_property
    def levels_by_policy(self) -> dict[str, tuple[Level, ...]]:
        found = grouped_by(self.policies, lambda level: level.policy)
        return {policy: tuple(levels) for policy, levels in found.items()}

    @cached_property
    def level_names(self) -> tuple[str, ...]:
        """Every level's name once, lightest first."""
        ranked = [
            (rank, level.name)
            for levels in self.levels_by_policy.values()
            for rank, level in enumerate(levels)
        ]
        return tuple(dict.fromkeys(name for _, name in sorted(ranked, key=lambda pair: pair[0])))

    @cached_property
    def policy_by_type(self) -> dict[str, str]:
        """Without a table of types, each policy is a type of the same name."""
        if not self.types:
            return {policy: policy for policy in self.levels_by_policy}
        return {kind.name: kind.policy for kind in self.types}

    def levels_of(self, vehicle: Vehicle) -> tuple[Level, ...]:
        """The vehicle's levels, lightest first; none if its type or policy is unknown."""
        policy = self.policy_by_type.get(vehicle.type)
        return () if policy is None else self.levels_by_policy.get(policy, ())

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        return sites_of(self, self.workshops, self.closures)

    @cached_property
    def _modes(self) -> dict[tuple[str, str], tuple[Mode, ...]]:
        return modes_of(self.policies, self.sites)

    def modes_of(self, level: Level) -> tuple[Mode, ...]:
        """The ways to have it done, in the order in which a dispatcher tries them."""
        return self._modes[level.policy, level.name]

    @cached_property
    def has_choice_of_workshops(self) -> bool:
        return any(modes[1:] for modes in self._modes.values())

    @property
    def may_book_ahead(self) -> bool:
        """Whether a plan can decide anything but the jobs."""
        return any(level.advance_days for level in self.policies) or self.has_choice_of_workshops

    def span(self, row: Vehicle | Job | Pin) -> range:
        """The months of the horizon, counted from 0, that a row covers."""
        first = 0 if row.first is None else row.first - self.start
        stop = self.months if row.last is None else row.last - self.start + 1
        first = min(max(first, 0), self.months)
        return range(first, min(max(stop, first), self.months))

    def months_of(self, job: Job) -> list[int]:
        """The months of the horizon, counted from 0, in which a row of a job holds."""
        before = self.start.month - 1
        return [m for m in self.span(job) if not job.season or (before + m) % 12 + 1 in job.season]

    @cached_property
    def vehicle_days(self) -> int:
        """The days that vehicles are in the fleet and not in store: availability's 100%."""
        months = {vehicle.name: self.span(vehicle) for vehicle in self.vehicles}
        stored = {(p.vehicle, m) for p in self.pins if p.stored for m in self.span(p)}
        ends = [0, *accumulate((self.start + month).days for month in range(self.months))]
        return sum(ends[span.stop] - ends[span.start] for span in months.values()) - sum(
            ends[m + 1] - ends[m] for vehicle, m in stored if m in months.get(vehicle, ())
        )

    def first_day_of(self, vehicle: Vehicle) -> date:
        return max(self.start, vehicle.first or self.start).first_day

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that decides a plan's figures.

        Saved runs are compared with it, so it must stay the same from release to release. Blank
        cells are left out, which lets a new optional column be added.
        """
        digest = hashlib.sha256(
            repr((str(self.start), self.months, float(self.reassignment_cost))).encode()
        )
        settings = [(c, c.get(self)) for c in RULE_SETTINGS if c.get(self) != c.blank]
        rows = [("project", settings)] if settings else []
        rows += [
            (name, list(table.filled_cells(row)))
            for name, table in TABLES.items()
            for row in getattr(self, name)
        ]
        for name, filled in rows:
            cells = sorted(
                (column.name, str(float(value) if isinstance(value, int) else value))
                for column, value in filled
                if column.group is not Group.RISKS and not column.is_remark
            )
            digest.update(ascii((name, cells)).encode())
        if self.budgets and (closed := closed_under_cap(self)).months:
            digest.update(repr(tuple(closed)).encode())
        return digest.hexdigest()[:32]

    @cached_property
    def risks(self) -> tuple[Any, ...]:
        """The cells on failures and overruns, which the fingerprint leaves out. Empty if none."""
        return tuple(
            (number, column.name, value)
            for table in (TABLES["policies"], TABLES["types"])
            for number, row in enumerate(getattr(self, table.name))
            for column, value in table.filled_cells(row)
            if column.group is Group.RISKS
        )

    def is_current(self, run: Run) -> bool:
        return run.inputs == self.fingerprint

    def with_runs_still_current(self, before: Project) -> Project:
        """After an edit that changes the fingerprint but no figure."""
        runs = (
            replace(r, inputs=self.fingerprint) if before.is_current(r) else r for r in self.runs
        )
        variants = (
            v.alike(v.name, v.project.with_runs_still_current(before.cases.get(v.name, v.project)))
            for v in self.variants
        )
        return replace(self, runs=tuple(runs), variants=tuple(variants))

    @cached_property
    def logged_vehicles(self) -> set[str]:
        """With those that have left, since a log goes on naming them."""
        earlier = (name for each in self.agreed_plans for name in each.plan.vehicles)
        return {*self.vehicle_names, *earlier}

    def names_of(self, kind: str) -> list[str]:
        """The names that a column which refers to `kind` may hold."""
        names: dict[str, Iterable[str]] = {
            "policy": self.levels_by_policy,
            "level": self.level_names,
            "type": self.policy_by_type,
            "vehicle": self.vehicle_names,
            "job": self.job_names,
            "workshop": dict.fromkeys(row.name for row in self.workshops),
        }
        return list(names[kind])

    def columns_of(self, table: Table, groups: Collection[Group] = (*Group,)) -> tuple[Column, ...]:
        """The columns that every fleet has, and those of these groups. Vehicles have some more
        for each level's history."""
        columns = table.columns
        if table.row_type is Vehicle:
            recorded = (entry.level for vehicle in self.vehicles for entry in vehicle.history)
            levels = dict.fromkeys((*self.level_names, *recorded))
            history = tuple(column for name in levels for column in history_columns(name))
            taken = {column.name for column in history}  # a level may be named "last"
            columns = tuple(column for column in columns if column.name not in taken) + history
        return tuple(column for column in columns if not column.group or column.group in groups)

    def groups_in_use(self, table: Table) -> set[Group]:
        rows = getattr(self, table.name)
        used = {
            c.group for c in table.columns if c.group and any(c.get(r) != c.blank for r in rows)
        }
        if table.row_type is Vehicle:  # for the history columns
            used |= {c.group for row in rows for c, _ in table.filled_cells(row) if c.group}
        if any(level.hours_limit for level in self.policies):
            used.add(Group.HOURS)
        if table.row_type is Vehicle:
            used |= {Group.LEAVING for row in rows if row.last}
            used |= {Group.RETURNING for row in rows if row.leaves_as == LeavesAs.RETURNED}
        return {column.group for column in self.columns_of(table) if column.group} & used

    def with_rows(self, table: Table, rows: Iterable[Any]) -> Project:
        changes: dict[str, Any] = {table.name: tuple(rows)}
        return replace(self, **changes)

    def with_run(self, run: Run) -> Project:
        """Add a run as the last one, numbering its name if that is taken."""
        name = unused_name(run.name, {other.name for other in self.runs})
        return replace(self, runs=(*self.runs, replace(run, name=name)))

    def variant(self, name: str | None) -> Project:
        """The variant of that name or, for None, this project: the main case."""
        if name in self.cases:
            return self.cases[name]
        fault = tr("there is no variant named '{name}'", code="unknown_name", name=name)
        if names := ", ".join(variant.name for variant in self.variants):
            raise InputError(tr("{fault}; the variants are: {names}", fault=fault, names=names))
        raise InputError(tr("{fault}; the project has none", fault=fault))

    def fault_of(self, name: str | None) -> str:
        """Why that variant no longer applies; empty if it does."""
        fault = next((variant.fault for variant in self.variants if variant.name == name), "")
        return fault and tr("it no longer applies: {reason}", code="outdated_variant", reason=fault)

    def with_variant(self, name: str | None, project: Project) -> Project:
        """Add a variant, or replace the one of that name. None replaces the main case."""
        if name is None:
            is_same = project.variants is self.variants  # a copy would lose what is cached
            return project if is_same else replace(project, variants=self.variants)
        own = {variant.name: variant for variant in self.variants}
        own[name] = Variant(name, project)
        return replace(self, variants=tuple(own.values()))

    def without_variant(self, name: str) -> Project:
        self.variant(name)
        return replace(self, variants=tuple(v for v in self.variants if v.name != name))

    @property
    def cases(self) -> dict[str | None, Project]:
        """The main case under None, and then each variant under its name."""
        return {None: self, **{variant.name: variant.project for variant in self.variants}}
