"""The fleet's morning: who is checked in which order, who stands in, and what is hired.

Only the vehicles that something may happen to are checked. The others are left behind, and catch
up when they are next needed.
"""

from typing import NamedTuple

from railplanner.jit import inlined, inner, kernel, part
from railplanner.jit.reference import by_reference
from railplanner.model import SPARE
from railplanner.model.costs import OWNING, STANDING_IN
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.fleet import Bookings, Fleet
from railplanner.simulation.arrays.records import (
    FREE,
    KM,
    NEVER,
    NO_CAP,
    NO_LEVELS,
    NOBODY,
    STAND_IN,
    STORED,
    Day,
    Duty,
    Record,
    Records,
    truth,
    unsigned,
    whole,
)
from railplanner.simulation.arrays.yard import HOLDERS, SPARES, Yard
from railplanner.simulation.kernel import lists
from railplanner.simulation.kernel.caps import set_aside
from railplanner.simulation.kernel.choice import horizon_end
from railplanner.simulation.kernel.counters import counts_hours, room_left
from railplanner.simulation.kernel.events import note
from railplanner.simulation.kernel.leaving import replace_by_new, settle_leaving
from railplanner.simulation.kernel.mishaps import fail, overrun, start_repair
from railplanner.simulation.kernel.owning import twelfth
from railplanner.simulation.kernel.payments import settle_month
from railplanner.simulation.kernel.rules import check, coast, next_check
from railplanner.simulation.kernel.waiting import note_place, waits_on

_WAITING = -1  # the step before HOLDERS and SPARES


class _Month(NamedTuple):
    fleet: Fleet
    grid: Records
    bookings: Bookings
    yard: Yard
    number: int
    row: int  # of the monthly tables; past the horizon, the last
    first: Day
    stop: Day


@kernel
def dispatch(
    fleet: Fleet, grid: Records, bookings: Bookings, yard: Yard, first: int, stop: int
) -> None:
    """Carry the yard on from the first morning of one month to that of month `stop`."""
    starts = fleet.calendar[0].month_start
    for number in range(first, stop):
        days = whole(starts[number]), whole(starts[number + 1])
        row = min(number, fleet.months - 1)
        month = by_reference(_Month(fleet, grid, bookings, yard, number, row, *days))
        if fleet.has_leavers and number >= fleet.months:
            _replace_leavers(month)
        if yard.accounts[number].cap != NO_CAP:
            _open_account(month)
        _open_month(month)
        yard.months[number].short_days = 0
        for day in range(month.first, month.stop):
            if yard.counts[0].queue or yard.counts[0].busy_days >> (day - month.first) & 1:
                _morning(month, day)
            if len(fleet.overruns):
                yard.months[number].short_days += _is_short(month, day)
                _meet_failures(month, day)
        _close_month(month)


@inlined
def _morning(month: _Month, day: Day) -> None:
    yard = month.yard
    for step in range(_WAITING, SPARES + 1):
        if step == _WAITING:
            count = lists.line_up_queue(yard)
        elif not yard.counts[0].busy_days >> (day - month.first) & 1:
            break
        else:
            count = lists.line_up_agenda(yard, day - month.first, step)
        for place in range(count):
            vehicle = whole(yard.line[place])
            if step == _WAITING and waits_on(yard, vehicle, day):
                lists.stay_in_queue(yard, vehicle)
            else:
                _attend_to(month, vehicle, day)
    if yard.counts[0].unrun and yard.counts[0].free:
        _find_stand_ins(month, day)


@part
def _duty_of(month: _Month, vehicle: int) -> Duty:
    fleet, yard, bookings = month.fleet, month.yard, month.bookings
    own, following = unsigned(vehicle), unsigned(vehicle + 1)
    record, log, levels = fleet.vehicles[own], yard.log, whole(NO_LEVELS)
    if len(yard.log_starts):
        log = yard.log[yard.log_starts[own] : yard.log_starts[following]]
        levels = yard.logged_levels[unsigned(record.policy)]
    return Duty(
        fleet.calendar[0],
        record,
        fleet.policies[unsigned(record.policy)],
        fleet.planned,
        month.grid[own],
        bookings.rows[bookings.starts[own] : bookings.stops[own]],
        yard.free_bays,
        yard.free_bays[:0],
        fleet.working_days,
        yard.accounts[unsigned(month.number)],
        log,
        levels,
        truth(False),
    )


@part
def _work_of(month: _Month, record: Record, job: int) -> Record:
    fleet, row = month.fleet, unsigned(month.row)
    return fleet.work[row, unsigned(job + 1)] if job >= 0 else fleet.idle[record.idle, row]


@inlined
def _is_present(month: _Month, record: Record) -> bool:
    return bool(record.first_day <= month.first < horizon_end(record, month.first))


@inlined
def _catch_up(month: _Month, duty: Duty, state: Record, day: Day) -> None:
    """Bring a vehicle to this morning, and note what that did for its job."""
    if state.day == day:
        return
    covered = day - state.day if state.stand_in_since != NEVER else 0
    days_off = state.days_off
    work, lost = _work_of(month, duty.vehicle, whole(state.job)), whole(0)
    while state.day < day:  # the agenda sees to it that no check lies between
        now, odometer = whole(state.day), whole(state.reading[KM])
        state.day, state.reading[KM], minutes = coast(duty, state, work, now, odometer, day)
        lost += minutes
    if state.job >= 0:
        post = month.yard.posts[unsigned(state.job)]
        post.unrun_minutes += lost - covered * MINUTES_PER_DAY
        post.unrun_days += state.days_off - days_off - covered


@inlined
def _is_clear(duty: Duty, state: Record, work: Record) -> bool:
    """Whether nothing but a light visit can be due, which `coast` will make."""
    day = whole(state.day)
    return next_check(counts_hours(duty), state, work, day, whole(state.reading[KM]), day + 1) > day


@inlined
def _attend_to(month: _Month, vehicle: int, day: Day) -> None:
    yard, state, duty = month.yard, month.yard.states[vehicle], _duty_of(month, vehicle)
    _catch_up(month, duty, state, day)
    if vehicle == yard.counts[0].watched and yard.watched_states[day].day != day:
        yard.watched_states[day] = yard.states[vehicle]
    if state.is_relieved:
        _end_stand_in(yard, duty, state)
    job, work = whole(state.job), _work_of(month, duty.vehicle, whole(state.job))
    if len(month.fleet.failures) and yard.mishaps[vehicle].days_owed and work.types != STORED:
        start_repair(state, yard.mishaps[vehicle])
    is_settled = state.away_until > day or work.types == STORED
    runs = not is_settled and (_is_clear(duty, state, work) or check(duty, state, work))
    if not (is_settled or runs):
        _let_overrun(month, duty, vehicle)
    if job >= 0 and not runs:
        if state.stand_in_since != NEVER:
            _end_stand_in(yard, duty, state)
        if month.fleet.stand_in_days != NEVER:
            lists.list_as_unrun(yard, month.fleet.work[month.row], job)
    elif job >= 0 and state.stand_in_since == NEVER and yard.posts[job].stand_in != NOBODY:
        yard.states[yard.posts[job].stand_in].is_relieved = True
        lists.put_on_agenda(yard, day - month.first, whole(SPARES), whole(yard.posts[job].stand_in))
    if not is_settled and state.waiting_since != NEVER:
        lists.join_queue(yard, vehicle)
        if vehicle != yard.counts[0].watched and state.away_until == day + 1 and state.job == job:
            note_place(duty, state, yard.places[vehicle], month.stop)
    _await_next_check(month, vehicle, day + 1)


@inlined
def _let_overrun(month: _Month, duty: Duty, vehicle: int) -> None:
    """For a vehicle that has just gone in, or begun to wait."""
    state = month.yard.states[vehicle]
    if len(month.fleet.overruns) and state.under_way:
        overrun(duty, state, month.yard.mishaps[vehicle], month.fleet.overruns, vehicle)


@inlined
def _meet_failures(month: _Month, day: Day) -> None:
    fleet, yard, counts = month.fleet, month.yard, month.yard.counts[0]
    while counts.next_failure < len(fleet.failures):
        failure = fleet.failures[counts.next_failure]
        if failure.day > day:
            break
        counts.next_failure += 1
        post = yard.posts[failure.job]
        runner = whole(post.holder if post.stand_in == NOBODY else post.stand_in)
        if failure.day < day or runner == NOBODY or yard.states[runner].away_until > day:
            continue
        if failure.threshold < fleet.vehicles[runner].failure_rate:
            fail(fleet.vehicles[runner], yard.states[runner], yard.mishaps[runner], failure)
            if day + 1 < month.stop:
                step = HOLDERS if runner == post.holder else SPARES
                lists.put_on_agenda(yard, day + 1 - month.first, step, runner)


@inlined
def _calls_for_stand_in(fleet: Fleet, holder: Record, day: Day) -> bool:
    is_long = holder.away_until - day >= fleet.stand_in_days
    return bool(holder.away_until > day and (is_long or holder.waiting_since != NEVER))


@inlined
def _is_short(month: _Month, day: Day) -> bool:
    """Without stand-ins, whether any job's vehicle is away."""
    yard = month.yard
    for job in range(len(yard.posts) if month.fleet.stand_in_days == NEVER else 0):
        holder = yard.posts[job].holder
        if holder != NOBODY and yard.states[holder].away_until > day:
            return True
    for place in range(yard.counts[0].unrun):
        post = yard.posts[yard.unrun[place]]
        is_due = _calls_for_stand_in(month.fleet, yard.states[post.holder], day)
        if is_due and post.stand_in == NOBODY:
            return True
    return False


@inlined
def _await_next_check(month: _Month, vehicle: int, earliest: Day) -> None:
    """Put a vehicle on the agenda for a day from `earliest` on, and among the free if it is."""
    fleet, yard, state = month.fleet, month.yard, month.yard.states[unsigned(vehicle)]
    record = fleet.vehicles[unsigned(vehicle)]
    work, is_here = _work_of(month, record, whole(state.job)), state.away_until <= state.day
    is_holder = state.job >= 0 and state.stand_in_since == NEVER
    if not is_holder:
        is_free = is_here and state.job == SPARE and fleet.pins[vehicle, month.row] == FREE
        lists.set_free(yard, whole(record.type), vehicle, is_free)
    if state.waiting_since != NEVER and work.types != STORED:
        return  # it is in the queue
    day = month.stop if work.types == STORED else whole(state.away_until)
    if is_here and work.types != STORED:
        hours = fleet.policies[unsigned(record.policy)].counts_hours != 0
        day = next_check(hours, state, work, whole(state.day), state.reading[KM], month.stop)
    if day < earliest or vehicle == yard.counts[0].watched:
        day = earliest
    if day < month.stop:
        lists.put_on_agenda(yard, day - month.first, HOLDERS if is_holder else SPARES, vehicle)


@inlined
def _end_stand_in(yard: Yard, duty: Duty, state: Record) -> None:
    if duty.logged_levels and state.stand_in_since < state.day:
        note(duty.log, state, STAND_IN, whole(0), whole(state.stand_in_since), whole(state.day))
    yard.posts[state.job].stand_in = NOBODY
    state.job, state.stand_in_since, state.is_relieved = SPARE, NEVER, False


@inlined
def _find_stand_ins(month: _Month, day: Day) -> None:
    yard, counts, kept = month.yard, month.yard.counts[0], 0
    for place in range(counts.unrun):
        job = whole(yard.unrun[place])
        post = yard.posts[job]
        is_due = _calls_for_stand_in(month.fleet, yard.states[post.holder], day)
        while is_due and post.stand_in == NOBODY and counts.free:
            spare = lists.first_free(month.fleet, yard, month.row, job)
            if spare == NOBODY:
                break
            _try_spare(month, spare, job, day)
        post.is_listed = is_due and post.stand_in == NOBODY
        yard.unrun[kept] = job
        kept += post.is_listed
    counts.unrun = kept


@inlined
def _try_spare(month: _Month, spare: int, job: int, day: Day) -> None:
    yard, state, duty = month.yard, month.yard.states[spare], _duty_of(month, spare)
    _catch_up(month, duty, state, day)
    # A light visit that is due anyway comes in this morning's check without a job. And a vehicle
    # that is to be checked again tomorrow has no limits noted.
    for turn in range(2):
        work = _work_of(month, duty.vehicle, job if turn else whole(SPARE))
        is_light_due = state.due[0] <= day or room_left(state, KM, 0) < 0
        if is_light_due or state.next_due <= day + 1 or not _is_clear(duty, state, work):
            check(duty, state, work)
    if state.away_until <= day:
        yard.posts[job].stand_in, state.job, state.stand_in_since = spare, job, day
        state.stand_ins += 1
        state.paid[STANDING_IN] += month.fleet.stand_in_price
    elif state.waiting_since != NEVER:
        lists.join_queue(yard, spare)
    else:
        _let_overrun(month, duty, spare)
    _await_next_check(month, spare, day + 1)


@inner
def _replace_leavers(month: _Month) -> None:
    for vehicle in range(len(month.yard.states)):
        if month.fleet.vehicles[unsigned(vehicle)].leave_day == month.first:
            replace_by_new(_duty_of(month, vehicle), month.yard.states[vehicle])


@inner
def _open_account(month: _Month) -> None:
    yard, number = month.yard, month.number
    account = yard.accounts[number]
    is_new = account.first_month == number
    account.left = month.fleet.accounts[number].left if is_new else yard.accounts[number - 1].left
    account.set_aside = 0
    for vehicle in range(len(yard.states)):
        state = yard.states[vehicle]
        state.set_aside = 0
        set_aside(_duty_of(month, vehicle), state)


@inlined
def _open_month(month: _Month) -> None:
    fleet, yard, counts = month.fleet, month.yard, month.yard.counts[0]
    counts.queue = counts.unrun = counts.free = counts.busy_days = 0
    for post in yard.posts:
        post.holder = post.stand_in = NOBODY
        post.unrun_minutes = post.unrun_days = post.is_listed = 0
    for kind in range(len(yard.free)):
        yard.free_count[kind] = 0
        for word in range(yard.free.shape[1]):
            yard.free[kind, word] = 0
    for vehicle in range(len(yard.states)):
        state, record = yard.states[unsigned(vehicle)], fleet.vehicles[unsigned(vehicle)]
        job = month.grid[unsigned(vehicle), unsigned(month.row)]
        if state.stand_in_since != NEVER:
            _review_stand_in(month, vehicle)
        if state.stand_in_since == NEVER:
            state.job = job
        if not _is_present(month, record):
            continue
        if job >= 0:
            yard.posts[unsigned(job)].holder = vehicle
        if state.waiting_since != NEVER and _work_of(month, record, whole(job)).types != STORED:
            lists.join_queue(yard, vehicle)
        elif job >= 0 and state.away_until >= month.first:
            lists.put_on_agenda(yard, whole(0), whole(HOLDERS), vehicle)
        else:
            _await_next_check(month, vehicle, month.first)
    for post in yard.posts:  # whoever holds a job now may be able to run it
        if post.stand_in != NOBODY and yard.states[post.holder].waiting_since == NEVER:
            lists.put_on_agenda(yard, whole(0), whole(HOLDERS), whole(post.holder))


@inlined
def _review_stand_in(month: _Month, spare: int) -> None:
    """It goes on into a new month if the spare is still free, and the job still allows it."""
    fleet, yard, state = month.fleet, month.yard, month.yard.states[spare]
    types = fleet.work[month.row, state.job + 1].types
    is_free = month.grid[spare, month.row] == SPARE and fleet.pins[spare, month.row] == FREE
    if (
        is_free
        and fleet.stand_in_days != NEVER
        and fleet.open_to[types, fleet.vehicles[spare].type]
    ):
        yard.posts[state.job].stand_in = spare
    else:
        _end_stand_in(yard, _duty_of(month, spare), state)


@inlined
def _close_month(month: _Month) -> None:
    fleet, yard = month.fleet, month.yard
    for vehicle in range(len(yard.states)):
        if _is_present(month, fleet.vehicles[unsigned(vehicle)]):
            _catch_up(month, _duty_of(month, vehicle), yard.states[unsigned(vehicle)], month.stop)
    if fleet.has_leavers or fleet.used_parts >> OWNING & 1:
        _pay_for_having(month)
    settle_month(fleet, month.grid, yard, month.number, month.stop - month.first)


@inner
def _pay_for_having(month: _Month) -> None:
    """Each vehicle's twelfth, and what is due as it leaves."""
    for vehicle in range(len(month.yard.states)):
        duty, state = _duty_of(month, vehicle), month.yard.states[unsigned(vehicle)]
        if _is_present(month, duty.vehicle):
            state.paid[OWNING] += twelfth(duty.vehicle.yearly_cost, duty.account.month_of_year)
            if duty.vehicle.leave_day != NEVER:
                settle_leaving(duty, state)
