"""A plain day-by-day simulator, written from the model's rules. It uses nothing of the kernel's."""

import calendar
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta

from railplanner.model import Figures, Month
from railplanner.model.history import standings

DAY = timedelta(1)


def due_date(level, back):
    limit = level.time_limit
    if limit is None:
        return None
    if limit.unit == "days":
        return back + timedelta(limit.count - level.early_days)
    year, month = divmod(back.year * 12 + back.month - 1 + limit.count, 12)
    day = min(back.day, calendar.monthrange(year, month + 1)[1])
    return date(year, month + 1, day) - timedelta(level.early_days)


def job_row(project, name, month):
    for job in project.jobs:
        if job.name == name and (job.first or month) <= month <= (job.last or month):
            return job
    return None


def daily_metres(job):
    return round(job.km_per_day * 1000) if job else 0


def daily_hire(job):
    return (
        round((job.hire_per_day + job.hire_per_km * daily_metres(job) / 1000) * 100) if job else 0
    )


def wear(levels, metres, backs, today):
    total, dearest = 0, 0
    for level, run, back in zip(levels, metres, backs, strict=True):
        shares = [0]
        if level.km_limit is not None:
            shares.append(run / round(level.km_limit * 1000))
        if level.time_limit is not None:
            shares.append((today - back).days / (due_date(level, back) - back).days)
        cost = round(level.cost * 100)
        total += int(max(cost - dearest, 0) * min(max(shares), 1) + 0.5)
        dearest = max(dearest, cost)
    return total


@dataclass
class Totals:
    visits: list = field(default_factory=list)  # (vehicle, level, start, back, trigger)
    in_workshop: Counter = field(default_factory=Counter)  # (policy, level, day)
    metres: dict = field(default_factory=dict)
    minutes: int = 0
    maintenance: int = 0
    hire: int = 0
    wear: int = 0


def run_vehicle(project, plan, index, totals):
    vehicle = project.vehicles[index]
    levels = project.levels_of(vehicle)
    names = [level.name for level in levels]
    first = max(project.start, vehicle.first or project.start).first_day
    end = min(project.end, (vehicle.last + 1).first_day if vehicle.last else project.end)
    if first >= end:
        return
    state = standings(vehicle, levels, first)
    metres, backs = [s.metres for s in state], [s.back for s in state]
    booked = [
        (names.index(b.level), b.day)
        for b in (*project.bookings, *plan.bookings)
        if b.vehicle == vehicle.name and b.day >= first
    ]
    totals.wear -= wear(levels, metres, backs, first)
    lost, odometer, today = Counter(), 0, first

    def job_on(day):
        return job_row(project, plan.job(index, Month.of(day) - project.start), Month.of(day))

    def stay(k, start, back):
        for offset in range((min(back, end) - start).days):
            lost[Month.of(start + offset * DAY)] += 1440
            totals.in_workshop[levels[k].policy, names[k], start + offset * DAY] += 1
        return [(j, day) for j, day in booked if j > k or not (day < back or day <= start)]

    if vehicle.workshop_level:
        if vehicle.back_on > first:
            booked = stay(names.index(vehicle.workshop_level), first, vehicle.back_on)
        today = vehicle.back_on
    while today < end:
        w = daily_metres(job_on(today))
        reasons = {}
        for k, level in enumerate(levels):
            if level.km_limit is not None and metres[k] + w > round(level.km_limit * 1000):
                reasons[k] = "km"
            if level.time_limit is not None and today >= due_date(level, backs[k]):
                reasons[k] = "time"
            if any(j == k and day <= today for j, day in booked):
                reasons[k] = "booked"
        if not reasons:
            metres, odometer, today = [m + w for m in metres], odometer + w, today + DAY
            continue
        k = max(reasons)
        whole, part = divmod(round(levels[k].duration_days * 1440), 1440)
        back = today + whole * DAY
        totals.visits.append((vehicle.name, names[k], today, back, reasons[k]))
        totals.maintenance += round(levels[k].cost * 100)
        booked = stay(k, today, back)
        if back < end:
            lost[Month.of(back)] += part
        loss = part * w // 1440
        metres = [0 if j <= k else max(m - loss, 0) for j, m in enumerate(metres)]
        backs = [back if j <= k else day for j, day in enumerate(backs)]
        odometer, today = max(odometer - loss, 0), back
    totals.wear += wear(levels, metres, backs, end)
    totals.minutes += (end - first).days * 1440 - sum(lost.values())
    totals.metres[vehicle.name] = odometer
    for month, minutes in lost.items():
        totals.hire += (minutes * daily_hire(job_on(month.first_day)) + 720) // 1440


def reassignments(project, plan):
    known = any(vehicle.current_job for vehicle in project.vehicles)
    count = 0
    for index, vehicle in enumerate(project.vehicles):
        for month in range(0 if known else 1, project.months):
            old = plan.job(index, month - 1) if month else vehicle.current_job
            still_runs = old is None or job_row(project, old, project.start + month)
            count += bool(still_runs) and plan.job(index, month) != old
    return count


def overload(project, in_workshop):
    """For projects in which no two workshops serve the same level."""
    total = 0
    for name in {row.name for row in project.workshops}:
        rows = [row for row in project.workshops if row.name == name]
        load = Counter()
        for (policy, level, day), count in in_workshop.items():
            if level in rows[0].levels and (not rows[0].policies or policy in rows[0].policies):
                load[day] += count
        for day, count in load.items():
            covering = [row for row in rows if (row.first or day) <= day <= (row.last or day)]
            dated = [row for row in covering if row.first or row.last]
            total += max(count - ((dated or covering)[0].bays if covering else 0), 0)
    return total


def simulate_plainly(project, plan):
    totals = Totals()
    for index in range(len(project.vehicles)):
        run_vehicle(project, plan, index, totals)
    for offset in range(project.months):
        month = project.start + offset
        taken = {plan.job(index, offset) for index in range(len(project.vehicles))}
        for name in set(project.job_names) - taken:
            totals.hire += month.days * daily_hire(job_row(project, name, month))
    changes = reassignments(project, plan)
    price = changes * round(project.reassignment_cost * 100)
    figures = Figures(
        availability_days=totals.minutes / 1440,
        maintenance_cost=totals.maintenance / 100,
        hire_cost=totals.hire / 100,
        reassignment_cost=price / 100,
        wear_change=totals.wear / 100,
        total_cost=(totals.maintenance + totals.hire + price + totals.wear) / 100,
        reassignments=changes,
        overload_days=overload(project, totals.in_workshop),
        visit_count=len(totals.visits),
    )
    return figures, totals
