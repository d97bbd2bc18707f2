"""The places of an open project, one for each of the planner's questions, and their pages."""

from enum import Enum

from railplanner.text import tr, trc


class Place(Enum):
    TODAY = tr("Today"), "home", tr("What needs me?")
    FLEET = tr("Fleet"), "train", tr("What do I have?")
    PLAN = tr("Plan"), "timeline", tr("What happens when?")
    RESULTS = tr("Results"), "summary", tr("What does it gain, and why?")
    BUDGET = tr("Budget"), "coins", tr("What do I ask for?")
    WHAT_IF = tr("What if"), "branch", tr("What should we change?")
    HISTORY = tr("History"), "history", tr("How did it go?")

    def __init__(self, title: str, icon: str, question: str) -> None:
        self.title, self.icon, self.question = title, icon, question

    @property
    def pages(self) -> list["Page"]:  # not translated
        return [page for page in Page if page.place is self]


_FORECAST, _JOBS, _DETAILS = tr("Forecast"), tr("Who runs what"), tr("Details")


class Page(Enum):
    """In the order in which they are listed. A table's page has the table's name as its key."""

    TODAY = tr("Today"), Place.TODAY
    VEHICLES = tr("Vehicles"), Place.FLEET
    POLICIES = tr("Policies"), Place.FLEET
    TYPES = tr("Types"), Place.FLEET
    JOBS = tr("Jobs"), Place.FLEET
    WORKSHOPS = tr("Workshops"), Place.FLEET
    CLOSURES = tr("Closures"), Place.FLEET
    TAKEN_BAYS = tr("Bays taken"), Place.FLEET
    PINS = tr("Fixed jobs"), Place.FLEET
    BOOKINGS = tr("Bookings"), Place.FLEET
    BUDGETS = tr("Caps"), Place.FLEET
    READINGS = tr("Readings"), Place.FLEET
    SERVICES = tr("Visits done"), Place.FLEET
    SETTINGS = tr("Settings"), Place.FLEET
    TIMELINE = tr("Timeline"), Place.PLAN
    CHANGES = trc("to the agreed plan", "Changes"), Place.PLAN
    FORECAST = tr("By month"), Place.PLAN, _FORECAST
    NEXT_VISITS = tr("Next 12 months"), Place.PLAN, _FORECAST
    DATES = tr("Likely dates"), Place.PLAN, _FORECAST
    PLAN = tr("All months"), Place.PLAN, _JOBS
    ORDERS = tr("For the dispatcher"), Place.PLAN, _JOBS
    BAYS = tr("Bays"), Place.PLAN
    SUMMARY = tr("Summary"), Place.RESULTS
    WHY = tr("Why"), Place.RESULTS
    SHORTAGE = tr("Shortage"), Place.RESULTS, _DETAILS
    LOAD = tr("Workshop load"), Place.RESULTS, _DETAILS
    AFTER = tr("After the horizon"), Place.RESULTS, _DETAILS
    FIGURES = tr("All figures"), Place.RESULTS, _DETAILS
    RUNS = trc("saved searches", "Runs"), Place.RESULTS
    BUDGET = tr("Budget"), Place.BUDGET
    WHAT_IF = tr("Variants"), Place.WHAT_IF
    SWEEP = tr("How many"), Place.WHAT_IF
    TRADE_OFFS = tr("Trade-offs"), Place.WHAT_IF
    SENSITIVITY = tr("A bad year"), Place.WHAT_IF
    ACTUALS = tr("Plan and actual"), Place.HISTORY
    AGREED = tr("Agreed plans"), Place.HISTORY
    BACKTEST = tr("Back-test"), Place.HISTORY

    def __init__(self, title: str, place: Place, heading: str = "") -> None:
        self.key, self.title, self.place = self.name.lower(), title, place
        self.heading = heading or title  # its line in the side bar

    @property
    def tabs(self) -> list["Page"]:  # not translated
        """It and the others of its line."""
        return [page for page in self.place.pages if page.heading == self.heading]
