"""The pages of an open project, with their titles and icons."""

from enum import StrEnum, auto

from railplanner.text import tr, trc


class Page(StrEnum):
    """A table's page has the table's name as its value."""

    SETTINGS = auto()
    POLICIES = auto()
    TYPES = auto()
    VEHICLES = auto()
    JOBS = auto()
    WORKSHOPS = auto()
    PINS = auto()
    BOOKINGS = auto()
    FORECAST = auto()
    RUNS = auto()
    SUMMARY = auto()
    WHY = auto()
    TIMELINE = auto()
    VEHICLE = auto()
    PLAN = auto()
    WHAT_IF = auto()
    SENSITIVITY = auto()
    TRADE_OFFS = auto()


PROJECT_PAGES = {
    Page.SETTINGS: (tr("Settings"), "settings"),
    Page.POLICIES: (tr("Policies"), "wrench"),
    Page.TYPES: (tr("Types"), "shapes"),
    Page.VEHICLES: (tr("Vehicles"), "train"),
    Page.JOBS: (tr("Jobs"), "route"),
    Page.WORKSHOPS: (tr("Workshops"), "workshop"),
    Page.PINS: (tr("Pins"), "pin"),
    Page.BOOKINGS: (tr("Bookings"), "booking"),
}
RESULT_PAGES = {
    Page.FORECAST: (tr("Forecast"), "calendar"),
    Page.RUNS: (trc("saved searches", "Runs"), "curve"),
    Page.SUMMARY: (tr("Summary"), "summary"),
    Page.WHY: (tr("Why"), "why"),
    Page.TIMELINE: (tr("Timeline"), "timeline"),
    Page.VEHICLE: (tr("Vehicle"), "gauge"),
    Page.PLAN: (tr("Plan"), "grid"),
    Page.WHAT_IF: (tr("What if"), "branch"),
    Page.SENSITIVITY: (tr("Sensitivity"), "spread"),
    Page.TRADE_OFFS: (tr("Trade-offs"), "scales"),
}
