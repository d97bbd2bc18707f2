"""What things are called, and renaming them everywhere that they are used."""

from collections.abc import Collection
from dataclasses import replace
from functools import reduce
from typing import Any

from railplanner.model.columns import TABLES, VEHICLES, Kind, Table
from railplanner.model.jobs import counted_names, single_names
from railplanner.model.packed import Packed
from railplanner.model.plan import Plan
from railplanner.model.project import Project
from railplanner.model.rows import Budget, Level
from railplanner.model.variants import Variant


def is_new_name(project: Project, kind: str, row: Any, name: str) -> bool:
    if kind == "level":
        return all(level.name != name for level in project.levels_by_policy[row.policy])
    return name not in project.names_of(kind) and (
        kind != "job" or name not in counted_names(project.jobs)
    )


def renamed(project: Project, kind: str, row: Any, old: str, new: str) -> Project:
    # Two policies may each have a level of one name, so a level's renaming keeps to its policy.
    owners = {
        v.name
        for v in project.vehicles
        if kind != "level" or project.policy_by_type.get(v.type) == row.policy
    }
    kinds = {kind, "type"} if kind == "policy" and not project.types else {kind}
    old_stays = kind == "level" and sum(level.name == old for level in project.policies) > 1

    names = {old: new}
    if kind == "job":
        names |= {name: new + name[len(old) :] for name in single_names(project.jobs, old)}
    if kind == "vehicle" and row.has_usual_work:  # which is a job of its name
        kinds.add("job")

    def swap(name: Any) -> Any:
        return names.get(name, name)

    def updated(table: Table, item: Any) -> Any:
        if kind == "level" and not _uses_policy(item, row.policy, owners):
            return item
        for column in table.columns:
            if (column.refers_to or column.names) in kinds:
                value = column.get(item)
                if column.kind is not Kind.NAMES:
                    item = column.set(item, swap(value))
                elif old in value:
                    item = column.set(item, (*value, new) if old_stays else tuple(map(swap, value)))
        if kind == "level" and table is VEHICLES:
            history = (replace(visit, level=swap(visit.level)) for visit in item.history)
            item = replace(item, history=tuple(sorted(history, key=lambda visit: visit.level)))
        return item

    def updated_plan(plan: Plan) -> Plan:
        return replace(
            plan,
            vehicles=tuple(map(swap, plan.vehicles)) if kind == "vehicle" else plan.vehicles,
            jobs=tuple(map(swap, plan.jobs)) if "job" in kinds else plan.jobs,
            bookings=tuple(updated(TABLES["bookings"], booking) for booking in plan.bookings),
        )

    def updated_rows(rows: Packed[Any]) -> Packed[Any]:
        if kind != "level":
            return reduce(lambda own, field: own.renamed(field, names), kinds, rows)
        if "vehicle" in rows.names:
            return rows.renamed(kind, names, owners if old_stays else None)
        return rows if old_stays else rows.renamed(kind, names)

    def updated_log(log: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(
            replace(item, **{kind: new})
            if getattr(item, kind, None) == old and (not old_stays or item.vehicle in owners)
            else item
            for item in log
        )

    changed = replace(project, variants=())
    for table in TABLES.values():
        changed = changed.with_rows(
            table, (updated(table, item) for item in getattr(project, table.name))
        )
    runs = tuple(replace(run, plan=updated_plan(run.plan)) for run in project.runs)
    baseline = project.baseline and updated_plan(project.baseline)
    before = project.before_closing and replace(
        project.before_closing,
        project=renamed(project.before_closing.project, kind, row, old, new),
        readings=updated_log(project.before_closing.readings),
        services=updated_log(project.before_closing.services),
    )
    changed = replace(
        changed,
        runs=runs,
        baseline=baseline,
        readings=updated_log(project.readings),
        services=updated_log(project.services),
        agreed_plans=tuple(
            replace(
                each,
                plan=updated_plan(each.plan),
                visits=updated_rows(each.visits),
                levels=updated_rows(each.levels),
            )
            for each in project.agreed_plans
        ),
        agreed_rest=project.agreed_rest and updated_plan(project.agreed_rest),
        slots=updated_rows(project.slots),
        closed_months=tuple(
            replace(
                each,
                visits=updated_rows(each.visits),
                vehicles=updated_rows(each.vehicles),
                returns=tuple(
                    (swap(level) if kind == "level" and not old_stays else level, charge)
                    for level, charge in each.returns
                ),
            )
            for each in project.closed_months
        ),
        before_closing=before,
    )
    variants = tuple(
        each if each.fault else Variant(each.name, renamed(each.project, kind, row, old, new))
        for each in project.variants
    )
    return replace(changed, variants=variants).with_runs_still_current(project)


def _uses_policy(item: Any, policy: str, vehicles: Collection[str]) -> bool:
    if isinstance(item, Level):
        return item.policy == policy
    if isinstance(item, Budget):
        return True
    if hasattr(item, "policies"):
        return not item.policies or policy in item.policies
    return getattr(item, "vehicle", getattr(item, "name", None)) in vehicles
