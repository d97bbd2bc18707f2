"""A project's policies as the records that kernels read."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from railplanner.model import Level, Project
from railplanner.model.counters import COUNTERS
from railplanner.model.merging import gathering_levels
from railplanner.model.rows import heavy_levels, included_in, rank_of
from railplanner.model.units import cents
from railplanner.model.workshops.modes import Mode
from railplanner.simulation.arrays.records import (
    NEVER,
    NO_LIMIT,
    POLICY,
    WHOLE_SHARE,
    Levels,
    Record,
    Records,
)
from railplanner.simulation.arrays.workshops import Workshops

_LONGER_THAN_A_MONTH = 32


def set_of(ranks: Iterable[int]) -> Levels:
    return sum(1 << rank for rank in set(ranks))


def heavy_sets(project: Project) -> Records:
    """[policy]: its heavy levels, with a bit for each."""
    return np.array([set_of(heavy_levels(own)) for own in project.levels_by_policy.values()])


def levels_named(names: Iterable[str], levels: Sequence[Level]) -> Levels:
    return set_of(rank_of(name, levels) for name in names)


def names_in(chosen: Levels, levels: Sequence[Level]) -> tuple[str, ...]:
    return tuple(level.name for rank, level in enumerate(levels) if chosen >> rank & 1)


def counts_hours(project: Project, policy: str) -> bool:
    return any(level.hours_limit for level in project.levels_by_policy[policy]) or any(
        vehicle.hour_meter is not None and project.policy_by_type[vehicle.type] == policy
        for vehicle in project.vehicles
    )


def has_plain_rules(project: Project, policy: str) -> bool:
    return not any(
        level.hours_limit
        or level.separate
        or level.merge_days
        or level.tolerance_percent
        or project.modes_of(level)[0].terms.after_days
        for level in project.levels_by_policy[policy]
    )


def has_light_level(project: Project, policy: str) -> bool:
    """Whether the first level's visits are short, regular and simple enough for a closed form."""
    levels = project.levels_by_policy[policy]
    first, limit = levels[0], levels[0].time_limit
    # A limit in months has no fixed length, so it must not come twice within one month.
    is_regular = not limit or limit.unit == "days" or first.early_days <= 28 * (limit.count - 1)
    is_simple = not first.separate and included_in(0, levels) == [0]
    mode, *others = project.modes_of(first)
    is_merged = 0 in gathering_levels(project, levels) and any(k.merge_days for k in levels)
    is_simple &= not (others or is_merged or mode.terms.after_days or mode.takes_bay)
    is_short = not (mode.days or mode.terms.transfer_days)
    return is_regular and is_simple and is_short and not counts_hours(project, policy)


def policy_records(project: Project, workshops: Workshops) -> Records:
    policies = np.zeros(len(project.levels_by_policy), POLICY)
    policies["limit"] = NO_LIMIT
    for record, (name, levels) in zip(policies, project.levels_by_policy.items(), strict=True):
        record["levels"], record["counts_hours"] = len(levels), counts_hours(project, name)
        costs = [0 if level.separate else cents(level.price) for level in levels]
        for k, (level, below) in enumerate(zip(levels, [0, *accumulate(costs, max)], strict=False)):
            record["step"][k] = max(cents(level.price) - (0 if level.separate else below), 0)
            record["includes"][k] = set_of(included_in(k, levels))
            _fill_limits(record, k, level)
            _fill_modes(record, k, project.modes_of(level), workshops)
        record["gathering"] = set_of(gathering_levels(project, levels))
        in_months = record["limit_months"][0]
        record["light_days"] = _LONGER_THAN_A_MONTH if in_months else record["limit_days"][0]
    return policies


def _fill_limits(record: Record, k: int, level: Level) -> None:
    for place, counter in enumerate(COUNTERS):
        record["limit"][place, k] = counter.limit(level) or NO_LIMIT
    limit = level.time_limit
    if limit is None:
        record["limit_days"][k] = NEVER
    elif limit.unit == "days":
        record["limit_days"][k] = limit.count - level.early_days
    else:
        record["limit_months"][k], record["limit_days"][k] = limit.count, -level.early_days
    record["advance_days"][k], record["merge_days"][k] = level.advance_days, level.merge_days
    record["tolerance"][k] = round(level.tolerance_percent / 100 * WHOLE_SHARE)
    record["nested"] |= (not level.separate) << k
    record["merging"] |= bool(level.merge_days) << k


def _fill_modes(record: Record, k: int, modes: Sequence[Mode], workshops: Workshops) -> None:
    own, level = record["modes"][: len(modes), k], modes[0].level
    for place, mode in enumerate(modes):
        workshops.fill_mode(own[place], mode)
    record["choices"][k], record["price"][k] = len(modes), cents(level.price)
    may_wait = bool(own["queues"].any() or own["after_days"].any())
    record["in_bays"] |= bool(own["takes_bay"].any()) << k
    record["queueing"] |= may_wait << k
    record["tolerant"] |= (may_wait and level.tolerance_percent > 0) << k
    record["with_terms"] |= (len(modes) > 1 or not modes[0].is_plain) << k
