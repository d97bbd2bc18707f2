"""The command that writes a hand-out."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from railplanner.cli import options
from railplanner.cli.project_files import chosen_plan, open_case, require_pdf
from railplanner.files.handouts import Reader, write_handout
from railplanner.simulation import simulate
from railplanner.text import tr


def handout(
    fleet: options.Fleet,
    reader: Annotated[Reader, Argument(help=tr("Who it is for."))],
    pdf: Annotated[Path, Argument(metavar="PAGE.pdf")],
    run: options.FollowedRun = None,
    workshop: Annotated[str | None, Option(help=tr("Only this one."))] = None,
    month: Annotated[
        str | None, Option(metavar="YYYY-MM", help=tr("The dispatcher's, if not the first."))
    ] = None,
) -> None:
    require_pdf(pdf)
    project = open_case(fleet, None).project
    plan = chosen_plan(project, run)
    write_handout(simulate(project, plan), reader, pdf, workshop=workshop, month=month)
