"""What the estimate learns about the whole fleet, from exact simulations of the plan under search
and from its own daily counts."""

import numpy as np

from railplanner.model import SPARE
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FREE, HOURS, KM, NEVER, Records
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.spares import Spares

_WATCHED = "reading", "days_off", "waiting_since", "unfunded_since", "awaited"
_FEWEST_DAYS = 6  # in a month, on which a spare must be free for its km to tell anything
_SHORT_QUEUE = 10  # days; one that is no longer will have moved by the next look
_ROOM_NEEDED = 1.5  # to end a busy spell, in visits
_RATE, _KNOCK_ON_RATE = 0.5, 0.2  # the weight of what is new
QUEUE, _LEAST_QUEUE = 0.15, 0.02  # the price of a day's waiting, in days of hire


class Calibration:
    """`idle`, `idle_credit` and `queue_ends` are those of Inputs, `knock_on` that of Occupancy."""

    def __init__(self, fleet: Fleet, stays: list[Records]) -> None:
        self._fleet, self._stays = fleet, stays
        self.idle = fleet.idle[fleet.vehicles["idle"]]
        self.idle_credit = np.zeros((len(fleet.vehicles), 0))
        self.queue_ends = fleet.bays[:0]
        self.knock_on = np.ones(fleet.bays.shape, np.float32)
        self._waiting_price = np.ones(fleet.days)  # as a factor on QUEUE
        self._shares: Records | None = None

    def learn_from(self, replay: Replay, spares: Spares, with_queues: bool) -> None:
        fleet = self._fleet
        if fleet.stand_in_days == NEVER and not (with_queues and fleet.policies["queueing"].any()):
            return
        seen = replay.by_month(*_WATCHED)
        if with_queues:
            self.queue_ends = _queue_ends(fleet, seen)
        if fleet.stand_in_days != NEVER:
            self._learn_stand_ins(replay.grid, seen, spares)

    def _learn_stand_ins(self, grid: Records, seen: dict[str, Records], spares: Spares) -> None:
        fleet, kinds, lengths = (
            self._fleet,
            self._fleet.vehicles["type"],
            np.diff(self._fleet.month_starts),
        )
        used, away = (np.diff(seen[name][:, : fleet.months + 1], axis=1) for name in _WATCHED[:2])
        # A short visit takes its lost km off the meter, and no vehicle can be simulated backwards.
        used, may_stand_in = used.clip(min=0), fleet.pins == FREE
        is_free = (grid == SPARE) & may_stand_in
        days, run = (lengths - away).clip(min=0) * is_free, used * is_free[..., None]
        means = [_mean_of_type(kinds, run[..., counter], days) for counter in (KM, HOURS)]
        shares = np.ones(days.shape)
        if spares.sets:
            shares = _shares_of_mean(kinds, run[..., KM] / means[KM].clip(min=1), days)
            if self._shares is not None:
                shares = self._shares + _RATE * (shares - self._shares)
            self._shares = shares
        self.idle = fleet.idle[fleet.vehicles["idle"]]
        for counter, field in ((KM, "metres"), (HOURS, "hours")):
            most = fleet.policies["limit"][fleet.vehicles["policy"], counter].min(axis=1)
            most = np.minimum(most, fleet.work[field].max())[:, None]
            self.idle[field] = np.minimum(means[counter] * shares, most) * may_stand_in
        if spares.sets:
            worth = lengths * spares.discount * spares.metre_prices[kinds, None]
            self.idle_credit = self.idle["metres"] * worth

    def learn_shortage(self, shortfalls: Records, spares: Spares) -> None:
        """Waiting costs hire only on days when the spares run out."""
        if spares.sets:
            chance = spares.chance_of_none(shortfalls[: self._fleet.days])
            self._waiting_price += _RATE * ((_LEAST_QUEUE + chance) / QUEUE - self._waiting_price)
            spares.needs["finds_one"] = 1 - chance.mean()

    def learn_knock_on(self, free_bays: Records) -> None:
        """A visit too many holds up each one after it, until the workshop has had as much room to
        spare. So it costs far more at the beginning of a busy spell than at its end."""
        horizon, so_far = self._fleet.days, np.append(0, self._waiting_price.cumsum())
        for site, free in enumerate(free_bays[:, :horizon]):
            lengths = self._stays[site]
            length, room = max(lengths.mean(), 1) if len(lengths) else 1, free.clip(min=0).cumsum()
            ends = np.searchsorted(room, room + _ROOM_NEEDED * length)
            price = self._waiting_price + (so_far[ends] - so_far[:-1]) / length
            own = self.knock_on[site, :horizon]
            own += _KNOCK_ON_RATE * (price - own)


def _mean_of_type(kinds: Records, run: Records, days: Records) -> Records:
    """[vehicle, 1]: what its type's spares run in a free day. One average spare counts in each."""
    amounts = np.bincount(kinds, run.sum(axis=1)) + run.sum() / len(kinds)
    mean = amounts / (np.bincount(kinds, days.sum(axis=1)) + days.sum() / len(kinds) + 1)
    return np.asarray(mean[kinds, None])


def _shares_of_mean(kinds: Records, run: Records, days: Records) -> Records:
    """[vehicle, month]: how much more than that mean it runs as a spare. The dispatcher takes them
    in the table's order, so one with a job would run as much as its neighbours there."""
    shares, is_known = np.ones(days.shape), days >= _FEWEST_DAYS
    daily = run / days.clip(min=1)
    for kind in np.unique(kinds):
        own = np.flatnonzero(kinds == kind)
        for month in np.flatnonzero(is_known[own].any(axis=0)):
            known = own[is_known[own, month]]
            shares[own, month] = np.interp(own, known, daily[known, month])
    return shares


def _queue_ends(fleet: Fleet, seen: dict[str, Records]) -> Records:
    """From how long each queue's first vehicle has waited, as each month begins."""
    starts = fleet.calendar[0]["month_start"][: seen["awaited"].shape[1]]
    is_queueing = (seen["waiting_since"] < starts - _SHORT_QUEUE) & (
        seen["unfunded_since"] == NEVER
    )
    vehicles, months = np.nonzero(is_queueing)
    policies, awaited = fleet.vehicles["policy"][vehicles], seen["awaited"][vehicles, months]
    nested = awaited & fleet.policies["nested"][policies]
    levels = np.log2(np.where(nested, nested, awaited).clip(min=1)).astype(np.int64)
    modes = fleet.policies["modes"][policies, 0, levels]
    # Others wait for a date that the project has booked.
    for_bay = (modes["queues"] > 0) & (fleet.vehicles["held"][vehicles] >> levels & 1 == 0)
    if not for_bay.any():
        return fleet.bays[:0]
    waited = starts[months] - seen["waiting_since"][vehicles, months]
    longest, days = np.zeros((len(fleet.bays), len(starts))), np.arange(fleet.bays.shape[1])
    np.maximum.at(longest, (modes["site"][for_bay], months[for_bay]), waited[for_bay])
    served = [np.maximum.accumulate(days - np.interp(days, starts, own)) for own in longest]
    return np.array([np.searchsorted(own, days) for own in served], fleet.bays.dtype)
