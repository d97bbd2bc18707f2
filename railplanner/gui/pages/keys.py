"""The pages of an open project, with their titles and icons."""

from enum import StrEnum, auto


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
    Page.SETTINGS: ("Settings", "settings"),
    Page.POLICIES: ("Policies", "wrench"),
    Page.TYPES: ("Types", "shapes"),
    Page.VEHICLES: ("Vehicles", "train"),
    Page.JOBS: ("Jobs", "route"),
    Page.WORKSHOPS: ("Workshops", "workshop"),
    Page.PINS: ("Pins", "pin"),
    Page.BOOKINGS: ("Bookings", "booking"),
}
RESULT_PAGES = {
    Page.FORECAST: ("Forecast", "calendar"),
    Page.RUNS: ("Runs", "curve"),
    Page.SUMMARY: ("Summary", "summary"),
    Page.WHY: ("Why", "why"),
    Page.TIMELINE: ("Timeline", "timeline"),
    Page.VEHICLE: ("Vehicle", "gauge"),
    Page.PLAN: ("Plan", "grid"),
    Page.WHAT_IF: ("What if", "branch"),
    Page.SENSITIVITY: ("Sensitivity", "spread"),
    Page.TRADE_OFFS: ("Trade-offs", "scales"),
}
