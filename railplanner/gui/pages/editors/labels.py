"""What the tables and their columns are called on screen, and what they mean."""

from railplanner.model.columns import Column, Group, Kind

TABLE_HELP = {
    "policies": (
        "A row for each level, lightest first. A level falls due by whichever of its limits "
        "comes first."
    ),
    "types": "Which policy each type of vehicle follows. Without any rows, each policy is a type.",
    "vehicles": "A vehicle without history starts as new. For each level, give the day it came "
    "back, and its km since or its odometer then.",
    "jobs": (
        "Work with a daily mileage. Several rows with one name give a job other values in other "
        "months."
    ),
    "workshops": "Each whole day of a visit takes a bay. With a queue, visits wait for one. "
    "Without any rows, there is always room.",
    "pins": "Fix a vehicle's job for some months. With no job, it stays idle and never stands in.",
    "bookings": "Visits that take place on a set date.",
}

_COLUMNS = {
    "policy": ("Policy", "The name of a set of maintenance levels."),
    "level": ("Level", "One kind of visit, such as P3."),
    "type": ("Type", "A class of vehicles. Jobs can be open to some types only."),
    "vehicle": ("Vehicle", "Its number or name."),
    "job": ("Job", "The name of a piece of work that needs one vehicle."),
    "workshop": ("Workshop", "For a closure, add a row with the same name, dates and no bays."),
    "bays": ("Bays", "How many vehicles it can take at a time."),
    "levels": ("Levels", "The levels whose visits take place there."),
    "date": ("Date", "The day on which the visit starts."),
    "time_limit": ("Time limit", "Such as 14 days, 32 months or 8 years. Blank for none."),
    "km_limit": ("Km limit", "Blank for none."),
    "duration_days": ("Duration", "In days; you may also type 3 h."),
    "early_days": (
        "Start early",
        "A visit that is due by time starts so many days before its limit.",
    ),
    "advance_days": (
        "May advance",
        "The optimiser may bring a visit forward by up to so many days.",
    ),
    "in_service": (
        "In service",
        "The day it was new. Levels that it has never had count from then.",
    ),
    "odometer": ("Odometer", "On the first day of the horizon."),
    "workshop_level": (
        "In workshop for",
        "The level that it is in the workshop for on the first day.",
    ),
    "back_on": ("Back on", "The day it returns from that visit."),
    "from": ("From", "Blank for the start of the horizon."),
    "to": ("To", "Included. Blank for the end of the horizon."),
    "current_job": (
        "Job today",
        "If any is given, changes in the first month count as reassignments.",
    ),
    "km_per_day": ("Mileage", "The mean distance that the job runs in a day."),
    "types": ("Open to types", "Blank for all."),
    "policies": ("Of policies", "Blank for all."),
    "hire_per_day": ("Hire a day", "Paid while the fleet does not run the job."),
    "hire_per_km": ("Hire a km", "Paid for the job's km while the fleet does not run it."),
    "hours_limit": ("Hours limit", "Engine hours. A level is due by whichever limit comes first."),
    "separate": ("Separate", "Yes for a task outside the nesting, such as wheelsets."),
    "covered_by": ("Covered by", "For a separate task: every level whose visit includes it."),
    "merge_days": (
        "Merge within",
        "If it is due within so many days of a visit of a day or more, it is done with that visit.",
    ),
    "tolerance_percent": (
        "Tolerance",
        "How far past its limits a vehicle may run while there is no bay.",
    ),
    "overrun_percent": (
        "Overrun",
        "For scenarios: the mean by which its visits last longer than planned.",
    ),
    "failures_per_100k_km": ("Failures in 100,000 km", "For scenarios. Blank for none."),
    "repair_days": ("Repair", "The mean time that a vehicle is away after a failure."),
    "repair_cost": ("Repair cost", "For each failure."),
    "hour_meter": ("Hour meter", "On the first day of the horizon."),
    "km_per_year": ("Yearly mileage", "The vehicle's usual work, in place of its km a day."),
    "hours_per_day": ("Engine time", "The mean engine hours in a day."),
    "last_level": (
        "Last visit",
        "The level of its last visit, in place of that level's own columns.",
    ),
    "last_date": ("Last visit back on", "The day it came back from that visit."),
    "last_km": ("Since last visit", "The km run since that visit."),
    "workshop_tasks": (
        "Tasks alongside",
        "Separate tasks that are done during the visit under way.",
    ),
    "back_part_day": ("Part day", "The part of the day back that the visit under way still takes."),
    "waiting_for": ("Waiting for", "The levels that it waits for on the first day."),
    "waiting_since": ("Waiting since", "Whoever has waited longest gets the next bay."),
    "booked_for": (
        "Called in for",
        "Levels that start as soon as they have a bay. It runs on until then.",
    ),
    "stands_in": ("Stands in on", "The job that this spare is running on the first day."),
    "count": ("Count", "So many equal jobs, numbered from 1."),
    "season": ("Season", "Months of every year, such as Aug-Dec, 11-2 or 3|4|9. Blank for all."),
    "queue": ("Queue", "Yes: a visit waits for a bay. Otherwise it overloads the workshop."),
    "stored": ("Stored", "Yes: it has no job and no visits in these months. Dates keep running."),
    "until_then": (
        "Until then",
        "If the level falls due before this date: wait, or run on an extension.",
    ),
}
_HISTORY = {
    "back": (
        "back on",
        "The day it last came back from this level. Blank: as the next heavier level.",
    ),
    "km": ("since", "The km run since that visit."),
    "odometer": ("odometer", "Its odometer at that visit, in place of the km since."),
    "hours": ("since", "The engine hours since that visit."),
    "hour_meter": ("hour meter", "Its hour meter at that visit, in place of the hours since."),
    "due": ("due on", "The day it next falls due, in place of the day it came back."),
    "assumed": ("assumed", "Yes where re-planning has carried on an assumed visit."),
}
GROUPS = {
    Group.HOURS: "Engine hours",
    Group.TASKS: "Separate tasks",
    Group.LEEWAY: "Merging and tolerance",
    Group.USUAL_WORK: "Usual work",
    Group.LAST_VISIT: "Last visit, of any level",
    Group.DUE_DATES: "Due dates",
    Group.ASSUMED: "Assumed visits",
    Group.DISPATCH_STATE: "Waiting and standing in today",
    Group.SERIES: "Count and season",
    Group.BACKLOG: "Backlog",
    Group.STORAGE: "Storage",
    Group.RISKS: "Failures and overruns",
}


def header(column: Column, currency: str) -> str:
    units = {
        Kind.KM: "km",
        Kind.KM_PER_DAY: "km a day",
        Kind.KM_PER_YEAR: "km",
        Kind.HOURS: "hours",
        Kind.HOURS_PER_DAY: "hours a day",
        Kind.PERCENT: "%",
        Kind.MONEY: currency,
        Kind.MONEY_PER_KM: currency,
        Kind.DURATION: "days",
        Kind.DAYS: "days",
        Kind.MONTH: "month",
    }
    title = _COLUMNS.get(column.name, (column.name.capitalize(),))[0]
    if column.level:
        title = f"{column.level} {_HISTORY[column.field][0]}"
    is_plain = column.kind not in units or column.name in ("km_limit", "hours_limit")
    return title if is_plain else f"{title} ({units[column.kind]})"


def explanation(column: Column) -> str:
    return (_HISTORY[column.field] if column.level else _COLUMNS.get(column.name, ("", "")))[1]
