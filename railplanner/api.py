"""The public Python API. `import railplanner` offers each of these names."""

from railplanner.analysis.bay_plans import BayPlan, BayStay, bay_plans
from railplanner.analysis.budget import BudgetYear, budget_years
from railplanner.analysis.compare.appraisal import Appraisal
from railplanner.analysis.compare.sweep_points import SweepPoint
from railplanner.analysis.compare.sweeps import sweep
from railplanner.analysis.compare.tradeoffs import trade_offs
from railplanner.analysis.compare.variants import Case, compare_variants, solve_variants
from railplanner.analysis.explain.bookings import MissedBooking, missed_bookings
from railplanner.analysis.forecasts import Forecast, forecast
from railplanner.analysis.past.actuals import Actuals, actuals
from railplanner.analysis.past.agreed_plans import compare_agreed
from railplanner.analysis.past.backtest import Backtest, backtest
from railplanner.analysis.revision.change_list import Changes, JobChange, VisitChange
from railplanner.analysis.revision.revision import changes, refuse
from railplanner.analysis.risk.ranges import visit_ranges
from railplanner.analysis.risk.scenario_statistics import Prospects
from railplanner.analysis.risk.sensitivity import Sensitivity, sensitivity
from railplanner.files.calendars import export_calendar
from railplanner.files.examples import example
from railplanner.files.handouts import write_handout
from railplanner.files.rail import load, save
from railplanner.files.report import write_report
from railplanner.files.tables.export.budget import export_budget
from railplanner.files.tables.export.csv_file import CsvStyle
from railplanner.files.tables.export.tables import export_results, export_tables
from railplanner.files.tables.import_plan import import_plan
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.import_readings import import_readings
from railplanner.files.tables.merge import Imported
from railplanner.files.tables.options import ReadOptions
from railplanner.history.agreement import agree
from railplanner.history.closing import Closed, close_month
from railplanner.history.paces import learn_paces
from railplanner.history.proposals import Proposal, proposals, with_proposals
from railplanner.history.readings import Reading
from railplanner.history.reopening import reopen_month
from railplanner.history.roll_forward import Replanned, roll_forward
from railplanner.model import (
    SPARE,
    Booking,
    Budget,
    Closure,
    Figures,
    InputError,
    Job,
    LastVisit,
    Level,
    Lock,
    MeterReading,
    Month,
    Objective,
    Pin,
    Plan,
    Problem,
    Project,
    Run,
    Service,
    TakenBay,
    TimeLimit,
    TracePoint,
    Variant,
    Vehicle,
    VehicleType,
    Workshop,
    check_project,
)
from railplanner.model.edits.public_holidays import with_holidays
from railplanner.model.edits.what_if import what_if
from railplanner.model.record import AgreedPlan
from railplanner.simulation import (
    LimitPassed,
    Outcome,
    StandIn,
    Trigger,
    Wait,
    baseline_plan,
    check_plan,
    fit_plan,
    simulate,
)
from railplanner.solvers import Progress, solve

__all__ = [
    "SPARE",
    "Actuals",
    "AgreedPlan",
    "Appraisal",
    "Backtest",
    "BayPlan",
    "BayStay",
    "Booking",
    "Budget",
    "BudgetYear",
    "Case",
    "Changes",
    "Closed",
    "Closure",
    "CsvStyle",
    "Figures",
    "Forecast",
    "Imported",
    "InputError",
    "Job",
    "JobChange",
    "LastVisit",
    "Level",
    "LimitPassed",
    "Lock",
    "MeterReading",
    "MissedBooking",
    "Month",
    "Objective",
    "Outcome",
    "Pin",
    "Plan",
    "Problem",
    "Progress",
    "Project",
    "Proposal",
    "Prospects",
    "ReadOptions",
    "Reading",
    "Replanned",
    "Run",
    "Sensitivity",
    "Service",
    "StandIn",
    "SweepPoint",
    "TakenBay",
    "TimeLimit",
    "TracePoint",
    "Trigger",
    "Variant",
    "Vehicle",
    "VehicleType",
    "VisitChange",
    "Wait",
    "Workshop",
    "actuals",
    "agree",
    "backtest",
    "baseline_plan",
    "bay_plans",
    "budget_years",
    "changes",
    "check_plan",
    "check_project",
    "close_month",
    "compare_agreed",
    "compare_variants",
    "example",
    "export_budget",
    "export_calendar",
    "export_results",
    "export_tables",
    "fit_plan",
    "forecast",
    "import_plan",
    "import_readings",
    "import_tables",
    "learn_paces",
    "load",
    "missed_bookings",
    "proposals",
    "refuse",
    "reopen_month",
    "roll_forward",
    "save",
    "sensitivity",
    "simulate",
    "solve",
    "solve_variants",
    "sweep",
    "trade_offs",
    "visit_ranges",
    "what_if",
    "with_holidays",
    "with_proposals",
    "write_handout",
    "write_report",
]
