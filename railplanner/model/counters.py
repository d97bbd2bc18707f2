"""The two things that running uses up, km and engine hours, and the fields that hold each."""

from dataclasses import dataclass

from railplanner.model.rows import Job, LastVisit, Level, Vehicle
from railplanner.model.units import metres
from railplanner.text import tr, trn


def _thousandths(value: float | None) -> int | None:
    return None if value is None else metres(value)


@dataclass(frozen=True, slots=True)
class Counter:
    """Its methods give thousandths of the unit, or None for a blank."""

    unit: str  # also the field of a last visit that holds the use since
    meter: str  # the field of a vehicle, and of a last visit, that holds a reading
    most_a_day: float  # that any rail vehicle could reach
    never_backwards: str  # says so of its meter

    def amount(self, value: float) -> str:
        """So many km or hours, for a message."""
        if self is KM:
            return tr("{distance} km", distance=value)
        return trn("{count} hour", "{count} hours", value)

    def limit(self, level: Level) -> int | None:
        """At which a visit falls due, so less the margin."""
        limit = _thousandths(getattr(level, f"{self.unit}_limit"))
        return limit - metres(level.early_km) if limit and self is KM else limit

    def daily(self, job: Job) -> int | None:
        return _thousandths(getattr(job, f"{self.unit}_per_day"))

    def usual(self, vehicle: Vehicle) -> int | None:
        return _thousandths(vehicle.usual_km if self is KM else vehicle.hours_per_day)

    def since(self, visit: LastVisit) -> int | None:
        return _thousandths(getattr(visit, self.unit))

    def reading(self, row: Vehicle | LastVisit) -> int | None:
        return _thousandths(getattr(row, self.meter))


KM = Counter("km", "odometer", 4_000, tr("an odometer cannot run backwards", code="runs_backwards"))
HOURS = Counter(
    "hours", "hour_meter", 24, tr("an hour meter cannot run backwards", code="runs_backwards")
)
COUNTERS = (KM, HOURS)
