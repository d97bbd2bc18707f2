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
    Page.SETTINGS: ("Settings", "cog-outline"),
    Page.POLICIES: ("Policies", "wrench-outline"),
    Page.TYPES: ("Types", "shape-outline"),
    Page.VEHICLES: ("Vehicles", "train"),
    Page.JOBS: ("Jobs", "map-marker-path"),
    Page.WORKSHOPS: ("Workshops", "warehouse"),
    Page.PINS: ("Pins", "pin-outline"),
    Page.BOOKINGS: ("Bookings", "calendar-check-outline"),
}
RESULT_PAGES = {
    Page.FORECAST: ("Forecast", "calendar-month-outline"),
    Page.RUNS: ("Runs", "chart-line"),
    Page.SUMMARY: ("Summary", "view-dashboard-outline"),
    Page.WHY: ("Why", "help-circle-outline"),
    Page.TIMELINE: ("Timeline", "chart-gantt"),
    Page.VEHICLE: ("Vehicle", "speedometer"),
    Page.PLAN: ("Plan", "grid"),
    Page.WHAT_IF: ("What if", "source-branch"),
    Page.SENSITIVITY: ("Sensitivity", "chart-bell-curve"),
    Page.TRADE_OFFS: ("Trade-offs", "scale-balance"),
}
