"""Opening and saving projects for a command."""

import tempfile
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import count
from pathlib import Path
from typing import NamedTuple

import platformdirs

from railplanner.analysis.compare.runs import evaluated_again
from railplanner.cli import console
from railplanner.files import rail
from railplanner.files.atomic import ChangedOnDiskError, stamp_on_disk
from railplanner.files.lookup import exists
from railplanner.files.tables.import_readings import read_mapped, read_readings
from railplanner.files.tables.options import ReadOptions
from railplanner.history.agreement import followed_plan
from railplanner.history.readings import Reading
from railplanner.model import InputError, Month, Plan, Problem, Project, Run, require_valid
from railplanner.text import tr


class Opened(NamedTuple):
    """A file as it was read, and which of its cases a command works on."""

    path: Path
    whole: Project
    stamp: str
    variant: str | None

    @property
    def project(self) -> Project:
        return self.whole.variant(self.variant)


def open_case(path: Path, variant: str | None = None, solvers: Sequence[str] = ()) -> Opened:
    """The case's errors are raised, and its warnings shown. `solvers` are those that will run."""
    opened = Opened(path, *rail.load_stamped(path), variant)
    try:
        if fault := opened.whole.fault_of(variant):
            raise InputError(tr("variant '{name}': {fault}", name=variant, fault=fault))
        warnings = require_valid(opened.project)
    except InputError as error:
        raise InputError(Problem(str(problem), str(path)) for problem in error.problems) from None
    console.show_remarks(opened.project, warnings)
    console.warn_of_compiling(*solvers)
    return opened


def run_named(project: Project, name: str | None) -> Run:
    """The last run if `name` is None."""
    runs = {run.name: run for run in project.runs}
    if not runs:
        raise InputError(
            tr("the project has no runs yet; make one with 'railplanner solve'", code="no_runs")
        )
    if name is not None and name not in runs:
        raise InputError(
            tr(
                "there is no run named '{name}'; the runs are: {runs}",
                code="unknown_name",
                name=name,
                runs=", ".join(runs),
            )
        )
    return project.runs[-1] if name is None else runs[name]


def chosen_plan(project: Project, run: str | None) -> Plan:
    """That run's, or else the one that is followed."""
    return followed_plan(project) if run is None else current_run(project, run).plan


def require_pdf(path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(
            tr("{path}: a report's name must end in .pdf", code="bad_suffix", path=path)
        )


def current_run(project: Project, name: str | None) -> Run:
    run = run_named(project, name)
    if project.is_current(run):
        return run
    console.warn(tr("'{run}' was made for other inputs; it is fitted to today's", run=run.name))
    return evaluated_again(project, run)


def readings_in(
    project: Project, paths: list[Path] | None, start: Month, how: ReadOptions, mapping: Path | None
) -> list[Reading]:
    """`start` is the new one, to which a fleet list's km are carried on."""
    if (mapping or how.as_of) and not (paths and mapping):
        raise InputError(
            tr("--mapping needs --readings, and --as-of needs both", code="bad_options")
        )
    found = []
    for path in paths or ():
        rows, skipped = (
            read_mapped(project, path, mapping, start, how)
            if mapping
            else read_readings(project, path, how)
        )
        found += rows
        console.tell_skipped(skipped)
    return found


def refuse_to_replace(path: Path, force: bool) -> None:
    if exists(path) and not force:
        raise InputError(
            tr("{path} exists already; give --force to replace it", code="file_exists", path=path)
        )


def add_runs(opened: Opened, runs: Sequence[Run]) -> tuple[list[Run], InputError | None]:
    """Save the runs in the project's file, and return them with the names that they got.

    If someone has saved the file meanwhile with the same inputs, the runs are added to their
    version.
    """
    if stamp_on_disk(opened.path) not in (opened.stamp, None):
        with suppress(InputError):
            theirs = Opened(opened.path, *rail.load_stamped(opened.path), opened.variant)
            if theirs.project.fingerprint == opened.project.fingerprint:
                console.warn(
                    tr(
                        "{path} was changed by someone else since it was opened; its inputs are "
                        "the same, so their changes are kept and the run added",
                        path=opened.path,
                    )
                )
                opened = theirs
    case = reduce(Project.with_run, runs, opened.project)
    named = list(case.runs[len(case.runs) - len(runs) :])
    return named, save_or_keep(opened, opened.whole.with_variant(opened.variant, case))


def save_or_keep(opened: Opened, whole: Project) -> InputError | None:
    """If that fails, it is kept elsewhere, and the error to end with says where."""
    try:
        rail.save_stamped(whole, opened.path, opened.stamp)
    except InputError as error:
        cause, code = str(error).removesuffix("."), error.problems[0].code
        if isinstance(error, ChangedOnDiskError):
            cause = tr("{cause}, so it is left as it is", cause=cause)
        return InputError([Problem(f"{cause}; {_keep_elsewhere(whole, opened.path)}", code=code)])
    return None


def _keep_elsewhere(project: Project, path: Path) -> str:
    """Beside the file if that can be done. Returns the words that say where."""
    folders = [path.parent, platformdirs.user_data_path("RailPlanner", False) / "results"]
    with suppress(OSError):
        folders.append(Path(tempfile.gettempdir()))
    for folder in folders:
        with suppress(InputError, OSError):
            folder.mkdir(parents=True, exist_ok=True)
            stems = (tr("{name} (solved {number})", name=path.stem, number=n) for n in count(1))
            copies = (folder / f"{stem}{path.suffix}" for stem in stems)
            copy = next(each for each in copies if not each.exists())
            rail.save(project, copy)
            return tr("the result is saved in {path}", path=copy)
    return tr("the result could not be saved anywhere else either")
