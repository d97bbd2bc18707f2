"""Vehicles that fall due in March 2026, when the 2nd is a Monday, and workshops for them."""

from dataclasses import replace
from datetime import date

from railplanner import Booking, Job, LastVisit, Month, Vehicle, Workshop, simulate
from tests.builders import level, project

OURS = Workshop("Ours", 1, ("A",), queue=True)
WEEKDAYS = replace(OURS, working_days="Mon-Fri")
OUTSIDE = Workshop(
    "Outside", 1, ("A",), queue=True, price_percent=120, transfer_days=3, transfer_cost=200
)
POOL = Workshop("Pool", 1, ("A",), queue=True, turnaround_days=30)


def on(text):
    return date.fromisoformat(f"2026-{text}")


def fleet(dues=("03-02", "03-02"), workshops=(OURS, OUTSIDE), levels=None, own=None, **more):
    """V1, V2... each run a job, and fall due on these days for A, of 10 days and 1,000. `own` are
    other cells of A."""
    cells = {"days": 900, "duration": 10, "cost": 1_000} | (own or {})
    vehicles = [
        Vehicle(f"V{n}", "T", date(2025, 12, 31), 0, history=(LastVisit("A", km=0, due=on(due)),))
        for n, due in enumerate(dues, 1)
    ]
    jobs = [Job(f"J{n}", 100, hire_per_day=20) for n in range(1, len(dues) + 1)]
    settings = {"months": 4, "workshops": list(workshops)} | more
    made = project(levels or [level(**cells)], vehicles, jobs, **settings)
    return replace(made, start=Month(2026, 2))


def engines(**more):
    """A is a change of engine, of 2 days."""
    return fleet(workshops=[POOL], own={"duration": 2, "separate": True}, **more)


def booked(own, *bookings):
    """The baseline with these bookings, each a vehicle, a day and perhaps a workshop."""
    rows = (Booking(name, "A", on(day), None, *where) for name, day, *where in bookings)
    return replace(simulate(own).plan, bookings=tuple(rows))


def told(own, plan=None):
    """Each visit as its vehicle, its first day, the day back, its workshop and its price."""
    outcome = simulate(own, plan)
    names = [*(each.name for each in outcome.workshops), "anywhere"]
    return [
        f"{own.vehicle_names[v['vehicle']]} {outcome.date_of(v['start']):%m-%d} "
        f"{outcome.date_of(v['back']):%m-%d} {names[v['workshop']]} {v['cost']:g}"
        for v in outcome.visits
    ]
