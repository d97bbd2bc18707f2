"""The public Python API. `import railplanner` offers each of these names."""

from railplanner.analysis.forecasting import Forecast, forecast
from railplanner.analysis.prospects import Prospects
from railplanner.analysis.records import Reading
from railplanner.analysis.replanning import Replanned, roll_forward
from railplanner.analysis.sensitivity import Sensitivity, sensitivity
from railplanner.analysis.sweeping import SweepPoint, sweep
from railplanner.analysis.tradeoffs import trade_offs
from railplanner.analysis.variants import Case, compare_variants, solve_variants
from railplanner.files.calendars import export_calendar
from railplanner.files.examples import example
from railplanner.files.rail import load, save
from railplanner.files.report import write_report
from railplanner.files.tables.actuals import import_readings
from railplanner.files.tables.exporting import export_results, export_tables
from railplanner.files.tables.importing import import_tables
from railplanner.files.tables.merging import Imported
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.schedules import import_plan
from railplanner.files.tables.writing import CsvStyle
from railplanner.model import (
    SPARE,
    Booking,
    Figures,
    InputError,
    Job,
    LastVisit,
    Level,
    Month,
    Objective,
    Pin,
    Plan,
    Problem,
    Project,
    Run,
    TimeLimit,
    TracePoint,
    Variant,
    Vehicle,
    VehicleType,
    Workshop,
    check_project,
)
from railplanner.model.what_if import what_if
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
    "Booking",
    "Case",
    "CsvStyle",
    "Figures",
    "Forecast",
    "Imported",
    "InputError",
    "Job",
    "LastVisit",
    "Level",
    "LimitPassed",
    "Month",
    "Objective",
    "Outcome",
    "Pin",
    "Plan",
    "Problem",
    "Progress",
    "Project",
    "Prospects",
    "ReadOptions",
    "Reading",
    "Replanned",
    "Run",
    "Sensitivity",
    "StandIn",
    "SweepPoint",
    "TimeLimit",
    "TracePoint",
    "Trigger",
    "Variant",
    "Vehicle",
    "VehicleType",
    "Wait",
    "Workshop",
    "baseline_plan",
    "check_plan",
    "check_project",
    "compare_variants",
    "example",
    "export_calendar",
    "export_results",
    "export_tables",
    "fit_plan",
    "forecast",
    "import_plan",
    "import_readings",
    "import_tables",
    "load",
    "roll_forward",
    "save",
    "sensitivity",
    "simulate",
    "solve",
    "solve_variants",
    "sweep",
    "trade_offs",
    "what_if",
    "write_report",
]
