"""A PDF report on a plan, to hand to a manager."""

from dataclasses import replace
from pathlib import Path

from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.files.atomic import write_file
from railplanner.model import InputError, Project, Run


def write_report(
    project: Project, run: Run, path: str | Path, sensitivity: Sensitivity | None = None
) -> None:
    """Raises InputError if the run is out of date, or if the file cannot be written."""
    if not project.is_current(run):
        raise InputError(f"the run '{run.name}' was made for other inputs; evaluate it again first")
    from railplanner.files.report.document import build  # ReportLab is slow to import

    write_file(Path(path), build(project, run, sensitivity))


def titled(project: Project, variant: str | None) -> Project:
    """So that a variant's report says that it is one."""
    return (
        replace(project, name=f"{project.name or 'Fleet plan'}: {variant}") if variant else project
    )


def report_warnings(project: Project, run: Run) -> list[str]:
    """What the report says of itself on its first page: letters that no font has."""
    from railplanner.files.report.document import warnings

    return warnings(project, run)
