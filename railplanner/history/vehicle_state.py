"""A vehicle's simulated state on a later month's first day, as a row of the vehicles table."""

from dataclasses import replace
from typing import Any

from railplanner.model import LastVisit, Vehicle
from railplanner.model.counters import COUNTERS
from railplanner.model.cycles import due_after
from railplanner.model.rows import included_in, rank_of
from railplanner.model.standings import entries_of, standings_of, with_entries
from railplanner.model.units import METRES_PER_KM, MINUTES_PER_DAY
from railplanner.model.workshops.modes import placed
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.policies import names_in
from railplanner.simulation.arrays.records import NEVER, Record
from railplanner.simulation.kernel.counters import used_since
from railplanner.simulation.kernel.modes import choice_in


def vehicle_on(outcome: Outcome, index: int, state: Record, passed: int) -> Vehicle:
    """`state` is the vehicle's after so many months have `passed`."""
    project = outcome.project
    vehicle = project.vehicles[index]
    if project.span(vehicle).start >= passed:
        return replace(vehicle, current_job=None)
    first_day, job = project.first_day_of(vehicle), outcome.plan.job(index, passed - 1)
    has_record = entries_of(vehicle) or vehicle.odometer or vehicle.hour_meter
    is_new = not has_record and (vehicle.in_service or first_day) >= first_day
    policy = outcome.replay.fleet.policies[outcome.replay.fleet.vehicles["policy"][index]]
    meters: dict[str, Any] = {}
    for place, counter in enumerate(COUNTERS[: 1 + policy["counts_hours"]]):
        before = 0 if is_new else counter.reading(vehicle)
        gain = int(state["reading"][place])
        meters[counter.meter] = None if before is None else (before + gain) / METRES_PER_KM
    later = replace(_with_dispatch_state(outcome, vehicle, state), current_job=job, **meters)
    history = _history(outcome, vehicle, policy, state, later.under_way)
    in_service = vehicle.in_service or (first_day if is_new else None)
    in_service = in_service and min([in_service, *(visit.back for visit in history if visit.back)])
    return with_entries(replace(later, in_service=in_service), history)


def first_entries(outcome: Outcome, index: int) -> list[LastVisit]:
    """The vehicle's last visits on its first day, each with its use since."""
    fleet, vehicle = outcome.replay.fleet, outcome.project.vehicles[index]
    policy = fleet.policies[fleet.vehicles["policy"][index]]
    return _history(outcome, vehicle, policy, fleet.first_states[index], vehicle.under_way)


def _with_dispatch_state(outcome: Outcome, vehicle: Vehicle, state: Record) -> Vehicle:
    levels = outcome.project.levels_of(vehicle)
    is_away = state["away_until"] > state["day"] or state["remainder"]
    names = names_in(int(state["under_way"]), levels) if is_away else ()
    # The nested level, or else the last task, is the one that a visit is known by.
    under_way = sorted(
        names, key=lambda name: levels[rank_of(name, levels)].separate, reverse=True
    )[::-1]
    is_waiting, stands_in = state["waiting_since"] != NEVER, state["stand_in_since"] != NEVER
    vehicle = vehicle.in_for(under_way, outcome.date_of(state["away_until"]) if under_way else None)
    ranks = [rank_of(name, levels) for name in under_way]
    visits = [
        (outcome.project.modes_of(levels[k]), choice_in(int(state["taken"]), k)) for k in ranks
    ]
    since = None if state["away_since"] == NEVER else outcome.date_of(state["away_since"])
    return replace(
        placed(vehicle, visits, since, outcome.date_of(state["day"])),
        back_part_day=round(int(state["remainder"]) / MINUTES_PER_DAY, 6),
        waiting_for=names_in(int(state["awaited"]), levels),
        waiting_since=outcome.date_of(state["waiting_since"]) if is_waiting else None,
        booked_for=names_in(int(state["booked"] & ~state["booked_firmly"]), levels),
        stands_in=outcome.plan.jobs[state["job"]] if stands_in else None,
    )


def _history(
    outcome: Outcome, vehicle: Vehicle, policy: Record, state: Record, under_way: tuple[str, ...]
) -> list[LastVisit]:
    levels, used = outcome.project.levels_of(vehicle), used_since(policy, state)
    renewed = {k for name in under_way for k in included_in(rank_of(name, levels), levels)}
    history, firsts = [], standings_of(outcome.project, vehicle)
    for k, (level, first) in enumerate(zip(levels, firsts, strict=True)):
        # Until a level has had a visit, only what its limits need is known. If a task that it
        # covers is older, it must go on showing that it only repeats a heavier level's entry.
        is_repeat = any(
            level.name in task.covered_by and (own.back < first.back or own.used > first.used)
            for task, own in zip(levels, firsts, strict=True)
        )
        limited = [level, *(other for other in levels[k:] if is_repeat and not other.separate)]
        back = outcome.date_of(state["back"][k])
        is_known = state["met_until"][k] > 0
        since: dict[str, Any] = {
            counter.unit: int(used[place, k]) / METRES_PER_KM
            for place, counter in enumerate(COUNTERS[: 1 + policy["counts_hours"]])
            if is_known or any(map(counter.limit, limited))
        }
        due = first.due if back == first.back and first.due != due_after(level, back) else None
        if k not in renewed:
            is_dated = is_known or any(other.time_limit for other in limited)
            entry = LastVisit(level.name, back if is_dated else None, **since)
            history.append(
                replace(entry, due=due, assumed=(first.assumed and not is_known) or None)
            )
    return history
