"""Each vehicle on its first morning, as the records that kernels read."""

import numpy as np

from railplanner.model import SPARE, Project, Vehicle
from railplanner.model.rows import included_in, rank_of
from railplanner.model.standings import standings_of
from railplanner.model.units import minutes
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation.arrays.policies import levels_named
from railplanner.simulation.arrays.records import (
    ALL_LEVELS,
    ALONGSIDE,
    EVENT,
    NEVER,
    NO_LEVELS,
    NO_SITE,
    STATE,
    UNDER_WAY,
    Record,
    Records,
)
from railplanner.simulation.kernel.modes import with_choice


def first_states(
    project: Project, vehicles: Records, policies: Records, jobs: dict[str, int]
) -> Records:
    """Each is due for a check, which fills in what the rules derive."""
    start = project.start.first_day
    states = np.zeros(len(vehicles), STATE)
    states["day"] = states["next_due"] = vehicles["first_day"]
    states["away_until"], states["met_until"], states["job"] = -1, -NEVER, SPARE
    states["waiting_since"] = states["stand_in_since"] = states["ignores_plan_from"] = NEVER
    states["unfunded_since"] = NEVER
    keeps_worth = (vehicles["leave_day"] == NEVER) & (vehicles["first_day"] < vehicles["end_day"])
    states["written_off"] = np.where(keeps_worth, NO_LEVELS, ALL_LEVELS)
    states["limit_at"] = policies["limit"][vehicles["policy"]]
    for state, vehicle in zip(states, project.vehicles, strict=True):
        limits, dues, backs = state["limit_at"], state["due"], state["back"]
        for k, standing in enumerate(standings_of(project, vehicle)):
            limits[:, k] -= standing.used
            dues[k] = NEVER if standing.due is None else (standing.due - start).days
            backs[k] = (standing.back - start).days
        _fill_dispatch_state(project, vehicle, state)
        if vehicle.stands_in and 0 in project.span(vehicle):
            state["job"], state["stand_in_since"] = jobs[vehicle.stands_in], 0
    return states


def _fill_dispatch_state(project: Project, vehicle: Vehicle, state: Record) -> None:
    start, levels = project.start.first_day, project.levels_of(vehicle)
    if vehicle.under_way and vehicle.back_on:
        state["away_until"] = back = (vehicle.back_on - start).days
        state["remainder"] = minutes(vehicle.back_part_day)
        state["under_way"] = levels_named(vehicle.under_way, levels)
        state["away_since"] = (vehicle.away_since - start).days if vehicle.away_since else NEVER
        for k, choice in choices_under_way(project, vehicle).items():
            state["taken"] = with_choice(int(state["taken"]), k, choice)
        for name in vehicle.under_way:
            state["met_until"][included_in(rank_of(name, levels), levels)] = back
    if vehicle.waiting_for or vehicle.booked_for:
        state["awaited"] = levels_named(vehicle.waiting_for, levels)
        state["booked"] = levels_named(vehicle.booked_for, levels)
    if vehicle.waiting_since and state["away_until"] <= state["day"]:
        state["waiting_since"] = (vehicle.waiting_since - start).days


def visits_under_way(project: Project, vehicles: Records, policies: Records, days: int) -> Records:
    """A task that is done alongside a longer visit leaves its bay that much earlier. No bay is held
    past so many `days`."""
    found = []
    for index, (vehicle, record) in enumerate(zip(project.vehicles, vehicles, strict=True)):
        if not (vehicle.under_way and vehicle.back_on and project.span(vehicle)):
            continue
        start, first, end = project.start.first_day, record["first_day"], record["last_end_day"]
        back, chosen = (vehicle.back_on - start).days, choices_under_way(project, vehicle)
        events = np.zeros(len(chosen), EVENT)
        events["vehicle"], events["kind"] = index, UNDER_WAY
        events["level"], events["choice"] = list(chosen), list(chosen.values())
        events["start"], events["end"] = first, back
        events["remainder"] = [minutes(vehicle.back_part_day), *[ALONGSIDE] * (len(chosen) - 1)]
        modes = policies["modes"][record["policy"], events["choice"], events["level"]]
        since, levels = vehicle.away_since or vehicle.back_on, project.levels_of(vehicle)
        own = (project.modes_of(levels[k])[choice] for k, choice in chosen.items())
        backs = np.array([(mode.back_from(since) - start).days for mode in own])
        done = back - (backs.max() - backs) - modes["transfer"]
        arrival = (since - start).days + modes["transfer"] if vehicle.away_since else first
        arrival = np.maximum(np.minimum(arrival, done), first)
        until = np.where(arrival < end, np.minimum(done, end) + modes["turnaround"], arrival)
        events["site"], events["work_until"] = modes["site"], done
        events["bay_from"] = events["bay_until"] = arrival
        for site in set(modes["site"]) - {NO_SITE}:  # the longest visit in each holds its bay
            longest = np.where(modes["site"] == site, modes["days"], -1).argmax()
            events["bay_until"][longest] = max(min(until[longest], days), arrival[longest])
        found.append(events)
    return np.concatenate(found) if found else np.zeros(0, EVENT)


def choices_under_way(project: Project, vehicle: Vehicle) -> dict[int, int]:
    """By level. The names in `at_workshop` go in turn to the levels that have a choice."""
    levels, names, found = project.levels_of(vehicle), iter(vehicle.at_workshop), {}
    for k in (rank_of(name, levels) for name in vehicle.under_way):
        modes = project.modes_of(levels[k])
        found[k] = (choice_of(modes, next(names, None)) or 0) if modes[1:] else 0
    return found
