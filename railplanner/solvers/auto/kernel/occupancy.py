"""Prices the bays too many, the spares too few and the money too little."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import Day, Record, Records, unsigned, whole
from railplanner.solvers.auto.kernel.state import ON_BAYS, ON_CAP, Occupancy


@inlined
def _count_bays(
    occupancy: Occupancy, steering: Record, site: int, first: Day, stop: Day, step: int
) -> tuple[float, int]:
    """The rise in energy and in overload. A queue grows faster the fuller the workshop is."""
    free, bays = occupancy.free_bays[site], occupancy.queue_bays[site]
    rise, overload = 0.0, whole(0)
    for day in range(first, stop):
        beyond = -(free[unsigned(day)] + (step < 0))
        free[unsigned(day)] -= step
        if beyond >= 0:
            is_inside = day < occupancy.horizon
            waiting = steering.queue_price * occupancy.knock_on[site, unsigned(day)]
            waiting *= occupancy.discount[unsigned(day)]
            price = waiting if bays else steering.overload_price
            price = price if is_inside else steering.after_bay_price
            rise += price * (1 + beyond / bays if bays else 1.0)
            overload += is_inside and not bays
    return step * rise, step * overload


@inlined
def _hire_at(curves: Records, column: int, shortfall: int) -> float:
    top = curves.shape[1] - 1
    place = max(shortfall + top // 2, 0)
    if place <= top:
        return float(curves[unsigned(column), unsigned(place)])
    slope = curves[column, top] - curves[column, top - 1]
    return float(curves[column, top] + (place - top) * slope)


@inner
def count_shortfall(
    occupancy: Occupancy, steering: Record, need: Record, first: Day, stop: Day, step: int
) -> float:
    """The rise in hire. As many jobs go unrun as the set of types that is shortest lacks spares."""
    shortfalls, curves, rise = occupancy.shortfalls, occupancy.hire_curves, 0.0
    for day in range(first, stop):
        old = new = 0.0
        for column in range(need.first, need.stop):
            before = whole(shortfalls[unsigned(day), unsigned(column)])
            after = before + step * (need.members >> (column - need.first) & 1)
            shortfalls[unsigned(day), unsigned(column)] = after
            old = max(old, _hire_at(curves, column, before))
            new = max(new, _hire_at(curves, column, after))
        weight = 1.0 if day < occupancy.horizon else steering.after_weight
        rise += (new - old) * weight * occupancy.discount[unsigned(day)]
    return rise


@inner
def price_of_backlog(occupancy: Occupancy, steering: Record) -> float:
    """Visits take a cap's money in the order of their dates, and the rest wait for the next."""
    price, left, waiting = 0.0, whole(0), whole(0)
    for number in range(len(occupancy.cap_months)):
        month = occupancy.cap_months[number]
        if not month.visit:
            left = waiting = 0
            continue
        if month.room >= 0:
            left = month.room - waiting * month.visit
            waiting = _visits_short(left, month.visit)
        left -= occupancy.spending[number]
        before, waiting = waiting, _visits_short(left, month.visit)
        a_day = steering.cap_price if number < occupancy.months else steering.after_bay_price
        price += a_day * month.days * (before + waiting) / 2
    return price


@inlined
def _visits_short(left: int, visit: int) -> int:
    return whole(0) if left >= 0 else (visit - 1 - left) // visit


@inner
def exchange_claims(
    occupancy: Occupancy, steering: Record, old: Records, new: Records
) -> tuple[float, int]:
    """Give up the `old` claims and make the `new` ones. Returns the rise in energy and overload."""
    rise, overload = 0.0, whole(0)
    for index in range(max(len(old), len(new))):
        was = old[index] if index < len(old) else new[index]
        now = new[index] if index < len(new) else old[index]
        spans = (
            (was.start, was.end, -whole(index < len(old))),
            (now.start, now.end, whole(index < len(new))),
        )
        is_pair = index < min(len(old), len(new)) and (was.on, was.kind) == (now.on, now.kind)
        if is_pair and was.start < now.end and now.start < was.end:  # only its two ends move
            spans = _span(now.start, was.start), _span(was.end, now.end)
        for side in range(2):
            claim, (first, stop, step) = now if side else was, spans[side]
            if not step or first == stop:
                continue
            if claim.kind == ON_CAP:
                occupancy.spending[claim.on] += step * (stop - first)
            elif claim.kind == ON_BAYS:
                more, days = _count_bays(occupancy, steering, claim.on, first, stop, step)
                rise, overload = rise + more, overload + days
            else:
                need = occupancy.needs[claim.on]
                rise += count_shortfall(occupancy, steering, need, whole(first), whole(stop), step)
    return rise, overload


@inlined
def _span(first: Day, stop: Day) -> tuple[Day, Day, int]:
    """Days to claim, or to give up if they run backwards."""
    return (first, stop, whole(1)) if first <= stop else (stop, first, whole(-1))
