"""What the tables and their columns are called on screen, and what they mean."""

from railplanner.model.columns import Column, Kind

TABLE_HELP = {
    "policies": (
        "A row for each level, lightest first. A level falls due by time or by km, whichever "
        "comes first."
    ),
    "types": "Which policy each type of vehicle follows. Without any rows, each policy is a type.",
    "vehicles": "A vehicle without history starts as new. For each level, give the day it came "
    "back, and its km since or its odometer then.",
    "jobs": (
        "Work with a daily mileage. Several rows with one name give a job other values in other "
        "months."
    ),
    "workshops": "Each whole day of a visit takes a bay. Without any rows, there is always room.",
    "pins": "Fix a vehicle's job for some months. With no job, the vehicle is kept spare.",
    "bookings": "Visits that take place on a set date.",
}

_COLUMNS = {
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
}
_HISTORY = {
    "back": (
        "back on",
        "The day it last came back from this level. Blank: as the next heavier level.",
    ),
    "km": ("since", "The km run since that visit."),
    "odometer": ("odometer", "Its odometer at that visit, in place of the km since."),
}


def header(column: Column, currency: str) -> str:
    units = {
        Kind.KM: "km",
        Kind.KM_PER_DAY: "km a day",
        Kind.MONEY: currency,
        Kind.MONEY_PER_KM: currency,
        Kind.DURATION: "days",
        Kind.DAYS: "days",
        Kind.MONTH: "month",
    }
    title = _COLUMNS.get(column.name, (column.name.capitalize(),))[0]
    if column.level:
        title = f"{column.level} {_HISTORY[column.field][0]}"
    is_plain = column.kind not in units or column.name == "km_limit"
    return title if is_plain else f"{title} ({units[column.kind]})"


def explanation(column: Column) -> str:
    return (_HISTORY[column.field] if column.level else _COLUMNS.get(column.name, ("", "")))[1]
