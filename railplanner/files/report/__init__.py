"""A PDF report on a plan, to hand to a manager."""

import unicodedata
from dataclasses import replace
from pathlib import Path

from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.files.atomic import write_file
from railplanner.model import InputError, Project, Run
from railplanner.text import tr, trn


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

    write_file(Path(path), build(project, run, sensitivity, report_warnings(project, run)))


def titled(project: Project, variant: str | None) -> Project:
    """So that a variant's report says that it is one."""
    name = project.name or tr("Fleet plan")
    return replace(project, name=f"{name}: {variant}") if variant else project


def report_warnings(project: Project, run: Run) -> list[str]:
    """What the report says of itself on its first page: letters that no font has."""
    from railplanner.files.report import fonts  # as slow to import

    names = [project.name, project.notes[:600], project.currency, run.name, *project.level_names]
    names += [*project.vehicle_names, *project.names_of("type"), *project.names_of("policy")]
    names += [*project.job_names, *(variant.name for variant in project.variants)]
    missing = fonts.missing_letters("".join([*names, *(row.name for row in project.workshops)]))
    scripts = dict.fromkeys(unicodedata.name(letter, "unknown").split()[0] for letter in missing)
    warning = tr(
        "The report shows empty boxes for {letters} in the names ({scripts}), because no "
        "TrueType font on this computer has them. Install one that does, and export the report "
        "again.",
        letters=trn("{count} letter", "{count} letters", len(missing)),
        scripts=", ".join(scripts),
    )
    return [warning] if missing else []
