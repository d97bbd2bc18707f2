"""Taking the last closing back."""

from dataclasses import replace
from typing import Any

from railplanner.model import InputError, Project
from railplanner.model.logs import merged
from railplanner.model.record import BeforeClosing
from railplanner.text import tr, trn


def _only_in(rows: tuple[Any, ...], others: tuple[Any, ...]) -> tuple[Any, ...]:
    known = set(others)
    return tuple(row for row in rows if row not in known)


def before_closing(before: Project, after: Project) -> BeforeClosing:
    months = zip(before.closed_months, after.closed_months, strict=False)
    project = replace(
        before,
        variants=(),
        readings=_only_in(before.readings, after.readings),
        services=_only_in(before.services, after.services),
        agreed_plans=(),
        closed_months=tuple(old for old, new in months if old is not new),
        before_closing=None,
    )
    added = _only_in(after.readings, before.readings), _only_in(after.services, before.services)
    return BeforeClosing(project, *added, len(before.agreed_plans), after.fingerprint)


def _last_closing(project: Project) -> BeforeClosing:
    if project.before_closing and project.closed_months:
        return project.before_closing
    if project.closed_months:
        raise InputError(
            tr("only the last closing can be taken back, and it has been", code="not_closed")
        )
    raise InputError(tr("no month has been closed", code="not_closed"))


def lost_by_reopening(project: Project) -> list[str]:
    """In words, what was done since the last closing. Runs can be made again, and do not count."""
    before, lost = _last_closing(project), []
    if count := len(project.agreed_plans) - before.agreed_plans:
        lost.append(trn("{count} plan agreed since", "{count} plans agreed since", count))
    if project.fingerprint != before.inputs:
        lost.append(tr("the edits made to the tables since"))
    return lost


def reopen_month(project: Project) -> Project:
    """The project as it was before its last closing. The rows that came with the closing leave the
    logs, and the plans and edits made since are gone. Raises InputError if there is none."""
    before = _last_closing(project)
    old, earlier = before.project, {each.month: each for each in before.project.closed_months}
    return replace(
        old,
        name=project.name,
        notes=project.notes,
        variants=project.variants,
        readings=_only_in(merged(project.readings, old.readings), before.readings),
        services=_only_in(merged(project.services, old.services), before.services),
        agreed_plans=project.agreed_plans[: before.agreed_plans],
        closed_months=tuple(earlier.get(each.month, each) for each in project.closed_months[:-1]),
    )
