"""The rules of a day, for one vehicle: `check` is its morning, and `coast` the days up to the next
morning that needs one. Every figure in the product comes from these two."""

from railplanner.jit import inlined, inner, part
from railplanner.model.costs import HIRE, MAINTENANCE, RETURNING
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.records import (
    HOURS,
    KM,
    NEVER,
    NO_LEVELS,
    NO_LIMIT,
    NOT_RUNNING,
    STORED,
    Amount,
    Day,
    Duty,
    Minutes,
    Money,
    Record,
    Records,
    truth,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import highest
from railplanner.simulation.kernel.choice import NO_BAY, NO_MONEY, choice_today, next_try
from railplanner.simulation.kernel.counters import counts_hours, daily, divide, due_on, lasts
from railplanner.simulation.kernel.due import (
    find_limits,
    first_of,
    past_limits,
    take_up_bookings,
    weigh_due,
)
from railplanner.simulation.kernel.leaving import settle_leaving
from railplanner.simulation.kernel.light_visits import light_visits
from railplanner.simulation.kernel.visits import start_visit, stop_waiting, stop_waiting_for_money


@inlined
def check(duty: Duty, state: Record, work: Record) -> bool:
    """Start what is due this morning, or wait for it. True if the vehicle then runs `work`."""
    policy, day = duty.policy, whole(state.day)
    if state.away_until > day:
        return False
    if _next_booking(duty, state) <= day:
        take_up_bookings(duty, state)
    held = tolerated = extended = whole(0)
    while True:
        due = past = past_limits(duty, state, work)
        unsettled = state.booked | state.awaited | past & (policy.tolerant | duty.vehicle.held)
        if not duty.is_plain and unsettled:
            due, held, tolerated, extended = weigh_due(duty, state, work, past)
        else:
            held = tolerated = extended = whole(0)
        if not due:
            break
        level = highest(due) if duty.is_plain else first_of(policy, due)
        choice = NO_BAY if held >> level & 1 else choice_today(duty, state, level, past)
        if choice < 0:
            _wait(duty, state, level, choice == NO_MONEY)
        else:
            start_visit(duty, state, work, level, choice, past)
        if state.away_until > day:
            break
    state.next_due = min(find_limits(duty, state), _next_booking(duty, state))
    if not duty.is_plain and state.booked | state.awaited | tolerated | extended:
        _check_again_tomorrow(duty, state, tolerated, extended)
    return bool(state.away_until <= day)


@inlined
def _next_booking(duty: Duty, state: Record) -> Day:
    if duty.is_plain or state.next_booking >= len(duty.bookings):
        return whole(NEVER)
    return whole(duty.bookings[unsigned(state.next_booking)].day)


@inlined
def _wait(duty: Duty, state: Record, level: int, is_unfunded: bool) -> None:
    if is_unfunded:
        state.unfunded_since = min(state.unfunded_since, state.day)
        state.days_unfunded += 1
    elif state.unfunded_since != NEVER:
        stop_waiting_for_money(duty, state)
    state.awaited |= 1 << level
    state.waiting_since = min(state.waiting_since, state.day)
    until = state.day + 1 if is_unfunded else next_try(duty, state, level)
    state.days_waited += until - state.day
    state.part_day += state.remainder
    state.away_until, state.remainder, state.under_way = until, 0, 0


@inlined
def _check_again_tomorrow(duty: Duty, state: Record, tolerated: int, extended: int) -> None:
    state.next_due = state.day + 1
    state.next_limit[KM] = state.next_limit[HOURS] = 2 * NO_LIMIT
    if state.away_until <= state.day:
        state.overdue |= tolerated | extended
        state.extended |= extended
        stop_waiting(duty, state)


@inlined
def next_check(
    has_hours: bool, state: Record, work: Record, day: Day, odometer: Amount, stop: Day
) -> Day:
    """The first morning from `day` on that needs a check, or `stop`. It leaves out what light
    visits will lose on the way, and so is never late."""
    due, room = whole(state.next_due), state.next_limit[KM] - odometer
    if not lasts(due, room, day, stop, daily(work, KM)):
        stop = due_on(due, room, day, daily(work, KM))
    if has_hours:
        room = state.next_limit[HOURS] - state.reading[HOURS]
        stop = min(stop, due_on(due, room, day, daily(work, HOURS)))
    return stop


@inlined
def coast(
    duty: Duty, state: Record, work: Record, day: Day, odometer: Amount, stop: Day
) -> tuple[Day, Amount, Minutes]:
    """Carry the vehicle on to the morning of `stop`, or to an earlier one that may need a check.

    Returns that day, its odometer, and the running time lost on the way. The caller puts the first
    two into the state: it is much faster to keep them out of it from month to month.
    """
    began, lost = day, whole(0)
    if state.away_until >= day:
        away = min(state.away_until, stop) - day
        lost, state.part_day = away * MINUTES_PER_DAY + state.part_day, 0
        state.days_off += away
        if work.types > NOT_RUNNING and not work.hire:
            state.unpriced_days += away
        day += away
        if day < stop:
            lost += state.remainder
            state.away_until, state.remainder = -1, 0
    if not duty.is_plain and work.types == STORED:
        state.day, day = began, stop
        _rest_in_store(duty, state, (stop - began) * MINUTES_PER_DAY - lost)
    elif day < stop:
        if duty.vehicle.light:
            day, odometer, minutes, stop = light_visits(
                duty, state, day, odometer, daily(work, KM), stop
            )
            lost += minutes
        stop = next_check(counts_hours(duty), state, work, day, odometer, stop)
        if counts_hours(duty):
            state.reading[HOURS] += (stop - day) * daily(work, HOURS)
        day, odometer = stop, odometer + (stop - day) * daily(work, KM)
    state.downtime += lost
    return day, odometer, lost


@inner
def _rest_in_store(duty: Duty, state: Record, minutes: Minutes) -> None:
    stop_waiting(duty, state)
    state.awaited = 0
    state.stored += minutes


@inlined
def hire_for(minutes: Minutes, daily_hire: Money) -> Money:
    """Half a hundredth rounds up. Whole days go apart, so that no product can overflow."""
    day = whole(MINUTES_PER_DAY)
    days = divide(minutes, day)
    return days * daily_hire + divide((minutes - days * day) * daily_hire + day // 2, day)


@part
def _work_in(jobs: Records, work: Records, idle: Records, month: int) -> Record:
    row = min(month, unsigned(len(jobs) - 1))
    return work[row, unsigned(jobs[row] + 1)] if jobs[row] >= 0 else idle[row]


@inner
def run_alone(duty: Duty, state: Record, until: Day, work: Records, idle: Records) -> None:
    """Carry `state` on to the morning of `until`, as if no other vehicle were there.

    `work` is by month and job + 1, and `idle` by month. The last month goes on past the horizon.
    """
    calendar, vehicle = duty.calendar, duty.vehicle
    is_plain = vehicle.plain and not (
        len(duty.bookings) or len(duty.free_bays) or duty.logged_levels
    )
    is_discounted = calendar.discount[1] != 1
    while state.day < until:
        stop, before, factor = until, whole(0), 1.0
        if is_discounted:
            month, before = calendar.month_of[unsigned(state.day)], _paid_alone(state)
            stop, factor = (
                min(until, whole(calendar.month_start[month + 1])),
                calendar.discount[month],
            )
        if is_plain:
            _run(_specialised(duty, truth(True)), state, stop, work, idle)
        else:
            _run(_specialised(duty, truth(False)), state, stop, work, idle)
        if vehicle.leave_day != NEVER:
            settle_leaving(duty, state)
        if is_discounted:
            state.timing += (factor - 1) * (_paid_alone(state) - before)


@inlined
def _paid_alone(state: Record) -> Money:
    return whole(state.paid[MAINTENANCE] + state.paid[HIRE] + state.paid[RETURNING])


@part
def _specialised(duty: Duty, is_plain: bool) -> Duty:
    levels = whole(NO_LEVELS) if is_plain else duty.logged_levels
    return Duty(
        duty.calendar, duty.vehicle, duty.policy, duty.planned, duty.jobs, duty.bookings,
        duty.free_bays, duty.queue_ends, duty.working_days, duty.account, duty.log, levels,
        is_plain,
    )  # fmt: skip


@inlined
def _run(duty: Duty, state: Record, until: Day, work: Records, idle: Records) -> None:
    calendar, day, odometer = duty.calendar, whole(state.day), whole(state.reading[KM])
    month = unsigned(calendar.month_of[unsigned(day)])
    coming = _work_in(duty.jobs, work, idle, month)
    while day < until:
        month += unsigned(1)
        # Looked up a month ahead, so that the processor need not wait for it.
        today, coming = coming, _work_in(duty.jobs, work, idle, month)
        stop, lost = min(whole(calendar.month_start[month]), until), whole(0)
        while True:
            day, odometer, minutes = coast(duty, state, today, day, odometer, stop)
            lost += minutes
            if day == stop:
                break
            state.day, state.reading[KM] = day, odometer
            check(duty, state, today)
            odometer = whole(state.reading[KM])
        if today.hire:
            state.paid[HIRE] += hire_for(lost, today.hire)
    state.day, state.reading[KM] = day, odometer
