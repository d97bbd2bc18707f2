"""One page for each of those who act on a plan, with its changes marked."""

from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from railplanner.files.atomic import write_file
from railplanner.model import InputError, Month, Project
from railplanner.model.dates import start_month
from railplanner.text import one_of, tr

if TYPE_CHECKING:  # the menus list the hand-outs before numba is loaded
    from railplanner.simulation import Outcome


class Reader(StrEnum):
    WORKSHOP = "workshop"
    DISPATCHER = "dispatcher"
    MANAGEMENT = "management"


def handouts_for(project: Project) -> Iterator[tuple[str, Reader, str | None]]:
    """Each that the project has: its title, its reader, and its workshop."""
    yield tr("For the dispatcher"), Reader.DISPATCHER, None
    yield tr("For management"), Reader.MANAGEMENT, None
    for name in dict.fromkeys(site.name for site in project.sites):
        yield tr("For the workshop “{name}”", name=name), Reader.WORKSHOP, name


def write_handout(
    outcome: "Outcome",  # not translated
    reader: str,
    path: str | Path,
    *,
    workshop: str | None = None,
    month: Month | str | None = None,
) -> None:
    """Write one page of PDF on the plan of `outcome` at `path`. The `reader` is "workshop",
    "dispatcher" or "management". Without a `workshop`, each gets a page. The dispatcher's `month`
    is the first unless it is given. Raises InputError."""
    project = outcome.project
    if reader not in list(Reader):
        raise InputError(
            tr(
                "a hand-out is for {readers}, not for '{name}'",
                code="unknown_name",
                readers=one_of(Reader),
                name=reader,
            )
        )
    if (workshop and reader != Reader.WORKSHOP) or (month and reader != Reader.DISPATCHER):
        raise InputError(
            tr(
                "only a workshop's hand-out takes a workshop, and only the dispatcher's a month",
                code="bad_options",
            )
        )
    month = project.start if month is None else start_month(month)
    if not project.start <= month <= project.last_month:
        raise InputError(
            tr(
                "{month} is outside the horizon, {first} to {last}",
                code="outside_horizon",
                month=month,
                first=project.start,
                last=project.last_month,
            )
        )
    from railplanner.files.handouts.document import build  # ReportLab is slow to import

    write_file(Path(path), build(outcome, Reader(reader), workshop, month))
