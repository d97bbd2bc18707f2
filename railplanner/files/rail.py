"""The .rail file: a project and its runs, as versioned JSON."""

import codecs
import contextlib
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import msgspec

from railplanner import __version__
from railplanner.files import rail_schema
from railplanner.files.atomic import (
    ChangedOnDiskError,
    read_bytes,
    stamp_of,
    stamp_on_disk,
    write_file,
)
from railplanner.model import InputError, Problem, Project
from railplanner.model.checks.cells import check_settings

FORMAT = "railplanner"
VERSION = 2
MAX_BYTES = 512 * 2**20

# UPGRADES[n] turns the decoded JSON of version n into that of version n + 1.
# Version 2 only adds optional keys; `_with_days_not_run` fills in its one new figure.
UPGRADES: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: lambda content: content}


class _Header(msgspec.Struct):
    format: str = ""
    version: int = 0
    saved_by: str = ""


def load(path: str | PathLike[str]) -> Project:
    """Open a .rail file. Raises InputError if it is missing, damaged or from a newer version."""
    return load_stamped(Path(path))[0]


def save(project: Project, path: str | PathLike[str]) -> None:
    """Save a .rail file. If that fails, InputError says why, and the old file is whole."""
    save_stamped(project, Path(path))


def load_stamped(path: Path) -> tuple[Project, str]:
    data = read_bytes(path, MAX_BYTES)
    return decode(data, str(path)), stamp_of(data)


def save_stamped(project: Project, path: Path, expected: str | None = None) -> str:
    """Refuses to replace a file whose stamp is no longer `expected`. Returns the new stamp."""
    data = encode(project)
    if len(data) > MAX_BYTES:
        raise InputError(
            f"{path}: not saved, because it would pass the limit of {MAX_BYTES // 2**20} MB; "
            "delete some runs"
        )
    decode(data, f"{path}: not saved, because it would not open again")
    if expected is not None and stamp_on_disk(path) not in (expected, None):
        raise ChangedOnDiskError(f"{path} was changed by someone else since it was opened")
    write_file(path, data)
    return stamp_of(data)


def encode(project: Project) -> bytes:
    header = {"format": FORMAT, "version": VERSION, "saved_by": f"RailPlanner {__version__}"}
    return msgspec.json.format(msgspec.json.encode(header | rail_schema.to_json(project)), indent=1)


def decode(data: bytes, name: str) -> Project:
    data = data.removeprefix(codecs.BOM_UTF8)
    if not data.lstrip().startswith(b"{"):
        raise InputError(
            f"{name}: {'is not a RailPlanner project' if data else 'the file is empty'}"
        )
    try:
        header = msgspec.json.decode(data, type=_Header)
        if header.format != FORMAT or header.version < 1:
            raise InputError(f"{name}: is not a RailPlanner project")
        if header.version > VERSION:
            raise InputError(
                f"{name}: was saved by {header.saved_by[:60] or 'a newer RailPlanner'} in format "
                f"version {header.version}; RailPlanner {__version__} reads up to version "
                f"{VERSION}. Install the newer version to open it."
            )
        content = msgspec.json.decode(data)
        for version in range(header.version, VERSION):
            content = UPGRADES[version](content)
        for key in _Header.__struct_fields__:
            content.pop(key, None)
        project = rail_schema.from_json(content)
    except InputError:
        raise
    except (msgspec.DecodeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}: the file is damaged: {error}") from None
    for variant, case in project.cases.items():
        if problems := list(check_settings(case)):
            place = name if variant is None else f"{name}, variant '{variant}'"
            raise InputError(Problem(str(problem), place) for problem in problems)
    return _with_days_not_run(project) if header.version == 1 else project


def _with_days_not_run(project: Project) -> Project:
    """Version 1 did not count them. A run that is out of date shows no figures anyway."""
    runs = list(project.runs)
    for place, run in enumerate(runs):
        if project.is_current(run):
            from railplanner.simulation import simulate  # the window opens files before numba

            with contextlib.suppress(InputError):
                days = simulate(project, run.plan).figures.hire_days
                runs[place] = replace(run, figures=replace(run.figures, hire_days=days))
    return replace(project, runs=tuple(runs))
