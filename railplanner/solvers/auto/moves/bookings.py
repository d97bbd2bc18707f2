"""The moves that bring a visit forward or choose its workshop, or stop doing so."""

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
from railplanner.simulation.kernel.modes import holds_bay, work_end, works_on
from railplanner.solvers.auto.kernel.state import MOST_MOVERS, Annealing
from railplanner.solvers.auto.moves.choices import (
    HAS_CHOICE,
    MAY_ADVANCE,
    any_visit,
    first_open_day,
    span,
)
from railplanner.solvers.randomness import below, uniform

_NO_DAY = NEVER
_LONGEST_CLOSURE = 62  # days that are searched for a working day
_ELSEWHERE = 0.3  # the share of the searches for a free bay that look at any workshop


@inner
def _rebook(annealing: Annealing, level: int, old: Day, new: Day, choice: int) -> bool:
    """Move the last mover's booking of a level from one day to another. It need not have one on
    the old day, and gets none if the new is _NO_DAY. It goes to the last working day up to the new
    one. Whether the booking is allowed is found out when the vehicle is simulated."""
    move, present, place = annealing.move[0], annealing.present, annealing.move[0].movers - 1
    row, kept = move.mover[place], 0
    estimate = present.estimates[row]
    bookings = present.bookings[row]
    before = annealing.trial.bookings[place]
    end, opens = annealing.assignment.vehicles[row].end_day, first_open_day(annealing, row)
    policy = annealing.assignment.vehicles[row].policy
    mode = annealing.inputs.policies[policy].modes[choice, level]
    while opens <= new < end and not works_on(mode, annealing.inputs.working_days, new):
        new -= 1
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
        is_named = choice or annealing.inputs.outlooks[policy].named >> level & 1
        bookings[kept].choice = choice if is_named else NOBODY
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
    generator, most = annealing.generator[0], max(_advance_days(annealing, level), 1)
    return span(generator, most) if uniform(generator) < 0.5 else 1 + below(generator, most)


@inner
def bring_forward(annealing: Annealing) -> bool:
    place = any_visit(annealing, MAY_ADVANCE)
    if place == NOBODY:
        return False
    visit = annealing.present.events[annealing.move[0].mover[0], place]
    level, day = whole(visit.level), whole(visit.start)
    return _rebook(annealing, level, day, day - _some_days(annealing, level), whole(visit.choice))


@inner
def shift_booking(annealing: Annealing) -> bool:
    row, present, generator = annealing.move[0].mover[0], annealing.present, annealing.generator[0]
    place = _any_planned(present.bookings[row], present.estimates[row], generator)
    if place == NOBODY:
        return False
    level, day = whole(present.bookings[row, place].level), whole(present.bookings[row, place].day)
    sign = 1 if uniform(generator) < 0.6 else -1
    choice = max(whole(present.bookings[row, place].choice), 0)
    return _rebook(annealing, level, day, day + sign * _some_days(annealing, level), choice)


@inner
def drop_booking(annealing: Annealing) -> bool:
    row, present = annealing.move[0].mover[0], annealing.present
    place = _any_planned(present.bookings[row], present.estimates[row], annealing.generator[0])
    if place == NOBODY:
        return False
    booking = present.bookings[row, place]
    return _rebook(annealing, whole(booking.level), whole(booking.day), whole(_NO_DAY), whole(0))


@inner
def book_free_bay(annealing: Annealing) -> bool:
    """The latest day, up to one near the visit's own, from which a bay is free for all of it."""
    place, occupancy = any_visit(annealing, MAY_ADVANCE), annealing.occupancy
    if place == NOBODY:
        return False
    row = annealing.move[0].mover[0]
    visit = annealing.present.events[row, place]
    if not holds_bay(visit):
        return False
    generator, level, choice = annealing.generator[0], whole(visit.level), whole(visit.choice)
    policy = annealing.inputs.policies[annealing.assignment.vehicles[row].policy]
    if policy.choices[level] > 1 and uniform(generator) < _ELSEWHERE:
        choice = below(generator, policy.choices[level])
    mode, working_days = policy.modes[choice, level], annealing.inputs.working_days
    free, reach = occupancy.free_bays[mode.site], _advance_days(annealing, level)
    own_end = visit.bay_until + occupancy.slack_days if choice == visit.choice else 0
    more, stretch = mode.turnaround + occupancy.slack_days, 0
    latest = min(visit.start + below(generator, 2 * reach) - reach, len(free) - 1)
    last = min(work_end(mode, working_days, max(latest, 0), whole(0)) + more, len(free)) - 1
    for arrival in range(last, max(visit.start - reach, 0) + mode.transfer - 1, -1):
        stretch = stretch + 1 if free[arrival] + (visit.bay_from <= arrival < own_end) > 0 else 0
        day = arrival - mode.transfer
        if arrival + stretch >= work_end(mode, working_days, day, whole(0)) + more and works_on(
            mode, working_days, day
        ):
            is_new = day != visit.start or choice != visit.choice
            return is_new and _rebook(annealing, level, whole(visit.start), day, choice)
    return False


@inner
def choose_workshop(annealing: Annealing) -> bool:
    """Another one, on the visit's own day or a little before."""
    place, row = any_visit(annealing, HAS_CHOICE), annealing.move[0].mover[0]
    if place == NOBODY:
        return False
    visit, generator = annealing.present.events[row, place], annealing.generator[0]
    policy = annealing.inputs.policies[annealing.assignment.vehicles[row].policy]
    level, day = whole(visit.level), whole(visit.start)
    choice = (visit.choice + 1 + below(generator, policy.choices[level] - 1)) % policy.choices[
        level
    ]
    new, mode = day, policy.modes[choice, level]
    if not policy.advance_days[level]:  # it can only wait for a working day
        last = day + _LONGEST_CLOSURE
        while new < last and not works_on(mode, annealing.inputs.working_days, new):
            new += 1
    elif uniform(generator) < 0.5:
        new -= span(generator, _advance_days(annealing, level))
    return _rebook(annealing, level, day, new, choice)


@inner
def push_earlier(annealing: Annealing) -> bool:
    """A visit comes earlier, and so do the ones before it in its workshop that it would overlap."""
    move, present, place = annealing.move[0], annealing.present, any_visit(annealing, MAY_ADVANCE)
    if place == NOBODY:
        return False
    visit, slack = present.events[move.mover[0], place], annealing.occupancy.slack_days
    day = visit.start - _some_days(annealing, visit.level)
    while _rebook(annealing, whole(visit.level), whole(visit.start), day, whole(visit.choice)):
        row, place = _visit_before(annealing, visit, day)
        if row == NOBODY or move.movers == MOST_MOVERS:
            return bool(move.movers > 1)
        move.mover[move.movers], visit = row, present.events[row, place]
        move.movers += 1
        day -= visit.bay_until + slack - visit.bay_from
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
                and day < leaves - (visit.bay_from - visit.start) <= visit.start
                and may_move
            ):
                return row, place
    return whole(NOBODY), whole(NOBODY)
