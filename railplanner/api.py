"""The public Python API. `import railplanner` offers each of these names."""

from railplanner.analysis.compare.sweeps import SweepPoint, sweep
from railplanner.analysis.compare.tradeoffs import trade_offs
from railplanner.analysis.compare.variants import Case, compare_variants, solve_variants
from railplanner.analysis.forecasts import Forecast, forecast
from railplanner.analysis.risk.scenario_statistics import Prospects
from railplanner.analysis.risk.sensitivity import Sensitivity, sensitivity
from railplanner.files.calendars import export_calendar
from railplanner.files.examples import example
from railplanner.files.rail import load, save
from railplanner.files.report import write_report
from railplanner.files.tables.export.csv_file import CsvStyle
from railplanner.files.tables.export.tables import export_results, export_tables
from railplanner.files.tables.import_plan import import_plan
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.import_readings import import_readings
from railplanner.files.tables.merge import Imported
from railplanner.files.tables.options import ReadOptions
from railplanner.history.readings import Reading
from railplanner.history.roll_forward import Replanned, roll_forward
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
from railplanner.model.edits.what_if import what_if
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
