"""Projects and plans as immutable values, and the checks on them."""

from railplanner.model.checks import check_project, require_valid
from railplanner.model.dates import Month, TimeLimit
from railplanner.model.plan import SPARE, Plan
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project
from railplanner.model.results import Figures, Objective, Run, TracePoint
from railplanner.model.rows import (
    Booking,
    Budget,
    Closure,
    Job,
    LastVisit,
    Level,
    Lock,
    MeterReading,
    Pin,
    Service,
    TakenBay,
    Vehicle,
    VehicleType,
    Workshop,
)
from railplanner.model.variants import Variant
