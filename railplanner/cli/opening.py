"""Opening and saving projects for a command."""

from collections.abc import Callable, Sequence
from pathlib import Path

from railplanner.cli.console import COMPILING, note, show_notices, show_warnings, warn
from railplanner.files import rail
from railplanner.files.atomic import ChangedOnDiskError
from railplanner.model import InputError, Problem, Project, Run, require_valid
from railplanner.simulation import simulator_is_compiled


def open_valid(path: Path) -> tuple[Project, str]:
    """The project and its file's stamp. Its errors are raised, and its warnings shown."""
    project, stamp = rail.load_stamped(path)
    try:
        show_warnings(require_valid(project))
    except InputError as error:
        raise InputError(Problem(str(problem), str(path)) for problem in error.problems) from None
    show_notices(project)
    if not simulator_is_compiled():
        note(COMPILING)
    return project, stamp


def run_named(project: Project, name: str | None) -> Run:
    """The last run if `name` is None."""
    runs = {run.name: run for run in project.runs}
    if not runs:
        raise InputError("the project has no runs yet; make one with 'railplanner solve'")
    if name is not None and name not in runs:
        raise InputError(f"there is no run named '{name}'; the runs are: {', '.join(runs)}")
    return project.runs[-1] if name is None else runs[name]


def refuse_to_replace(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise InputError(f"{path} exists already; give --force to replace it")


def add_runs(path: Path, project: Project, stamp: str, runs: Sequence[Run]) -> list[Run]:
    """Save the runs in the project's file, and return them with the names that they got.

    If someone has saved the file meanwhile, their version is the one that the runs are added to.
    """

    def save_to(base: Project, save: Callable[[Project], object]) -> list[Run]:
        for run in runs:
            base = base.with_run(run)
        save(base)
        return list(base.runs[len(base.runs) - len(runs) :])

    try:
        return save_to(project, lambda both: rail.save_stamped(both, path, stamp))
    except ChangedOnDiskError as error:
        try:
            theirs, their_stamp = rail.load_stamped(path)
        except InputError:
            theirs = None
        if theirs and theirs.fingerprint == project.fingerprint:
            warn([f"{error}; its inputs are the same, so their changes are kept and the run added"])
            return add_runs(path, theirs, their_stamp, runs)
        names = (path.with_stem(f"{path.stem} (solved {n})") for n in range(1, 10_000))
        copy = next(name for name in names if not name.exists())
        save_to(project, lambda both: rail.save(both, copy))
        raise InputError(
            f"{error}, so it is left as it is; the result is saved in {copy}"
        ) from None
