"""The pages of an open project, with their titles and icons."""

from enum import Enum
from itertools import takewhile

from railplanner.text import tr, trc


class Page(Enum):
    """In the order in which they are listed. A table's page has the table's name as its key."""

    SETTINGS = tr("Settings"), "settings"
    POLICIES = tr("Policies"), "wrench"
    TYPES = tr("Types"), "shapes"
    VEHICLES = tr("Vehicles"), "train"
    JOBS = tr("Jobs"), "route"
    WORKSHOPS = tr("Workshops"), "workshop"
    PINS = tr("Pins"), "pin"
    BOOKINGS = tr("Bookings"), "booking"
    FORECAST = tr("Forecast"), "calendar"
    RUNS = trc("saved searches", "Runs"), "curve"
    SUMMARY = tr("Summary"), "summary"
    WHY = tr("Why"), "why"
    TIMELINE = tr("Timeline"), "timeline"
    VEHICLE = tr("Vehicle"), "gauge"
    PLAN = tr("Plan"), "grid"
    WHAT_IF = tr("What if"), "branch"
    SENSITIVITY = tr("Sensitivity"), "spread"
    TRADE_OFFS = tr("Trade-offs"), "scales"

    def __init__(self, title: str, icon: str) -> None:
        self.key, self.title, self.icon = self.name.lower(), title, icon


PROJECT_PAGES = list(takewhile(lambda page: page is not Page.FORECAST, Page))
RESULT_PAGES = [page for page in Page if page not in PROJECT_PAGES]
