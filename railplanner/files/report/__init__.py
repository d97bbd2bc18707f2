"""A PDF report on a plan, to hand to a manager."""

from dataclasses import replace
from pathlib import Path

from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.files.atomic import write_file
from railplanner.model import InputError, Project, Run
from railplanner.text import tr


def write_report(
    project: Project, run: Run, path: str | Path, sensitivity: Sensitivity | None = None
) -> None:
    """Write a PDF on `run` at `path`, with a section on a bad year if a `sensitivity` is given.
    Raises InputError if the run is out of date, or if the file cannot be written."""
    if not project.is_current(run):
        raise InputError(
            tr(
                "the run '{name}' was made for other inputs; evaluate it again first",
                code="out_of_date",
                name=run.name,
            )
        )
    from railplanner.files.report.document import build  # ReportLab is slow to import

    write_file(Path(path), build(project, run, sensitivity))


def titled(project: Project, variant: str | None) -> Project:
    """So that a variant's report says that it is one."""
    name = project.name or tr("Fleet plan")
    return replace(project, name=f"{name}: {variant}") if variant else project


def report_warnings(project: Project, run: Run) -> list[str]:
    """What the report says of itself on its first page: letters that no font has."""
    from railplanner.files.report.document import warnings

    return warnings(project, run)
