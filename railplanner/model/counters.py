"""The two things that running uses up, km and engine hours, and the fields that hold each."""

from dataclasses import dataclass

from railplanner.model.rows import Job, LastVisit, Level, Vehicle
from railplanner.model.units import metres


def _thousandths(value: float | None) -> int | None:
    return None if value is None else metres(value)


@dataclass(frozen=True, slots=True)
class Counter:
    """Its methods give thousandths of the unit, or None for a blank."""

    unit: str  # also the field of a last visit that holds the use since
    meter: str  # the field of a vehicle, and of a last visit, that holds a reading
    most_a_day: float  # that any rail vehicle could reach

    @property
    def meter_name(self) -> str:
        return self.meter.replace("_", " ")

    def limit(self, level: Level) -> int | None:
        return _thousandths(getattr(level, f"{self.unit}_limit"))

    def daily(self, job: Job) -> int | None:
        return _thousandths(getattr(job, f"{self.unit}_per_day"))

    def usual(self, vehicle: Vehicle) -> int | None:
        return _thousandths(vehicle.usual_km if self is KM else vehicle.hours_per_day)

    def since(self, visit: LastVisit) -> int | None:
        return _thousandths(getattr(visit, self.unit))

    def reading(self, row: Vehicle | LastVisit) -> int | None:
        return _thousandths(getattr(row, self.meter))


KM = Counter("km", "odometer", 4_000)
HOURS = Counter("hours", "hour_meter", 24)
COUNTERS = (KM, HOURS)
