"""The moves that bring a visit forward, or stop doing so."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    NEVER,
    NOBODY,
    PLANNED,
    Day,
    Record,
    Records,
    whole,
)
from railplanner.simulation.kernel.modes import holds_bay
from railplanner.solvers.auto.kernel.state import MOST_MOVERS, Annealing
from railplanner.solvers.auto.moves.choices import any_visit, first_open_day, span
from railplanner.solvers.randomness import below, uniform

_NO_DAY = NEVER


@inner
def _rebook(annealing: Annealing, level: int, old: Day, new: Day) -> bool:
    """Move the last mover's booking of a level from one day to another. It need not have one on
    the old day, and gets none if the new is _NO_DAY. Whether the booking is allowed is found out
    when the vehicle is simulated."""
    move, present, place = annealing.move[0], annealing.present, annealing.move[0].movers - 1
    row, kept = move.mover[place], 0
    estimate = present.estimates[row]
    bookings = present.bookings[row]
    before = annealing.trial.bookings[place]
    end, opens = annealing.assignment.vehicles[row].end_day, first_open_day(annealing, row)
    if min(old, new) < opens or (
        new != _NO_DAY and (new >= end or estimate.bookings == len(bookings))
    ):
        return False
    annealing.trial.estimates[place].bookings, move.rebooked = estimate.bookings, place + 1
    for index in range(estimate.bookings):
        before[index] = bookings[index]
        is_own = bookings[index].kind == PLANNED and bookings[index].level == level
        if not (is_own and (bookings[index].day == old or bookings[index].day == new)):
            bookings[kept] = before[index]
            kept += 1
    estimate.bookings = kept + (new != _NO_DAY)
    if new != _NO_DAY:
        while kept and (whole(bookings[kept - 1].day), whole(bookings[kept - 1].level)) > (
            new,
            level,
        ):
            bookings[kept] = bookings[kept - 1]
            kept -= 1
        bookings[kept].day, bookings[kept].level, bookings[kept].kind = new, level, PLANNED
    move.first_month = min(move.first_month, annealing.inputs.calendar[0].month_of[min(old, new)])
    return True


@inner
def _any_planned(bookings: Records, estimate: Record, generator: Record) -> int:
    place = below(generator, estimate.bookings)
    return place if place < estimate.bookings and bookings[place].kind == PLANNED else whole(NOBODY)


@inlined
def _advance_days(annealing: Annealing, level: int) -> int:
    vehicle = annealing.assignment.vehicles[annealing.move[0].mover[0]]
    return whole(annealing.inputs.policies[vehicle.policy].advance_days[level])


@inlined
def _some_days(annealing: Annealing, level: int) -> int:
    generator, most = annealing.generator[0], _advance_days(annealing, level)
    return span(generator, most) if uniform(generator) < 0.5 else 1 + below(generator, most)


@inner
def bring_forward(annealing: Annealing) -> bool:
    place = any_visit(annealing, True)
    if place == NOBODY:
        return False
    visit = annealing.present.events[annealing.move[0].mover[0], place]
    level, day = whole(visit.level), whole(visit.start)
    return _rebook(annealing, level, day, day - _some_days(annealing, level))


@inner
def shift_booking(annealing: Annealing) -> bool:
    row, present, generator = annealing.move[0].mover[0], annealing.present, annealing.generator[0]
    place = _any_planned(present.bookings[row], present.estimates[row], generator)
    if place == NOBODY:
        return False
    level, day = whole(present.bookings[row, place].level), whole(present.bookings[row, place].day)
    sign = 1 if uniform(generator) < 0.6 else -1
    return _rebook(annealing, level, day, day + sign * _some_days(annealing, level))


@inner
def drop_booking(annealing: Annealing) -> bool:
    row, present = annealing.move[0].mover[0], annealing.present
    place = _any_planned(present.bookings[row], present.estimates[row], annealing.generator[0])
    if place == NOBODY:
        return False
    booking = present.bookings[row, place]
    return _rebook(annealing, whole(booking.level), whole(booking.day), whole(_NO_DAY))


@inner
def book_free_bay(annealing: Annealing) -> bool:
    """The latest day, up to one near the visit's own, from which a bay is free for all of it."""
    place, occupancy = any_visit(annealing, True), annealing.occupancy
    if place == NOBODY:
        return False
    visit = annealing.present.events[annealing.move[0].mover[0], place]
    if not holds_bay(visit):
        return False
    free, reach = occupancy.free_bays[visit.site], _advance_days(annealing, visit.level)
    own_end = visit.bay_until + occupancy.slack_days
    days, stretch = own_end - visit.start, 0
    latest = visit.start + below(annealing.generator[0], 2 * reach) - reach
    for day in range(min(latest + days, len(free)) - 1, max(visit.start - reach, 0) - 1, -1):
        stretch = stretch + 1 if free[day] + (visit.start <= day < own_end) > 0 else 0
        if stretch == days:
            return day != visit.start and _rebook(
                annealing, whole(visit.level), whole(visit.start), day
            )
    return False


@inner
def push_earlier(annealing: Annealing) -> bool:
    """A visit comes earlier, and so do the ones before it in its workshop that it would overlap."""
    move, present, place = annealing.move[0], annealing.present, any_visit(annealing, True)
    if place == NOBODY:
        return False
    visit, slack = present.events[move.mover[0], place], annealing.occupancy.slack_days
    day = visit.start - _some_days(annealing, visit.level)
    while _rebook(annealing, whole(visit.level), whole(visit.start), day):
        row, place = _visit_before(annealing, visit, day)
        if row == NOBODY or move.movers == MOST_MOVERS:
            return bool(move.movers > 1)
        move.mover[move.movers], visit = row, present.events[row, place]
        move.movers += 1
        day -= visit.bay_until + slack - visit.start
    return False


@inner
def _visit_before(annealing: Annealing, visit: Record, day: Day) -> tuple[int, int]:
    """The row and place of another vehicle's visit that leaves the workshop between `day` and
    this one's start."""
    move, present, vehicles = annealing.move[0], annealing.present, annealing.assignment.vehicles
    for row in range(len(vehicles) if holds_bay(visit) else 0):
        is_mover = False
        for place in range(move.movers):
            is_mover |= move.mover[place] == row
        for place in range(0 if is_mover else present.estimates[row].events):
            other = present.events[row, place]
            leaves = other.bay_until + annealing.occupancy.slack_days
            may_move = annealing.inputs.policies[vehicles[row].policy].advance_days[other.level]
            if (
                holds_bay(other)
                and other.site == visit.site
                and day < leaves <= visit.start
                and may_move
            ):
                return row, place
    return whole(NOBODY), whole(NOBODY)
