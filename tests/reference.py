"""A plain day-by-day simulator, written from the model's rules. Of the product it uses only the
data types."""

import calendar
from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from itertools import starmap

from railplanner.model import Figures, Job, Lock, Month
from tests.reference_history import included, last_visits
from tests.reference_money import (
    Caps,
    cash_of,
    cost_of_bays,
    hundredths,
    is_heavy,
    months_of,
    prices_of,
    twelfth,
    worth_today,
)
from tests.reference_workshops import DAY, Workshops, days_from

UNITS = ("km", "hours")
FIRM = ("firm", "wait", "run")  # the states of the project's own bookings


def due_date(level, back):
    limit = level.time_limit
    if limit is None:
        return None
    if limit.unit == "days":
        return back + timedelta(limit.count - level.early_days)
    year, month = divmod(back.year * 12 + back.month - 1 + limit.count, 12)
    day = min(back.day, calendar.monthrange(year, month + 1)[1])
    return date(year, month + 1, day) - timedelta(level.early_days)


def has_usual_work(vehicle):
    return (vehicle.km_per_day, vehicle.km_per_year, vehicle.hours_per_day) != (None,) * 3


def all_jobs(project):
    """With each count spelled out, and then the vehicles' usual work."""
    counted = {job.name for job in project.jobs if job.count is not None}
    for job in project.jobs:
        if job.name in counted:
            for number in range(1 if job.count is None else job.count):
                yield replace(job, name=f"{job.name} {number + 1}")
        else:
            yield job
    for v in filter(has_usual_work, project.vehicles):
        km = v.km_per_day if v.km_per_year is None else v.km_per_year / 365
        yield Job(v.name, km, v.first, v.last, (v.type,), hours_per_day=v.hours_per_day)


def jobs_today(project):
    """What each vehicle holds before the first month, or None if that is not known."""
    held = [vehicle.current_job for vehicle in project.vehicles]
    if project.jobs_known:
        return held
    usual = [v.name if has_usual_work(v) and v.name not in held else None for v in project.vehicles]
    held = [job or own for job, own in zip(held, usual, strict=True)]
    return held if any(held) else None


def job_row(project, name, month):
    for job in all_jobs(project):
        in_span = (job.first or month) <= month <= (job.last or month)
        if job.name == name and in_span and month.month in (job.season or [month.month]):
            return job
    return None


def daily(job, unit):
    return round((getattr(job, f"{unit}_per_day") or 0) * 1000) if job else 0


def daily_hire(project, job):
    own = job.hire_per_day + job.hire_per_km * daily(job, "km") / 1000
    return round((own if job.hire_per_day or job.hire_per_km else project.hire_per_day) * 100)


class Rule:
    """A level that is quick to look up."""

    def __init__(self, rank, level):
        vars(self).update({name: getattr(level, name) for name in level.__slots__}, rank=rank)
        self.limits = {u: round(n * 1000) for u in UNITS if (n := getattr(level, f"{u}_limit"))}
        if level.km_limit:
            self.limits["km"] -= round(level.early_km * 1000)


@dataclass
class Totals:
    visits: list = field(default_factory=list)  # (vehicle, level, start, back, trigger)
    places: list = field(default_factory=list)  # for each visit: (vehicle, workshop, price)
    lapsed: list = field(default_factory=list)  # (vehicle, level, date)
    stand_ins: list = field(default_factory=list)  # [vehicle, job, first, last]
    waiting: set = field(default_factory=set)  # (vehicle, day)
    overdue: list = field(default_factory=list)  # (vehicle, level, until)
    metres: dict = field(default_factory=dict)
    unrun: Counter = field(default_factory=Counter)  # minutes by (job, month)
    hire_days: int = 0
    minutes: int = 0
    paid: Counter = field(default_factory=Counter)  # hundredths by (part, month)
    unfunded: set = field(default_factory=set)  # those among `waiting` that are for money
    capped: Counter = field(default_factory=Counter)  # hundredths by year
    failures: Counter = field(default_factory=Counter)  # in a scenario, by (job, day)
    overrun: float = 0  # and the factor on every mean overrun


class Unit:
    """One vehicle."""

    def __init__(self, project, plan, index, workshops, caps, totals):
        self.project, self.plan, self.index = project, plan, index
        self.workshops, self.caps, self.totals = workshops, caps, totals
        self.row = row = project.vehicles[index]
        self.name, self.levels = row.name, list(starmap(Rule, enumerate(project.levels_of(row))))
        self.job_on, self.pins_on, self.included = map(
            cache, (self.job_on, self.pins_on, self.included)
        )
        self.first = max(project.start, row.first or project.start).first_day
        self.end = min(project.end, (row.last + 1).first_day if row.last else project.end)
        last = last_visits(row, self.levels, self.first)
        self.used = {
            k: {unit: visit.used[unit] or 0 for unit in UNITS} for k, visit in last.items()
        }
        self.backs = {level: visit.back or self.first for level, visit in last.items()}
        self.dues = {level: due_date(level, back) for level, back in self.backs.items()}
        assert not project.unknown_levels, "no history is assumed here"
        named = {level.name: level for level in self.levels}
        is_final = row.last and row.leaves_as in ("scrapped", "returned")
        self.leaves = (row.last + 1).first_day if is_final else None
        has_condition = is_final and row.leaves_as == "returned" and row.return_percent
        self.return_level = named[row.return_level] if has_condition else None
        # Each is [level, date, state, mode]. A state is one of FIRM, "planned" or "stands".
        self.bookings = sorted(
            (
                [
                    level,
                    b.day,
                    b.until_then or kind,
                    b.workshop and workshops.mode_at(level, b.workshop),
                ]
                for kind, bookings in (
                    ("firm", project.bookings),
                    ("firm", [b for b in plan.bookings if isinstance(b, Lock)]),
                    ("planned", [b for b in plan.bookings if not isinstance(b, Lock)]),
                )
                for b in bookings
                if b.vehicle == self.name and b.day >= self.first
                for level in [named[b.level]]
            ),
            key=lambda b: (
                b[1],
                [*FIRM, "planned"].index(b[2]),
                [None, *workshops.modes(b[0])].index(b[3]),
            ),
        )
        self.back, self.lost, self.odometer = row.back_on or self.first, Counter(), 0
        self.awaited, self.since, self.overdue, self.stands_in = set(), None, set(), None
        self.kind, self.repair = next((t for t in project.types if t.name == row.type), None), 0
        if row.workshop_level and self.first < self.end:
            level = named[row.workshop_level]
            mode = workshops.mode_at(level, next(iter(row.at_workshop), None))
            way = mode.transfer_days * DAY
            arrival = row.away_since + way if row.away_since else date.min
            arrival = min(max(arrival, self.first), self.back - way)
            held = workshops.days_held(mode, arrival, self.back - way, self.end)
            workshops.load.update((mode.shops, day) for day in held if day >= self.first)
            self.meet_bookings(self.included(level), self.back)

    def job_on(self, day):
        month = Month.of(day)
        return job_row(self.project, self.plan.job(self.index, month - self.project.start), month)

    def pins_on(self, day):
        month = Month.of(day)
        own = (pin for pin in self.project.pins if pin.vehicle == self.name)
        return [pin for pin in own if (pin.first or month) <= month <= (pin.last or month)]

    def is_stored(self, day):
        return any(pin.stored for pin in self.pins_on(day))

    def included(self, level):
        return included(level, self.levels)

    def in_order(self, levels):
        return sorted(levels, key=lambda k: (not k.separate, self.levels.index(k)), reverse=True)

    def meet_bookings(self, levels, before):
        self.bookings = [b for b in self.bookings if not (b[0] in levels and b[1] < before)]

    def slot(self, level):
        own = (b for b in self.bookings if b[0] == level and b[2] in FIRM)
        return next(own, None)

    def passes(self, level, unit, more, share=0):
        limit = level.limits.get(unit)
        return limit is not None and self.used[level][unit] + more > limit + int(limit * share)

    def reason(self, level, today, job, share=0):
        due = self.dues[level]
        if (
            due
            and today >= due
            and (today - due).days >= int((due - self.backs[level]).days * share)
        ):
            return "time"
        for unit in level.limits:
            if self.passes(level, unit, daily(job, unit), share):
                return unit
        return None

    def in_reach(self, level, today, days):
        ahead = days_from(today, min(today + (days + 1) * DAY, self.end))
        dates = self.dues[level], self.slot(level) and self.slot(level)[1]
        return any(day and day <= ahead[-1] for day in dates) or any(
            self.passes(level, unit, sum(daily(self.job_on(day), unit) for day in ahead))
            for unit in UNITS
        )

    def come(self, level, today, states):
        return [b for b in self.bookings if b[0] == level and b[1] <= today and b[2] in states]

    def naming(self, level, today):
        """The booking that says where it is done: the latest, the project's before the plan's."""
        both = (*self.come(level, today, ["stands"]), *self.come(level, today, FIRM))
        return next((b for b in reversed(both) if b[3]), None)

    def allowed(self, level, today, named=None):
        naming, waited = self.naming(level, today), (today - (self.since or today)).days
        named = naming[3] if naming else named
        return (
            [named] if named else [m for m in self.workshops.modes(level) if m.after_days <= waited]
        )

    def mode_for(self, level, today, is_due=True, beside=(), days=0, named=None):
        """Where it can go in today, or None."""
        is_early = not (is_due or self.come(level, today, FIRM))
        for mode in self.allowed(level, today, named):
            may = all(map(mode.goes_with, beside)) and (mode.works(today) or not is_early)
            may = may and self.caps.can_pay(self, [*beside, mode], today, days)
            if may and self.workshops.has_bay(mode, today, self.end):
                return mode
        return None

    def lacks_money(self, level, today):
        modes = self.allowed(level, today)
        return modes and not any(self.caps.can_pay(self, [mode], today) for mode in modes)

    def drop_choices(self, due, today):
        """A plan's choice of workshop lapses if that cannot take a visit that is due."""
        for level in self.levels:
            naming = self.naming(level, today)
            is_due = level in due or self.come(level, today, FIRM)
            if naming and naming[2] == "stands" and is_due and not self.mode_for(level, today):
                gone = self.come(level, today, ["stands"])
                self.bookings = [b for b in self.bookings if not any(b is each for each in gone)]
                self.totals.lapsed.append((self.name, level.name, naming[1]))

    def check(self, today, job):
        """Whether it runs today."""
        if self.repair and not self.is_stored(today):
            self.back, self.repair = today + self.repair * DAY, 0
        if self.back > today or self.is_stored(today) or (self.name, today) in self.totals.waiting:
            return False
        for booking in [b for b in self.bookings if b[2] == "planned" and b[1] <= today]:
            level = booking[0]
            only_names = booking[3] and self.come(level, today, ["stands"])
            booking[2] = "stands"
            heavier = (k for k in self.levels if level in self.included(k))
            if not (
                only_names or any(self.in_reach(k, today, level.advance_days) for k in heavier)
            ):
                self.bookings = [b for b in self.bookings if b is not booking]
                self.totals.lapsed.append((self.name, level.name, booking[1]))
        while self.back <= today:
            past = {k for k in self.levels if self.reason(k, today, job)}
            self.drop_choices(past | self.awaited, today)
            booked = {b[0] for b in self.bookings if b[1] <= today}
            modes = {
                k: self.mode_for(k, today, k in past | self.awaited)
                for k in past | self.awaited | booked
            }
            slots = {k: self.slot(k)[2] for k in (past | self.awaited) - booked if self.slot(k)}
            excused = {k for k in past | self.awaited if slots.get(k) == "run"} | {
                k
                for k in past - self.awaited
                if slots.get(k) != "wait" and not modes[k]
                if not self.reason(k, today, job, Fraction(str(k.tolerance_percent)) / 100)
            }
            due = (past | self.awaited) - excused | {k for k in booked if modes[k]}
            if not due:
                self.overdue |= excused
                self.since = None
                return True
            level = self.in_order(due)[0]
            if slots.get(level) == "wait" or not modes[level]:
                self.awaited.add(level)
                self.since = self.since or today
                self.totals.waiting.add((self.name, today))
                if slots.get(level) != "wait" and self.lacks_money(level, today):
                    self.totals.unfunded.add((self.name, today))
                return False
            trigger = "booked" if level in booked else self.reason(level, today, job)
            self.visit(modes[level], trigger, today, job, (past | self.awaited) - booked)
        return False

    def merged(self, due, today):
        modes, included = [due], self.included(due.level)
        is_regular = due.level is self.levels[0] and not is_heavy(due.level, self.levels)
        gathers = due.level.duration_days >= 1 or (
            self.project.merge_short_visits and not is_regular
        )
        for level in self.in_order(self.levels) if gathers else ():
            slot = self.slot(level)
            is_settled = slot and slot[1] > today and slot[2] != "firm"
            if not level.merge_days or level in included or is_settled:
                continue
            is_for_it = slot and slot[1] <= today + level.merge_days * DAY
            beside = [mode for mode in modes if mode.level not in self.included(level)]
            named = slot[3] if is_for_it else None
            mode = self.mode_for(level, today, True, beside, level.merge_days, named)
            if mode and self.in_reach(level, today, level.merge_days):
                modes = [*beside, mode]
                included |= self.included(level)
                if is_for_it:
                    self.meet_bookings({level}, slot[1] + DAY)
        return {mode.level: mode for mode in modes}

    def visit(self, due, trigger, today, job, unbooked_due):
        modes = self.merged(due, today)
        levels, prices = self.in_order(modes), prices_of(modes.values())
        planned, part = max((mode.dates(today)[2], mode.minutes % 1440) for mode in modes.values())
        dates = {mode: mode.dates(today, self.totals.overrun) for mode in modes.values()}
        self.back = back = max(own[2] for own in dates.values())
        for level in levels:
            why = trigger if level == due.level else "merged"
            self.totals.visits.append((self.name, level.name, today, back, why))
            self.totals.places.append((self.name, modes[level].name, prices[level]))
            self.totals.paid["maintenance_cost", Month.of(today)] += prices[level]
        self.workshops.take([(mode, *own[:2]) for mode, own in dates.items()], self.end)
        included = {k for level in levels for k in self.included(level)}
        for level in included & unbooked_due:
            if (slot := self.slot(level)) and slot[2] != "firm":
                self.meet_bookings({level}, slot[1] + DAY)
        self.meet_bookings(included, max(back, today + DAY))
        self.totals.overdue += [(self.name, k.name, today) for k in self.overdue & included]
        self.awaited, self.overdue = self.awaited - included, self.overdue - included
        self.since = self.since if self.awaited and planned == today else None
        self.lost[back] += part
        self.odometer = max(self.odometer - part * daily(job, "km") // 1440, 0)
        for level, used in self.used.items():
            for unit in UNITS:
                left = max(used[unit] - part * daily(job, unit) // 1440, 0)
                used[unit] = 0 if level in included else left
        for level in included:
            self.backs[level], self.dues[level] = back, due_date(level, back)
        self.caps.pay(self, prices, today)
        if any(self.caps.covers(self, level, today) for level in included):
            self.caps.review(self, today)

    def run(self, job, today):
        if job and self.kind and self.kind.failures_per_100k_km:
            count = self.totals.failures[job.name, today]
            self.repair += count * int(self.kind.repair_days)
            repairs = count * hundredths(self.kind.repair_cost)
            self.totals.paid["maintenance_cost", Month.of(today)] += repairs
        self.odometer += daily(job, "km")
        for used in self.used.values():
            for unit in UNITS:
                used[unit] += daily(job, unit)

    def pace_on(self, day):
        return {unit: daily(self.job_on(day), unit) for unit in UNITS}

    def has_too_little_left(self, today, pace):
        """As it leaves, if until then it runs at that pace and has no visit."""
        level, days = self.return_level, (self.leaves - today).days
        left = [
            1 - Fraction(self.used[level][unit] + days * pace[unit], limit)
            for unit, limit in level.limits.items()
        ]
        if due := self.dues[level]:
            left.append(Fraction((due - self.leaves).days, (due - self.backs[level]).days))
        return max(min(left), 0) < Fraction(str(self.row.return_percent)) / 100

    def end_month(self, month):
        yearly = hundredths(self.kind.cost_per_year if self.kind else 0)
        self.totals.paid["owning_cost", month] += twelfth(yearly, month)
        is_returned = self.return_level and self.leaves == month.last_day + DAY
        if is_returned and self.has_too_little_left(self.leaves, Counter()):
            self.totals.paid["return_cost", month] += hundredths(self.return_level.cost)
            self.caps.pay(
                self, {self.return_level: hundredths(self.return_level.cost)}, month.last_day
            )

    def pace_after(self):
        """That of its last job, or else the mean of the last month's that it could run."""
        last = self.project.last_month
        if self.job_on(last.first_day):
            return self.pace_on(last.first_day)
        names = {job.name for job in all_jobs(self.project)}
        jobs = [job for name in names if allows(job := job_row(self.project, name, last), self)]
        return {u: sum(daily(job, u) for job in jobs) // max(len(jobs), 1) for u in UNITS}

    def first_due(self, level, pace):
        """After the horizon, and before it leaves; else None."""
        for days, day in enumerate(days_from(self.end, self.leaves)):
            is_due = self.dues[level] and self.dues[level] <= day
            if is_due or any(self.passes(level, u, (days + 1) * pace[u]) for u in UNITS):
                return day
        return None

    def will_be_charged(self, pace):
        level = self.return_level
        visits = (self.first_due(k, pace) for k in self.levels if level in self.included(k))
        if not (last := min(filter(None, visits), default=None)):
            return self.has_too_little_left(self.end, pace)
        lengths = [limit // pace[unit] for unit, limit in level.limits.items() if pace[unit]]
        lengths += [(self.dues[level] - self.backs[level]).days] if self.dues[level] else []
        interval = max(min(lengths, default=2**30), 1)
        while (self.leaves - last).days > interval:
            last += interval * DAY
        left = 1 - Fraction((self.leaves - last).days, interval)
        return left < Fraction(str(self.row.return_percent)) / 100

    def first_wear(self):
        return 0 if self.leaves else self.wear(self.first, self.levels)

    def last_wear(self):
        if not self.leaves:
            return self.wear(self.end, self.levels)
        if self.leaves == self.end:
            return 0
        pace = self.pace_after()
        wear = self.wear(self.end, [k for k in self.levels if self.first_due(k, pace)])
        is_charged = self.return_level and self.will_be_charged(pace)
        return wear + (hundredths(self.return_level.cost) if is_charged else 0)

    def wear(self, today, counted):
        total, dearest = 0, 0
        for level in self.levels:
            shares = [0] + [self.used[level][u] / limit for u, limit in level.limits.items()]
            if due := self.dues[level]:
                shares.append((today - self.backs[level]).days / (due - self.backs[level]).days)
            cost = round((level.cost or 0) * 100)
            step = cost if level.separate else max(cost - dearest, 0)
            total += int(step * min(max(shares), 1) + 0.5) * (level in counted)
            dearest = dearest if level.separate else max(dearest, cost)
        return total


def allows(job, unit):
    return job is not None and unit.row.type in (job.types or [unit.row.type])


def morning(project, units, jobs, today, totals):
    """`units` are the vehicles in the fleet today, and `jobs` the rows of this month's, by name."""
    held = {unit: job for unit in units if (job := unit.job_on(today))}
    holders = {job.name: unit for unit, job in held.items()}
    free = [unit for unit in units if unit not in held and not unit.pins_on(today)]
    for unit in units:
        if unit.stands_in and not (unit in free and allows(jobs.get(unit.stands_in[1]), unit)):
            unit.stands_in = None
        if unit.is_stored(today):
            unit.awaited, unit.since = set(), None

    def work_of(unit):
        return held.get(unit) or (jobs[unit.stands_in[1]] if unit.stands_in else None)

    def standing_in_on(name):
        return next((u for u in units if u.stands_in and u.stands_in[1] == name), None)

    runs = {}
    for unit in sorted(units, key=lambda u: (u.since or date.max, not u.since and u not in held)):
        runs[unit] = unit.check(today, work_of(unit))
        if not runs[unit]:
            unit.stands_in = None
        elif unit in held and (spare := standing_in_on(held[unit].name)):
            spare.stands_in = None
    for name in sorted(jobs, key=lambda name: -daily_hire(project, jobs[name])):
        holder = holders.get(name)
        if project.stand_in_days is None or not holder or runs[holder] or standing_in_on(name):
            continue
        if holder.since or (holder.back - today).days >= project.stand_in_days:
            spares = [u for u in free if runs[u] and not u.stands_in and allows(jobs[name], u)]
            for spare in sorted(spares, key=lambda u: sum(allows(j, u) for j in jobs.values())):
                runs[spare] = spare.check(today, jobs[name])
                if runs[spare]:
                    spare.stands_in = [spare.name, name, today, today]
                    totals.stand_ins.append(spare.stands_in)
                    break
    unrun = set(jobs)
    for unit in units:
        job, part = work_of(unit), unit.lost[today]
        if not unit.is_stored(today):
            totals.minutes += 1440 * runs[unit] - part
        if job:
            totals.unrun[job.name, Month.of(today)] += part
        if runs[unit]:
            unit.run(job, today)
            unrun.discard(job and job.name)
        if unit.stands_in:
            unit.stands_in[3] = today
    totals.hire_days += len(unrun)
    totals.unrun.update({(name, Month.of(today)): 1440 for name in unrun})


def reassignments(project, plan):
    """By month."""
    count, today = Counter(), jobs_today(project)
    for index in range(len(project.vehicles)):
        for month in range(0 if today else 1, project.months):
            old = plan.job(index, month - 1) if month else today[index]
            still_runs = old is None or job_row(project, old, project.start + month)
            count[project.start + month] += bool(still_runs) and plan.job(index, month) != old
    return count


def simulate_plainly(project, plan, **luck):
    totals, workshops, caps = Totals(**luck), Workshops(project), Caps(project)
    units = [Unit(project, plan, n, workshops, caps, totals) for n in range(len(project.vehicles))]
    units = [unit for unit in units if unit.first < unit.end]
    first_wear = sum(unit.first_wear() for unit in units)
    names = dict.fromkeys(job.name for job in all_jobs(project))
    for month in months_of(project):
        jobs = {name: job for name in names if (job := job_row(project, name, month))}
        present = [unit for unit in units if unit.first <= month.first_day < unit.end]
        for unit in units:
            caps.review(unit, month.first_day)
        for today in days_from(month.first_day, month.last_day + DAY):
            morning(project, present, jobs, today, totals)
        for unit in present:
            unit.end_month(month)
        totals.paid["owning_cost", month] += cost_of_bays(project, month)
    for unit in units:
        totals.metres[unit.name] = unit.odometer
        totals.overdue += [(unit.name, level.name, unit.end) for level in unit.overdue]
    for each in (totals.visits, totals.places):
        each.sort(key=lambda visit: project.vehicle_names.index(visit[0]))
    totals.capped, changes = caps.spent, reassignments(project, plan)
    for (name, month), minutes in totals.unrun.items():
        hire = daily_hire(project, job_row(project, name, month))
        totals.paid["hire_cost", month] += (minutes * hire + 720) // 1440
    for month, count in changes.items():
        totals.paid["reassignment_cost", month] += count * hundredths(project.reassignment_cost)
    for _, _, first, _ in totals.stand_ins:
        totals.paid["stand_in_cost", Month.of(first)] += hundredths(project.stand_in_cost)
    figures = Figures(
        **money_figures(project, totals.paid, first_wear, sum(u.last_wear() for u in units)),
        availability_days=totals.minutes / 1440,
        reassignments=changes.total(),
        overload_days=workshops.overload(),
        visit_count=len(totals.visits),
        stand_ins=len(totals.stand_ins),
        waiting_days=len(totals.waiting),
        hire_days=totals.hire_days,
        money_waiting_days=len(totals.unfunded),
        overspend=caps.overspend(),
    )
    return figures, totals


def money_figures(project, paid, first_wear, last_wear):
    parts = ("maintenance", "hire", "reassignment", "stand_in", "owning", "return")
    sums = dict.fromkeys((f"{part}_cost" for part in parts), 0)
    cash, today = 0, worth_today(project, last_wear, project.last_month + 1) - first_wear
    for (part, month), amount in paid.items():
        sums[part] += amount
        cash += cash_of(project, amount, month)
        today += worth_today(project, amount, month)
    sums |= {"wear_change": last_wear - first_wear, "cash": cash, "present_value": round(today)}
    sums["total_cost"] = paid.total() + last_wear - first_wear
    return {name: amount / 100 for name, amount in sums.items()}
