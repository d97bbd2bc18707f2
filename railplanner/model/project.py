"""The project: the horizon, the tables and the runs."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from railplanner.model.columns import TABLES, Table
from railplanner.model.dates import Month
from railplanner.model.plan import Plan
from railplanner.model.results import Run
from railplanner.model.rows import Booking, Job, Level, Pin, Vehicle, VehicleType, Workshop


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
    def job_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(job.name for job in self.jobs))

    @cached_property
    def levels_by_policy(self) -> dict[str, tuple[Level, ...]]:
        found: dict[str, list[Level]] = {}
        for level in self.policies:
            found.setdefault(level.policy, []).append(level)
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

    def span(self, row: Vehicle | Job | Pin) -> range:
        """The months of the horizon, counted from 0, that a row covers."""
        first = 0 if row.first is None else row.first - self.start
        stop = self.months if row.last is None else row.last - self.start + 1
        first = min(max(first, 0), self.months)
        return range(first, min(max(stop, first), self.months))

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
        for table in TABLES.values():
            columns = sorted(table.columns_for(self), key=lambda column: column.name)
            for row in getattr(self, table.name):
                cells = [
                    (column.name, str(float(value) if isinstance(value, int) else value))
                    for column in columns
                    if (value := column.get(row)) != column.blank
                ]
                digest.update(ascii((table.name, cells)).encode())
        return digest.hexdigest()[:32]

    def is_current(self, run: Run) -> bool:
        return run.inputs == self.fingerprint

    def names_of(self, kind: str) -> list[str]:
        """The names that a column which refers to `kind` may hold."""
        names: dict[str, Iterable[str]] = {
            "policy": self.levels_by_policy,
            "level": self.level_names,
            "type": self.policy_by_type,
            "vehicle": self.vehicle_names,
            "job": self.job_names,
        }
        return list(names[kind])

    def with_rows(self, table: Table, rows: Iterable[Any]) -> Project:
        changes: dict[str, Any] = {table.name: tuple(rows)}
        return replace(self, **changes)

    def with_run(self, run: Run) -> Project:
        """Add a run as the last one, numbering its name if that is taken."""
        taken = {other.name for other in self.runs}
        name, number = run.name, 1
        while name in taken:
            number += 1
            name = f"{run.name} {number}"
        return replace(self, runs=(*self.runs, replace(run, name=name)))
