"""The .rail file: a project, its runs and its past, as versioned JSON.

format, version, saved_by   "railplanner", VERSION, and the program's name and version
name, notes, start, ...     the settings; optional ones are left out when blank
policies, types, ...        each table's rows, keyed as its columns, without blank cells. A
                            vehicle has its last visits in a list, `history`
baseline                    a plan, or null for the fixed assignment
runs                        see `StoredRun`
variants                    see `rail_variants`; left out if there are none
record                      see `rail_record`; left out if there is none
"""

import codecs
import contextlib
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import msgspec

from railplanner import __version__
from railplanner.files import rail_schema
from railplanner.files.atomic import (
    ChangedOnDiskError,
    holds_other_than,
    read_bytes,
    stamp_of,
    write_file,
)
from railplanner.files.rail_record import StoredRecord, record_to_json, with_record
from railplanner.files.rail_variants import StoredVariant, variant_to_json, variants_from_json
from railplanner.model import InputError, Problem, Project, Run
from railplanner.model.checks.cells import check_settings
from railplanner.text import tr

FORMAT = "railplanner"
VERSION = 3
MAX_BYTES = 512 * 2**20


class Upgrade:
    """One step, from a version of the format to the next."""

    def reshape(self, content: dict[str, Any]) -> dict[str, Any]:
        """The decoded JSON, as the next version has it."""
        return content

    def complete(self, project: Project) -> Project:
        """Adds what only a whole project can tell, once every step has reshaped the JSON."""
        return project


class _CountDaysNotRun(Upgrade):
    """Version 1 did not count them. A run that is out of date shows no figures anyway."""

    def complete(self, project: Project) -> Project:
        runs = list(project.runs)
        for place, run in enumerate(runs):
            if project.is_current(run):
                from railplanner.simulation import simulate  # the window opens files before numba

                with contextlib.suppress(InputError):
                    days = simulate(project, run.plan).figures.hire_days
                    runs[place] = replace(run, figures=replace(run.figures, hire_days=days))
        return replace(project, runs=tuple(runs))


class _CheckRuns(Upgrade):
    """Version 2 had no checksums, so only a simulation tells whether a run was edited."""

    def reshape(self, content: dict[str, Any]) -> dict[str, Any]:
        variants = msgspec.convert(content.get("variants", []), list[dict[str, Any]])
        for case in (content, *(each.get("project") for each in variants)):
            if isinstance(case, dict) and "runs" in case:
                runs = msgspec.convert(case["runs"], list[rail_schema.StoredRun])
                for run, stored in zip(case["runs"], runs, strict=True):
                    run["checksum"] = rail_schema.checksum_of(stored)
        return content

    def complete(self, project: Project) -> Project:
        for name, case in project.cases.items():
            runs = tuple(run if _holds(case, run) else replace(run, inputs="") for run in case.runs)
            if runs != case.runs:
                project = project.with_variant(name, replace(case, runs=runs))
        return project


def _holds(project: Project, run: Run) -> bool:
    if not project.is_current(run):
        return True
    from railplanner.simulation import simulate

    try:
        return simulate(project, run.plan).figures == run.figures
    except InputError:
        return False


# By the version that each step starts from.
UPGRADES: dict[int, Upgrade] = {1: _CountDaysNotRun(), 2: _CheckRuns()}


class _Header(msgspec.Struct):
    format: str = ""
    version: int = 0
    saved_by: str = ""


_Whole = msgspec.defstruct(
    "project",
    [("variants", list[StoredVariant], []), ("record", StoredRecord | None, None)],
    bases=(rail_schema.Case,),
)


def load(path: str | PathLike[str]) -> Project:
    """Open the .rail file at `path`. Raises InputError if it is missing, damaged or too new."""
    return load_stamped(Path(path))[0]


def save(project: Project, path: str | PathLike[str]) -> None:
    """Save a .rail file at `path`. If that fails, InputError says why; the old file is whole."""
    save_stamped(project, Path(path))


def load_stamped(path: Path) -> tuple[Project, str]:
    data = read_bytes(path, MAX_BYTES)
    return decode(data, str(path)), stamp_of(data)


def save_stamped(project: Project, path: Path, expected: str | None = None) -> str:
    """Refuses to replace a file whose stamp is no longer `expected`. Returns the new stamp."""
    data = encode(project)
    if len(data) > MAX_BYTES:
        raise InputError(
            tr(
                "{file}: not saved, because it would pass the limit of {size} MB; delete some runs",
                code="too_large",
                file=path,
                size=MAX_BYTES // 2**20,
            )
        )
    decode(data, tr("{file}: not saved, because it would not open again", file=path))
    if expected is not None and holds_other_than(path, expected):
        raise ChangedOnDiskError(
            tr(
                "{file} was changed by someone else since it was opened",
                code="changed_on_disk",
                file=path,
            )
        )
    write_file(path, data)
    return stamp_of(data)


def encode(project: Project) -> bytes:
    # not translated
    header = {"format": FORMAT, "version": VERSION, "saved_by": f"RailPlanner {__version__}"}
    content = header | rail_schema.case_to_json(project)
    if project.variants:
        content["variants"] = list(map(variant_to_json, project.variants))
    if record := record_to_json(project):
        content["record"] = record
    return msgspec.json.format(msgspec.json.encode(content), indent=1)


def _project_in(content: Any) -> Project:
    stored: Any = msgspec.convert(content, _Whole)
    project = rail_schema.case_from_json(stored)
    project = with_record(project, stored.record) if stored.record else project
    return replace(project, variants=variants_from_json(stored.variants, project))


def decode(data: bytes, name: str) -> Project:
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        steps = [UPGRADES[version] for version in range(_version_of(data, name), VERSION)]
        content = msgspec.json.decode(data)
        for step in steps:
            content = step.reshape(content)
        for key in _Header.__struct_fields__:
            content.pop(key, None)
        project = _project_in(content)
    except InputError:
        raise
    except (msgspec.DecodeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(
            tr("{file}: the file is damaged: {fault}", code="damaged_file", file=name, fault=error)
        ) from None
    for variant, case in project.cases.items():
        if problems := list(check_settings(case)):
            place = (
                name if variant is None else tr("{file}, variant '{name}'", file=name, name=variant)
            )
            raise InputError(Problem(str(problem), place) for problem in problems)
    for step in steps:
        project = step.complete(project)
    return project


def _version_of(data: bytes, name: str) -> int:
    """Refuses a file that is in no version that can be read."""
    if not data:
        raise InputError(tr("{file}: the file is empty", code="empty_file", file=name))
    is_json = data.lstrip().startswith(b"{")
    header = msgspec.json.decode(data, type=_Header) if is_json else _Header()
    if header.format != FORMAT or header.version < 1:
        raise InputError(tr("{file}: is not a RailPlanner project", code="wrong_format", file=name))
    if header.version > VERSION:
        raise InputError(
            tr(
                "{file}: was saved by {program} in format version {version}; RailPlanner {release} "
                "reads up to version {known}. Install the newer version to open it.",
                code="newer_version",
                file=name,
                program=header.saved_by[:60] or "RailPlanner",
                version=str(header.version),
                release=__version__,
                known=VERSION,
            )
        )
    return header.version
