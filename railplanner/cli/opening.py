"""Opening and saving projects for a command."""

import tempfile
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

import platformdirs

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


def add_runs(
    path: Path, project: Project, stamp: str, runs: Sequence[Run]
) -> tuple[list[Run], InputError | None]:
    """Save the runs in the project's file, and return them with the names that they got.

    If someone has saved the file meanwhile, their version is the one that the runs are added to.
    If that cannot be done, they are kept elsewhere, and the error to end with says where.
    """
    both = project
    for run in runs:
        both = both.with_run(run)
    named = list(both.runs[len(both.runs) - len(runs) :])
    try:
        rail.save_stamped(both, path, stamp)
    except ChangedOnDiskError as error:
        with suppress(InputError):
            theirs, their_stamp = rail.load_stamped(path)
            if theirs.fingerprint == project.fingerprint:
                kept = "its inputs are the same, so their changes are kept and the run added"
                warn([f"{error}; {kept}"])
                return add_runs(path, theirs, their_stamp, runs)
        return named, InputError(f"{error}, so it is left as it is; {_keep_elsewhere(both, path)}")
    except InputError as error:
        return named, InputError(f"{str(error).removesuffix('.')}; {_keep_elsewhere(both, path)}")
    return named, None


def _keep_elsewhere(project: Project, path: Path) -> str:
    """Beside the file if that can be done. Returns the words that say where."""
    folders = [path.parent, platformdirs.user_data_path("RailPlanner", False) / "results"]
    with suppress(OSError):
        folders.append(Path(tempfile.gettempdir()))
    for folder in folders:
        with suppress(InputError, OSError):
            folder.mkdir(parents=True, exist_ok=True)
            names = (folder / f"{path.stem} (solved {n}){path.suffix}" for n in count(1))
            copy = next(name for name in names if not name.exists())
            rail.save(project, copy)
            return f"the result is saved in {copy}"
    return "the result could not be saved anywhere else either"
