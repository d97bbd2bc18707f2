"""Pinning and freeing cells of a plan."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from railplanner.model.dates import Month
from railplanner.model.project import Project
from railplanner.model.rows import Pin


def with_pins(
    project: Project, cells: Mapping[tuple[str, Month], str | None], pinned: bool
) -> Project:
    """Pin each vehicle and month of `cells` to its job, or free it. Other months stay."""
    ranges: dict[str, list[Pin]] = {}
    for (vehicle, month), job in sorted(cells.items()):
        own = ranges.setdefault(vehicle, [])
        if own and (own[-1].job, own[-1].last) == (job, month + -1):
            own[-1] = replace(own[-1], last=month)
        else:
            own.append(Pin(vehicle, job, month, month))
    kept: list[Pin] = []
    for pin in project.pins:
        parts = [pin]
        for cut in ranges.get(pin.vehicle, ()):
            parts = [rest for part in parts for rest in _outside(part, cut)]
        kept += parts
    added = [pin for own in ranges.values() for pin in own] if pinned else []
    return replace(project, pins=(*kept, *added))


def _outside(pin: Pin, cut: Pin) -> Iterator[Pin]:
    """What is left of a pin before and after the months of `cut`."""
    assert cut.first and cut.last
    before, after = cut.first + -1, cut.last + 1
    if pin.first is None or pin.first <= before:
        yield replace(pin, last=min(pin.last or before, before))
    if pin.last is None or pin.last >= after:
        yield replace(pin, first=max(pin.first or after, after))
