"""A variant is its differences from the main case, so it follows that case's edits and months."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from railplanner.model import labels
from railplanner.model.changes import (
    CellChanged,
    Change,
    RowAdded,
    RowRemoved,
    RowsReordered,
    SettingChanged,
    changes_between,
    settings_of,
)
from railplanner.model.columns import (
    BOOKINGS,
    BUDGETS,
    PINS,
    TABLES,
    TAKEN_BAYS,
    VEHICLES,
    Group,
    RowId,
    Table,
)
from railplanner.model.record import RECORD
from railplanner.model.results import Run
from railplanner.text import tr

if TYPE_CHECKING:
    from railplanner.model.project import Project

# The vehicles' columns that say how things stand, and so move on with the months.
_STATE = {"odometer", "hour_meter", "workshop_level", "back_on", "current_job"}
_STATE |= {"at_workshop", "away_since"}


@dataclass(frozen=True)
class Variant:
    """Other inputs under a name, with runs of their own. Its project has no variants.

    Once it is in a project it follows that main case, and keeps its own differences. If one of
    those no longer applies, `fault` says why.
    """

    name: str
    project: Project
    changes: tuple[Change, ...] = field(default=(), init=False, compare=False, repr=False)
    fault: str = field(default="", init=False, compare=False, repr=False)
    _main: tuple[Any, ...] = field(default=(), init=False, compare=False, repr=False)

    @staticmethod
    def of_changes(
        name: str, main: Project, changes: Sequence[Change], runs: tuple[Run, ...]
    ) -> Variant:
        faults: list[str] = []
        project = _applied(main, changes, runs, faults)
        return Variant(name, project)._tied(main, changes, faults[0] if faults else "")

    def following(self, main: Project) -> Variant:
        if not self._main:
            record = {name: getattr(main, name) for name in RECORD}
            own = replace(self.project, variants=(), before_closing=None, **record)
            return Variant(self.name, own)._tied(main, list(_own_changes(main, own)), "")
        if self._main == _followed(main):
            return self
        return Variant.of_changes(self.name, main, self.changes, self.project.runs)

    def alike(self, name: str, project: Project) -> Variant:
        """With the same differences, under another name or with other runs."""
        made = Variant(name, project)
        vars(made).update(changes=self.changes, fault=self.fault, _main=self._main)
        return made

    def _tied(self, main: Project, changes: Sequence[Change], fault: str) -> Variant:
        vars(self).update(changes=tuple(changes), fault=fault, _main=_followed(main))
        return self


def _followed(main: Project) -> tuple[Any, ...]:
    return tuple(getattr(main, name) for name in (*settings_of(main), *TABLES, *RECORD))


def _own_changes(main: Project, variant: Project) -> Iterator[Change]:
    """Who holds a job changes with the months, so giving up one that goes is no change of its
    own. A half-done variant that still names what it has removed is left as it is."""
    changes = changes_between(main, variant)
    has_removals = any(isinstance(change, RowRemoved) for change in changes)
    if not has_removals or _without_orphans(main, variant) != variant:
        yield from changes
        return
    gone = set(main.job_names) - set(variant.job_names)
    for change in changes:
        match change:
            case RowRemoved():
                yield replace(change, with_uses=True)
            case CellChanged(table=VEHICLES.name, after=None) if (
                change.column.refers_to == "job" and change.before in gone
            ):
                pass
            case _:
                yield change


def _applied(
    main: Project, changes: Sequence[Change], runs: tuple[Run, ...], faults: list[str]
) -> Project:
    cells: dict[str, Any] = {"runs": runs, "variants": (), "before_closing": None}
    for change in changes:
        if isinstance(change, SettingChanged):
            if change.name == "start" and main.start not in (change.before, change.after):
                faults.append(tr("it has a start of its own, and the main case's has moved"))
            else:
                cells[change.name] = change.after
    for name, table in TABLES.items():
        if own := [change for change in changes if change.table == name]:
            cells[name] = _rows_after(table, getattr(main, name), own, faults)
    project = replace(main, **cells)
    is_removal = any(isinstance(change, RowRemoved) and change.with_uses for change in changes)
    return _without_orphans(main, project) if is_removal else project


def _rows_after(
    table: Table, given: Sequence[Any], changes: list[Change], faults: list[str]
) -> tuple[Any, ...]:
    rows = table.identified(given)
    for change in changes:
        if isinstance(change, RowsReordered):
            rows = {row: rows[row] for row in change.rows if row in rows} | rows
        elif isinstance(change, RowRemoved | CellChanged) and change.row not in rows:
            # A row of these tables ends by itself, and then there is nothing left to remove.
            if isinstance(change, CellChanged) or table not in (
                PINS,
                BOOKINGS,
                BUDGETS,
                TAKEN_BAYS,
            ):
                faults.append(
                    tr("the main case no longer has {row}", row=_named(table, change.row))
                )
        elif isinstance(change, RowRemoved):
            del rows[change.row]
        elif isinstance(change, CellChanged):
            if _has_moved_on(table, change, rows[change.row]):
                places = {
                    "column": labels.title(change.column, table.name),
                    "row": _named(table, change.row),
                }
                faults.append(tr("it sets {column} of {row}, which has moved on since", **places))
            else:
                rows[change.row] = change.column.set(rows[change.row], change.after)
    added = [change for change in changes if isinstance(change, RowAdded)]
    return _with_added(table, list(rows.values()), added, faults)


def _has_moved_on(table: Table, change: CellChanged, row: Any) -> bool:
    column = change.column
    is_state = column.level or column.name in _STATE or column.group is Group.DISPATCH_STATE
    is_changed = column.get(row) not in (change.before, change.after)
    return table is VEHICLES and bool(is_state) and is_changed


def _with_added(
    table: Table, rows: list[Any], added: list[RowAdded], faults: list[str]
) -> tuple[Any, ...]:
    place, last = 0, None
    taken = table.identified(rows) if not table.tiebreak else {}
    for change in added:
        if change.row in taken:
            faults.append(tr("the main case now has {row} too", row=_named(table, change.row)))
            continue
        if change.follows != last:
            present = [None, *table.identified(rows)]
            place = present.index(change.follows) if change.follows in present else len(rows)
        rows.insert(place, change.content)
        place, last = place + 1, change.row
    return tuple(rows)


def _without_orphans(main: Project, project: Project) -> Project:
    """What refers to a vehicle or a job that the variant takes away goes with it."""
    vehicles = set(main.vehicle_names) - set(project.vehicle_names)
    jobs = set(main.job_names) - set(project.job_names)

    def released(vehicle: Any) -> Any:
        held = [name for name in ("current_job", "stands_in") if getattr(vehicle, name) in jobs]
        return replace(vehicle, **dict.fromkeys(held)) if held else vehicle

    return replace(
        project,
        vehicles=tuple(map(released, project.vehicles)),
        pins=tuple(p for p in project.pins if p.vehicle not in vehicles and p.job not in jobs),
        bookings=tuple(b for b in project.bookings if b.vehicle not in vehicles),
    )


def _named(table: Table, row: RowId) -> str:
    name = " ".join(str(cell) for cell in row.cells if cell)
    return tr("'{name}' in {table}", name=name, table=labels.TABLE_NAMES[table.name])
