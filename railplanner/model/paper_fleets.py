"""The two policies and the fleets of Rudek's paper."""

from railplanner.model.dates import Month, TimeLimit
from railplanner.model.project import Project
from railplanner.model.rows import Job, Level, Vehicle

_SKODA, _DRAGON = "Škoda 31E", "E6ACTa Dragon 2"  # not translated

PAPER_POLICIES = {
    "skoda": (
        Level(_SKODA, "P1", TimeLimit(14, "days"), 2_500, 0.125, 1_000),
        Level(_SKODA, "P2", TimeLimit(110, "days"), 22_000, 2, 7_000),
        Level(_SKODA, "P3", TimeLimit(32, "months"), 220_000, 21, 50_000, 1),
        Level(_SKODA, "P4", TimeLimit(96, "months"), 620_000, 74, 800_000, 1),
        Level(_SKODA, "P5", TimeLimit(192, "months"), 1_200_000, 84, 1_000_000, 1),
    ),
    "dragon": (
        Level(_DRAGON, "P1", TimeLimit(3, "months"), 30_000, 0.125, 2_000),
        Level(_DRAGON, "P2", TimeLimit(12, "months"), 150_000, 2, 12_000),
        Level(_DRAGON, "P3", TimeLimit(48, "months"), 660_000, 21, 80_000, 1),
        Level(_DRAGON, "P4", TimeLimit(96, "months"), 1_220_000, 74, 1_000_000, 1),
        Level(_DRAGON, "P5", TimeLimit(384, "months"), 4_800_000, 84, 1_400_000, 1),
    ),
}


def numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{n + 1:0{max(len(str(count)), 2)}}" for n in range(count)]


def paper_fleet(policy: str, vehicles: int, months: int) -> Project:
    """New vehicles from January 2024, with pairs of jobs spread evenly from 400 to 700 km a day.

    `policy` is "skoda" or "dragon".
    """
    levels = PAPER_POLICIES[policy]
    kind = levels[0].policy
    steps = max((vehicles + 1) // 2 - 1, 1)
    return Project(
        Month(2024, 1),
        months,
        policies=levels,
        vehicles=tuple(Vehicle(name, kind) for name in numbered("V", vehicles)),
        jobs=tuple(
            Job(name, round(400 + 300 * (n // 2) / steps))
            for n, name in enumerate(numbered("J", vehicles))
        ),
        name=f"{vehicles} × {kind}",
    )
