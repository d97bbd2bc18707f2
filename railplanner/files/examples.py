"""The projects that come with the application."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from railplanner.files.rail import load
from railplanner.files.tables.import_project import import_tables
from railplanner.model import InputError, Project
from railplanner.model.paper_fleets import paper_fleet
from railplanner.paths import resource
from railplanner.text import tr


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    build: Callable[[], Project]


def _from_tables(name: str) -> Project:
    return import_tables(resource("examples", name)).project


_PAPER = tr("From Rudek's paper: new vehicles, one job each, no workshop limits.")

EXAMPLES = {
    "rental": Example(
        tr("Rental fleet (made up)"),
        tr(
            "40 mid-life locomotives of three types, with a batch whose overhauls collide in a "
            "two-bay workshop. Every name and figure in it is invented."
        ),
        partial(_from_tables, "rental"),
    ),
    "coastal": Example(
        tr("Coastal railway (made up)"),
        tr(
            "54 units and shunters a year into their plan, with working days, an outside workshop, "
            "a pool of wheelsets and a cap. Every name and figure in it is invented."
        ),
        lambda: load(resource("examples", "coastal.rail")),
    ),
    "regional": Example(
        tr("Regional railway (made up)"),
        tr(
            "50 passenger units and 4 diesel shunters, given as logs, with wheelsets as a separate "
            "task, engine hours and a small backlog. Every name and figure in it is invented."
        ),
        partial(_from_tables, "regional"),
    ),
    "skoda-10": Example("10 × Škoda 31E", _PAPER, partial(paper_fleet, "skoda", 10, 120)),
    "skoda-20": Example("20 × Škoda 31E", _PAPER, partial(paper_fleet, "skoda", 20, 120)),
    "dragon-10": Example("10 × Dragon 2", _PAPER, partial(paper_fleet, "dragon", 10, 120)),
    "dragon-20": Example("20 × Dragon 2", _PAPER, partial(paper_fleet, "dragon", 20, 120)),
}
# In the window, `coastal` stands for `regional`, which it is made from.
OFFERED = {name: own for name, own in EXAMPLES.items() if name != "regional"}


def example(name: str = "rental") -> Project:
    """The built-in project of that `name`: rental, coastal, regional, skoda-10, skoda-20,
    dragon-10 or dragon-20."""
    if name not in EXAMPLES:
        raise InputError(
            tr(
                "there is no example '{name}'; choose from {names}",
                code="unknown_name",
                name=name,
                names=", ".join(EXAMPLES),
            )
        )
    return replace(EXAMPLES[name].build(), notes=EXAMPLES[name].description)
