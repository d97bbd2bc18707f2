"""What would make the figures mislead in a project with an outside workshop or an exchange pool."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial

from railplanner.model.checks.notice import Notice
from railplanner.model.edits.workshops import proposed_after_days, with_after_days
from railplanner.model.project import Project
from railplanner.model.rows import TakenBay, included_in
from railplanner.model.standings import entries_of
from railplanner.model.workshops.sites import Site
from railplanner.text import tr, trn


def surcharge_at_once(project: Project) -> Notice | None:
    """A 0 in `after_days` says that it is meant so."""
    for site in project.sites if project.has_choice_of_workshops else ():
        name, rows = site.first_name, site.members[site.first_name]
        is_open = len(site.members) == 1 and all(row.after_days is None for row in rows)
        if is_open and (days := proposed_after_days(project, name)):
            text = trn(
                "The baseline pays {workshop}'s higher price to save even one day's wait, which "
                "flatters every plan. That price buys {count} day of hire.",
                "The baseline pays {workshop}'s higher price to save even one day's wait, which "
                "flatters every plan. That price buys {count} days of hire.",
                days,
                workshop=name,
            )
            return Notice(
                text,
                trn("Wait {count} day first", "Wait {count} days first", days),
                tr("Set its after_days to {days}, or to 0 if that is meant.", days=days),
                partial(with_after_days, name=name, days=days),
            )
    return None


def units_in_overhaul(project: Project) -> Notice | None:
    """Closing a month lists them by itself."""
    listed = {row.workshop for row in project.taken_bays}
    sites = [s for s in project.sites if s.terms.turnaround_days and not listed & set(s.members)]
    rows = [] if project.closed_months else [r for s in sites for r in _recent(project, s)]
    if not rows:
        return None
    return Notice(
        trn(
            "{count} visit ended so lately that its turnaround is not over, but its bay or unit "
            "counts as free.",
            "{count} visits ended so lately that their turnaround is not over, but their bays or "
            "units count as free.",
            len(rows),
        ),
        tr("List them as taken"),
        tr("List them in the table taken_bays."),
        lambda own: replace(own, taken_bays=(*own.taken_bays, *rows)),
    )


def _recent(project: Project, site: Site) -> Iterator[TakenBay]:
    days = timedelta(site.terms.turnaround_days - site.terms.transfer_days - 1)
    for vehicle in project.vehicles:
        levels = project.levels_of(vehicle)
        backs = {name: entry.back for name, entry in entries_of(vehicle).items()}
        for k, level in enumerate(levels):
            if project.modes_of(level)[0].site is not site or not (back := backs.get(level.name)):
                continue
            heavier = (o for j, o in enumerate(levels) if j != k and k in included_in(j, levels))
            is_its_own = all(backs.get(other.name) != back for other in heavier)
            if is_its_own and back + days >= project.start.first_day:
                yield TakenBay(site.first_name, back + days)
