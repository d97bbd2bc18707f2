"""What the tables and their columns are called on screen, and what they mean."""

import html
from collections.abc import Iterable
from functools import cache

from railplanner.model.columns import MONEY_KINDS, Column, Group, Kind
from railplanner.text import tr, trc

TABLE_NAMES = {
    "policies": trc("table", "policies"),
    "types": trc("table", "types"),
    "vehicles": trc("table", "vehicles"),
    "jobs": trc("table", "jobs"),
    "workshops": trc("table", "workshops"),
    "pins": trc("table", "fixed jobs"),
    "bookings": trc("table", "bookings"),
    "closures": trc("table", "closures"),
    "taken_bays": trc("table", "bays taken"),
    "budgets": trc("table", "budgets"),
    "services": trc("table", "services"),
    "readings": trc("table", "readings"),
}
SETTINGS = {
    "name": tr("Name"),
    "notes": tr("Notes"),
    "start": tr("First month"),
    "months": tr("Horizon"),
    "currency": tr("Currency"),
    "baseline": tr("Baseline"),
    "reassignment_cost": tr("Price of a reassignment"),
    "stand_in_days": tr("Stand-ins from"),
    "stand_in_cost": tr("Price of a stand-in"),
    "hire_per_day": tr("Hire a day"),
    "unknown_levels": tr("Levels without an entry"),
    "jobs_known": tr("Job today"),
    "year_starts": tr("Budget year starts in"),
    "inflation_percent": tr("Inflation"),
    "price_year": tr("Prices are of"),
    "discount_percent": tr("Discount rate"),
    "merge_short_visits": tr("Visits of under a day"),
    "firm_months": tr("Firm months"),
    "slot_change_cost": tr("Price of a moved slot"),
}
TABLE_HELP = {
    "policies": tr(
        "A row for each level, lightest first. A level falls due by whichever of its limits "
        "comes first."
    ),
    "types": tr(
        "Which policy each type of vehicle follows. Without any rows, each policy is a type."
    ),
    "vehicles": tr(
        "A vehicle without history starts as new. For each level, give the day it came "
        "back, and its km since or its odometer then."
    ),
    "jobs": tr(
        "Work with a daily mileage. Several rows with one name give a job other values in "
        "other months."
    ),
    "workshops": tr(
        "Each whole day of a visit takes a bay. With a queue, visits wait for one. "
        "Without any rows, there is always room."
    ),
    "pins": tr(
        "Fix a vehicle's job for some months. With no job, it stays idle and never stands in."
    ),
    "bookings": tr("Visits that take place on a set date."),
    "budgets": tr(
        "The most that a year may pay for overhauls. A visit that the cap does not hold waits for "
        "the next year. A year without a row has no cap."
    ),
    "closures": tr(
        "Days on which work pauses, such as public holidays. A vehicle keeps its bay meanwhile."
    ),
    "taken_bays": tr(
        "A row for each bay that is not free at the start, or each unit of a pool that is being "
        "overhauled. Closing a month keeps them up to date."
    ),
    "readings": tr("The meters at the end of a day. They count when the next month is closed."),
    "services": tr("The visits that took place. They count when the next month is closed."),
}

_COLUMNS = {
    "policy": (tr("Policy"), tr("The name of a set of maintenance levels.")),
    "level": (tr("Level"), tr("One kind of visit, such as P3.")),
    "type": (tr("Type"), tr("A class of vehicles. Jobs can be open to some types only.")),
    "vehicle": (tr("Vehicle"), tr("Its number or name.")),
    "job": (tr("Job"), tr("The name of a piece of work that needs one vehicle.")),
    "workshop": (
        tr("Workshop"),
        tr("For other bays on some days, add a row with the same name and dates."),
    ),
    "bays": (tr("Bays"), tr("How many vehicles it can take at a time.")),
    "levels": (tr("Levels"), tr("The levels whose visits take place there.")),
    "cost": (tr("Cost"), ""),
    "date": (tr("Date"), tr("The day on which the visit starts.")),
    "time_limit": (tr("Time limit"), tr("Such as 14 days, 32 months or 8 years. Blank for none.")),
    "km_limit": (tr("Km limit"), tr("Blank for none.")),
    "duration_days": (tr("Duration"), tr("In days; you may also type 3 h.")),
    "early_days": (
        tr("Start early"),
        tr("A visit that is due by time starts so many days before its limit."),
    ),
    "early_km": (
        tr("Go in early"),
        tr("A visit that is due by km starts so many km before its limit."),
    ),
    "advance_days": (
        tr("May advance"),
        tr("The optimiser may bring a visit forward by up to so many days."),
    ),
    "in_service": (
        tr("In service"),
        tr("The day it was new. Levels that it has never had count from then."),
    ),
    "odometer": (tr("Odometer"), tr("On the first day of the horizon.")),
    "workshop_level": (
        tr("In workshop for"),
        tr("The level that it is in the workshop for on the first day."),
    ),
    "back_on": (tr("Back on"), tr("The day it returns from that visit.")),
    "from": (trc("start of a period", "From"), tr("Blank for the start of the horizon.")),
    "to": (trc("end of a period", "To"), tr("Included. Blank for the end of the horizon.")),
    "current_job": (
        tr("Job today"),
        tr("If any is given, changes in the first month count as reassignments."),
    ),
    "km_per_day": (tr("Mileage"), tr("The mean distance that the job runs in a day.")),
    "types": (tr("Open to types"), tr("Blank for all.")),
    "policies": (tr("Of policies"), tr("Blank for all.")),
    "hire_per_day": (tr("Hire a day"), tr("Paid while the fleet does not run the job.")),
    "hire_per_km": (tr("Hire a km"), tr("Paid for the job's km while the fleet does not run it.")),
    "hours_limit": (
        tr("Hours limit"),
        tr("Engine hours. A level is due by whichever limit comes first."),
    ),
    "separate": (tr("Separate"), tr("Yes for a task outside the nesting, such as wheelsets.")),
    "covered_by": (
        tr("Covered by"),
        tr("For a separate task: every level whose visit includes it."),
    ),
    "merge_days": (
        tr("Merge within"),
        tr(
            "If it is due within so many days of another visit, it is done with that one. "
            "Settings say whether a visit of under a day counts."
        ),
    ),
    "tolerance_percent": (
        tr("Tolerance"),
        tr("How far past its limits a vehicle may run while there is no bay."),
    ),
    "overrun_percent": (
        tr("Overrun"),
        tr("For scenarios: the mean by which its visits last longer than planned."),
    ),
    "failures_per_100k_km": (tr("Failures in 100,000 km"), tr("For scenarios. Blank for none.")),
    "repair_days": (tr("Repair"), tr("The mean time that a vehicle is away after a failure.")),
    "repair_cost": (tr("Repair cost"), tr("For each failure.")),
    "hour_meter": (tr("Hour meter"), tr("On the first day of the horizon.")),
    "km_per_year": (
        tr("Yearly mileage"),
        tr("The vehicle's usual work, in place of its km a day."),
    ),
    "hours_per_day": (tr("Engine time"), tr("The mean engine hours in a day.")),
    "last_level": (
        tr("Last visit"),
        tr("The level of its last visit, in place of that level's own columns."),
    ),
    "last_date": (tr("Last visit back on"), tr("The day it came back from that visit.")),
    "last_km": (tr("Since last visit"), tr("The km run since that visit.")),
    "workshop_tasks": (
        tr("Tasks alongside"),
        tr("Separate tasks that are done during the visit under way."),
    ),
    "back_part_day": (
        tr("Part day"),
        tr("The part of the day back that the visit under way still takes."),
    ),
    "waiting_for": (tr("Waiting for"), tr("The levels that it waits for on the first day.")),
    "waiting_since": (tr("Waiting since"), tr("Whoever has waited longest gets the next bay.")),
    "booked_for": (
        tr("Called in for"),
        tr("Levels that start as soon as they have a bay. It runs on until then."),
    ),
    "stands_in": (tr("Stands in on"), tr("The job that this spare is running on the first day.")),
    "count": (tr("Count"), tr("So many equal jobs, numbered from 1.")),
    "season": (
        tr("Season"),
        tr("Months of every year, such as Aug-Dec, 11-2 or 3|4|9. Blank for all."),
    ),
    "queue": (
        tr("Queue"),
        tr("Yes: a visit waits for a bay. Otherwise it overloads the workshop."),
    ),
    "stored": (
        tr("Stored"),
        tr("Yes: it has no job and no visits in these months. Dates keep running."),
    ),
    "new_meter": (tr("New meter"), tr("Yes: the meter was replaced, and counts on from here.")),
    "start": (tr("In on"), tr("The visit's first day. Blank: as its duration makes it.")),
    "km": (tr("Since then"), tr("The km run since that visit, in place of the odometer.")),
    "until_then": (
        tr("Until then"),
        tr("If the level falls due before this date: wait, or run on an extension."),
    ),
    "cost_per_year": (tr("Owning a year"), tr("For each vehicle, in the months that it is there.")),
    "cost_per_bay_year": (
        tr("A bay a year"),
        tr("What each bay costs. Blank in a row with dates: as in the row without."),
    ),
    "leaves_as": (
        tr("Leaves as"),
        tr("After its last month. Only a vehicle that is sold is paid for the km left in it."),
    ),
    "return_level": (tr("Return level"), tr("The level that a returned vehicle is judged by.")),
    "return_percent": (
        tr("Must have left"),
        tr("With less of that level's interval left, its price is paid as the vehicle leaves."),
    ),
    "working_days": (
        tr("Working days"),
        tr("Such as Mon-Fri or Mon|Wed|Sat. Work pauses on the others. Blank for every day."),
    ),
    "price_percent": (tr("Price"), tr("As a share of the level's. Blank is 100.")),
    "duration_percent": (
        tr("Duration"),
        tr("As a share of the level's, rounded up. Blank is 100."),
    ),
    "transfer_days": (tr("Transfer"), tr("Each way. The vehicle is away, and takes no bay.")),
    "transfer_cost": (tr("Transfer cost"), tr("For both ways.")),
    "after_days": (
        tr("Only after waiting"),
        tr(
            "A dispatcher sends a vehicle here once it has waited so long. A booking need not wait."
        ),
    ),
    "turnaround_days": (
        tr("Turnaround"),
        tr("A bay stays taken for so long after a visit: in a pool, to overhaul the old unit."),
    ),
    "every_year": (tr("Every year"), tr("Yes: on the same days of every year.")),
    "reason": (tr("Reason"), ""),
    "at_workshop": (tr("At workshop"), tr("Where the visit under way is. Blank: the first.")),
    "away_since": (
        tr("Away since"),
        tr("When it left for that visit, if it may still be on its way."),
    ),
    "year": (tr("Year"), tr("A budget year is named after the calendar year in which it starts.")),
    "cap": (tr("Cap"), tr("For the whole year, in that year's money.")),
    "spent": (
        tr("Spent before"),
        tr("In the year's months before the project's first. Blank: their share of the cap."),
    ),
}
_ONLY_IMPORTED = {
    "as_of": tr("Km as of"),
    "last_odometer": tr("Odometer at the last visit"),
    "heaviest_date": tr("Last overhaul back on"),
    "heaviest_km": tr("Since last overhaul"),
    "heaviest_odometer": tr("Odometer at the last overhaul"),
    "km_run": tr("Run in the period"),
    "odometer_before": tr("Odometer before the period"),
}
GROUPS = {
    Group.HOURS: tr("Engine hours"),
    Group.TASKS: tr("Separate tasks"),
    Group.LEEWAY: tr("Km margin, merging and tolerance"),
    Group.USUAL_WORK: tr("Usual work"),
    Group.LAST_VISIT: tr("Last visit, of any level"),
    Group.DUE_DATES: tr("Due dates"),
    Group.ASSUMED: tr("Assumed visits"),
    Group.DISPATCH_STATE: tr("Waiting and standing in today"),
    Group.SERIES: tr("Count and season"),
    Group.BACKLOG: tr("Backlog"),
    Group.STORAGE: tr("Storage"),
    Group.OWNING: tr("Cost of owning"),
    Group.LEAVING: tr("How it leaves"),
    Group.RETURNING: tr("Return condition"),
    Group.SPENT: tr("Spent before the start"),
    Group.WORKING_DAYS: tr("Working days"),
    Group.TERMS: tr("Price, duration and transfer"),
    Group.TURNAROUND: tr("Turnaround"),
    Group.WHERE: tr("Which workshop"),
    Group.RISKS: tr("Failures and overruns"),
}
_UNITS = {
    Kind.KM: trc("unit", "km"),
    Kind.KM_PER_DAY: tr("km a day"),
    Kind.KM_PER_YEAR: trc("unit", "km"),
    Kind.HOURS: trc("unit", "hours"),
    Kind.HOURS_PER_DAY: tr("hours a day"),
    Kind.PERCENT: "%",
    Kind.SHARE: "%",
    Kind.DURATION: trc("unit", "days"),
    Kind.DAYS: trc("unit", "days"),
    Kind.MONTH: trc("unit", "month"),
}


@cache
def _history(level: str) -> dict[str, tuple[str, str]]:
    return {
        "back": (
            tr("{level} back on", level=level),
            tr("The day it last came back from this level. Blank: as the next heavier level."),
        ),
        "km": (tr("{level} since", level=level), tr("The km run since that visit.")),
        "odometer": (
            tr("{level} odometer", level=level),
            tr("Its odometer at that visit, in place of the km since."),
        ),
        "hours": (tr("{level} since", level=level), tr("The engine hours since that visit.")),
        "hour_meter": (
            tr("{level} hour meter", level=level),
            tr("Its hour meter at that visit, in place of the hours since."),
        ),
        "due": (
            tr("{level} due on", level=level),
            tr("The day it next falls due, in place of the day it came back."),
        ),
        "assumed": (
            tr("{level} assumed", level=level),
            tr("Yes where re-planning has carried on an assumed visit."),
        ),
    }


def _in_table(table: str) -> dict[str, tuple[str, str]]:
    """Where a column means something else."""
    if table == "budgets":
        return {"levels": (tr("Levels"), tr("Whose visits the cap is on. Blank: the heavy ones."))}
    if table == "bookings":
        return {"workshop": (tr("Workshop"), tr("Blank for the first that has a bay."))}
    if table == "closures":
        return {
            "workshop": (tr("Workshop"), tr("Blank for all.")),
            "from": (_COLUMNS["from"][0], tr("The first day without work.")),
            "to": (_COLUMNS["to"][0], tr("Included. Blank for one day.")),
        }
    if table == "taken_bays":
        last = _COLUMNS["to"][0], tr("The last day on which it is taken.")
        return {"workshop": (tr("Workshop"), ""), "to": last}
    meters = {name: (_COLUMNS[name][0], "") for name in ("odometer", "hour_meter")}
    if table == "services":
        cost = tr("Cost"), tr("What it really cost. Blank: the level's price.")
        where = tr("Workshop"), tr("Blank: as planned, or else the first that does the level.")
        back = tr("Back on"), tr("The day it came back.")
        return meters | {"date": back, "cost": cost, "workshop": where}
    return meters | {"date": (tr("Date"), "")} if table == "readings" else {}


def _words(column: Column, table: str) -> tuple[str, str]:
    if column.level:
        return _history(column.level)[column.field]
    if column.name in _ONLY_IMPORTED:
        return _ONLY_IMPORTED[column.name], ""
    return _in_table(table).get(column.name) or _COLUMNS[column.name]


def title(column: Column, table: str) -> str:
    return _words(column, table)[0]


def header(column: Column, currency: str, table: str = "") -> str:
    own = title(column, table)
    unit = currency if column.kind in MONEY_KINDS else _UNITS.get(column.kind)
    return f"{own} ({unit})" if unit and column.name not in ("km_limit", "hours_limit") else own


def titles(columns: Iterable[Column], table: str) -> dict[str, str]:
    """By their names in files."""
    return {column.name: header(column, "", table) for column in columns}


def explanation(column: Column, table: str = "") -> str:
    return _words(column, table)[1]


def guide(columns: Iterable[Column], currency: str, table: str) -> str:
    """What each column means, as markup."""
    texts = [(header(column, currency, table), explanation(column, table)) for column in columns]
    rows = "".join(
        f"<tr><td><b>{html.escape(name)}</b></td><td>{html.escape(text)}</td></tr>"
        for name, text in texts
        if text
    )
    return f"<table cellpadding=4>{rows}</table>"  # not translated
