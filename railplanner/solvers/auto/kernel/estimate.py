"""What a move is worth. Its vehicles are simulated again, each alone and from the first month that
may differ; bays, spares and caps tie them to the fleet through shared counts."""

from railplanner.jit import inlined, inner, part
from railplanner.model import SPARE
from railplanner.model.costs import HIRE, RETURNING
from railplanner.simulation.arrays.records import (
    ALONGSIDE,
    KM,
    NEVER,
    NO_LEVELS,
    PLANNED,
    STORED,
    WAIT,
    Day,
    Duty,
    Record,
    Records,
    truth,
    whole,
)
from railplanner.simulation.kernel.early_visits import falls_due_in_time
from railplanner.simulation.kernel.modes import holds_bay
from railplanner.simulation.kernel.rules import run_alone
from railplanner.simulation.kernel.wear import share_used
from railplanner.solvers.auto.kernel.occupancy import (
    count_shortfall,
    exchange_claims,
    price_of_backlog,
)
from railplanner.solvers.auto.kernel.state import (
    ON_BAYS,
    ON_CAP,
    ON_SPARES,
    PINNED,
    STRIDE,
    Annealing,
    Inputs,
    Occupancy,
)
from railplanner.solvers.energy import value_of


@part
def duty_of(annealing: Annealing, row: int, jobs: Records, log: Records, levels: int) -> Duty:
    inputs = annealing.inputs
    present = annealing.present
    vehicle = annealing.assignment.vehicles[row]
    bookings = present.bookings[row, : present.estimates[row].bookings]
    policy, no_bays = inputs.policies[vehicle.policy], annealing.occupancy.free_bays[:0]
    calendar, planned, no_cap = inputs.calendar[0], inputs.work[0], inputs.accounts[-1]
    return Duty(
        calendar, vehicle, policy, planned, jobs, bookings, no_bays, inputs.queue_ends,
        inputs.working_days, no_cap, log, levels, truth(False),
    )  # fmt: skip


@inner
def restart_of(duty: Duty, outlook: Record, first_month: int) -> tuple[int, int]:
    """The month from which a change of `first_month` can be felt, since bookings and merging look
    ahead; and the first booking that it bears on."""
    calendar, bookings = duty.calendar, duty.bookings
    changed = calendar.month_start[first_month]
    day, first = max(changed - outlook.merge_days, 0), len(bookings)
    for index in range(len(bookings) - 1, -1, -1):
        booking = bookings[index]
        reach = booking.day + outlook.longest_stay + duty.policy.advance_days[booking.level]
        if booking.kind == PLANNED and reach + outlook.merge_days >= changed:
            day, first = min(day, booking.day), index
    return whole(calendar.month_of[day]), first


@inner
def estimate_mover(annealing: Annealing, place: int) -> bool:
    """Fill in the trial of one of the move's vehicles. False if a booking is not allowed."""
    inputs, present, trial = annealing.inputs, annealing.present, annealing.trial
    move, steering = annealing.move[0], annealing.steering[0]
    row = move.mover[place]
    old = present.estimates[row]
    new = trial.estimates[place]
    vehicle = annealing.assignment.vehicles[row]
    jobs = annealing.assignment.grid[row]
    idle = inputs.idle[row]
    outlook = inputs.outlooks[vehicle.policy]
    end, state, scenarios = whole(vehicle.end_day), trial.states[place, 0, 0], len(inputs.work)
    value = guide = push = after = 0.0
    point = old.saved
    for scenario in range(scenarios):
        work, levels = inputs.work[scenario], whole(NO_LEVELS) if scenario else outlook.logged
        duty = duty_of(annealing, row, jobs, trial.events[place], levels)
        month, first_booking = restart_of(duty, outlook, move.first_month)
        move.restart_month, point = min(move.restart_month, month), month // STRIDE
        # States are saved only when a move needs them: most would be outdated before that.
        saved = present.states[row, scenario]
        trial.states[place, 0, 0] = saved[min(point, old.saved)]
        state.next_due = state.day  # it may have new bookings
        for index in range(min(state.logged, len(duty.log))):
            duty.log[index] = present.events[row, index]
        for missing in range(old.saved + 1, point + 1):
            run_alone(
                duty,
                state,
                min(whole(duty.calendar.month_start[missing * STRIDE]), end),
                work,
                idle,
            )
            saved[missing] = trial.states[place, 0, 0]
        old.saved = max(old.saved, point) if scenario + 1 == scenarios else old.saved
        for index in range(
            first_booking, len(duty.bookings) if inputs.is_strict and not scenario else 0
        ):
            if duty.bookings[index].kind == PLANNED:
                run_alone(duty, state, whole(duty.bookings[index].day), work, idle)
                trial.states[place, 0, 1] = trial.states[place, 0, 0]
                if not falls_due_in_time(duty, index, trial.states[place, 0, 1], work, idle):
                    return False
        run_alone(duty, state, end, work, idle)
        value += value_of(duty.policy, state, inputs.weights)
        if steering.guidance:
            guide += guide_of(duty.policy, inputs.steps[vehicle.policy], state)
        push += old.push * max(state.reading[KM] - old.target, 0.0) ** 2
        if not scenario:
            trial.states[place, 0, 2] = trial.states[place, 0, 0]
            value -= scenarios * state.slot_worth
            if steering.after_weight:
                state.paid[HIRE] = 0
                last_end = whole(min(vehicle.last_end_day, vehicle.leave_day))
                run_alone(duty, state, last_end, work, idle)
                after = inputs.weights.paid[HIRE] * state.paid[HIRE]
                after *= duty.calendar.discount[len(jobs)]
            new.events, new.claims = min(state.logged, len(duty.log)), 0
            inside, beyond = _claim(annealing, duty, place)
            value, after = value + scenarios * inside, after + beyond
    for month in range(len(inputs.job_prices)):
        value += scenarios * inputs.job_prices[month] * (jobs[month] != inputs.agreed[row, month])
    for month in range(inputs.idle_credit.shape[1]):
        value -= scenarios * inputs.idle_credit[row, month] * (jobs[month] == SPARE)
    new.saved, new.value = point, value / scenarios
    new.bias = (push - (value if old.is_loose else steering.guidance * guide)) / scenarios
    new.bias += steering.after_weight * after
    return True


@inner
def guide_of(policy: Record, steps: Records, state: Record) -> float:
    """Rewards a last visit for coming late, so that the search can push it past the horizon's end
    through many moves that gain nothing by themselves."""
    reward = 0.0
    for level in range(1, policy.levels):
        left = 1.0 - share_used(policy, state, level)
        reward += steps[level] * (left * left) * (left * left)
    return reward


@inlined
def _add_claim(claims: Records, estimate: Record, start: int, end: int, on: int, kind: int) -> None:
    last = claims[max(estimate.claims - 1, 0)]
    if estimate.claims and kind == last.kind == ON_SPARES and (last.on, last.end) == (on, start):
        last.end = end
    elif estimate.claims < len(claims):
        claim = claims[estimate.claims]
        claim.start, claim.end, claim.on, claim.kind = start, end, on, kind
        estimate.claims += 1


@inlined
def _claim(annealing: Annealing, duty: Duty, place: int) -> tuple[float, float]:
    """List the mover's claims. Returns what stand-ins change in its value, inside the horizon and
    after it: alone, it has paid hire for every day away."""
    occupancy, vehicle, row = annealing.occupancy, duty.vehicle, annealing.move[0].mover[place]
    claims, estimate = annealing.trial.claims[place], annealing.trial.estimates[place]
    inside = beyond = 0.0
    for index in range(-1, estimate.events):
        start, end = whole(vehicle.first_day), whole(annealing.present.states[row, 0, 0].away_until)
        if index >= 0:  # before those comes the visit that is under way
            event = duty.log[index]
            if holds_bay(event):
                until = min(event.bay_until + occupancy.slack_days, vehicle.last_end_day)
                # On the days that it wanted, for the counts to show what makes the queue.
                queues = (duty.policy.queueing & ~vehicle.held) >> event.level & 1
                waited = min(event.waited, event.bay_from) * queues
                days = whole(event.bay_from - waited), whole(max(until, event.bay_until) - waited)
                _add_claim(claims, estimate, days[0], days[1], whole(event.site), whole(ON_BAYS))
            is_absence = event.kind <= WAIT and event.remainder != ALONGSIDE
            start = max(whole(event.start), start)  # a wait may have begun before the plan
            end = whole(event.end) if is_absence else start
        if occupancy.stand_in_days != NEVER and start < end:
            own = annealing.inputs.idle[row], annealing.assignment.locked[row]
            more = _stand_in(annealing.inputs, occupancy, duty, own, (start, end), claims, estimate)
            inside, beyond = inside + more[0], beyond + more[1]
    if len(occupancy.cap_months):
        _claim_money(annealing, duty, place)
    return inside, beyond


@inner
def _claim_money(annealing: Annealing, duty: Duty, place: int) -> None:
    claims, estimate = annealing.trial.claims[place], annealing.trial.estimates[place]
    for index in range(estimate.events + 1):
        if index < estimate.events:
            event = duty.log[index]
            day, level, price = event.start, whole(event.level), event.price * (event.kind < WAIT)
        else:
            day, level = duty.vehicle.leave_day - 1, whole(duty.vehicle.return_level)
            price = annealing.trial.states[place, 0, 0].paid[RETURNING]
        if price:
            month = whole(duty.calendar.month_of[day])
            if duty.policy.capped[annealing.inputs.accounts[month].cap] >> level & 1:
                units = price // annealing.occupancy.money_unit
                _add_claim(claims, estimate, whole(0), units, month, whole(ON_CAP))


@inlined
def _stand_in(
    inputs: Inputs, occupancy: Occupancy, duty: Duty, own: tuple[Records, Records],
    absence: tuple[Day, Day], claims: Records, estimate: Record,
) -> tuple[float, float]:  # fmt: skip
    """For one absence, month by month. A long one is priced by the daily counts instead."""
    (idle, locked), (day, end), weights = own, absence, inputs.weights
    is_long, is_covered = end - day >= occupancy.dated_days, end - day >= occupancy.stand_in_days
    end = min(end, duty.vehicle.last_end_day)
    inside = beyond = 0.0
    while day < end:
        month = duty.calendar.month_of[day]
        row, stop = min(month, len(duty.jobs) - 1), min(duty.calendar.month_start[month + 1], end)
        job, change = duty.jobs[row], 0.0
        work = duty.planned[row, job + 1] if job != SPARE else idle[row]
        need = work.types if job != SPARE else len(occupancy.needs) - 1 - duty.vehicle.type
        share = 1.0 if is_long else occupancy.needs[need].finds_one
        if job != SPARE and is_covered:
            days_run = share * (stop - day) * occupancy.needs[need].runs
            change = -days_run * weights.paid[HIRE] * work.hire
        if job != SPARE and is_covered and month == row:
            change += share * (stop - day) * work.metres * occupancy.needs[need].metre_price
            change += share * weights.stand_in * (day == absence[0])
        is_free = locked[row] != PINNED and work.types != STORED
        if is_long and (is_covered if job != SPARE else is_free):
            _add_claim(claims, estimate, day, whole(stop), whole(need), whole(ON_SPARES))
        change *= duty.calendar.discount[min(month, len(duty.jobs))]
        inside, beyond = inside + change * (month == row), beyond + change * (month != row)
        day = whole(stop)
    return inside, beyond


@inner
def occupy(annealing: Annealing, forward: bool) -> tuple[float, int]:
    """Put the move into the daily counts, or take it out. The rise in energy and in overload."""
    move, steering, occupancy = annealing.move[0], annealing.steering[0], annealing.occupancy
    present, trial, assignment = annealing.present, annealing.trial, annealing.assignment
    rise, overload, vehicles = 0.0, whole(0), len(assignment.vehicles)
    has_caps = forward and len(occupancy.cap_months) > 0
    if has_caps:
        rise -= price_of_backlog(occupancy, steering)
    for place in range(move.movers):
        row, giver = move.mover[place], move.mover[(place + 1) % move.movers]
        if row >= vehicles:
            continue
        old = present.claims[row, : present.estimates[row].claims]
        new = trial.claims[place, : trial.estimates[place].claims]
        more, days = exchange_claims(
            occupancy, steering, old if forward else new, new if forward else old
        )
        rise, overload = rise + more, overload + days
        if occupancy.stand_in_days == NEVER or giver >= vehicles:
            continue
        kinds = assignment.vehicles[row].type, assignment.vehicles[giver].type
        for index in range(move.months if kinds[0] != kinds[1] else 0):
            if assignment.grid[row, move.month[index]] == SPARE:  # another type is spare now
                rise += _pass_spare(annealing, whole(move.month[index]), kinds, forward)
    if has_caps:
        rise += price_of_backlog(occupancy, steering)
    return rise, overload


@inlined
def _pass_spare(annealing: Annealing, month: int, kinds: tuple[int, int], forward: bool) -> float:
    occupancy, starts, rise = annealing.occupancy, annealing.inputs.calendar[0].month_start, 0.0
    first, stop = whole(starts[month]), whole(starts[month + 1])
    if stop == occupancy.horizon:
        stop = len(occupancy.shortfalls)
    for side in range(2):
        need = occupancy.needs[len(occupancy.needs) - 1 - kinds[side]]
        step = whole(1 if side == forward else -1)
        rise += count_shortfall(occupancy, annealing.steering[0], need, first, stop, step)
    return rise


@inlined
def keep_estimates(annealing: Annealing) -> None:
    move, present, trial = annealing.move[0], annealing.present, annealing.trial
    for place in range(move.movers):
        row = move.mover[place]
        if row < len(annealing.assignment.vehicles):
            old, new = present.estimates[row], trial.estimates[place]
            old.value, old.bias, old.saved = new.value, new.bias, new.saved
            old.events, old.claims = new.events, new.claims
            for index in range(new.events):
                present.events[row, index] = trial.events[place, index]
            for index in range(new.claims):
                present.claims[row, index] = trial.claims[place, index]
            present.states[row, 0, present.states.shape[2] - 1] = trial.states[place, 0, 2]
