"""The agreed plans, and what changed between any two of them."""

from railplanner.analysis.listing import Column, Estimate, Listing
from railplanner.analysis.revision.change_list import Changes, VisitChange, in_order, job_changes
from railplanner.analysis.wording import Wording, with_unit
from railplanner.history.agreement import is_near
from railplanner.model import Project
from railplanner.model.record import AgreedPlan
from railplanner.text import tr, trc


def agreed_listing(project: Project) -> Listing:
    plans, words = project.agreed_plans, Wording.of(project)
    listing = Listing(
        Column("number", trc("number", "No."), range(1, len(plans) + 1)),
        Column("day", tr("Agreed on"), [each.day for each in plans]),
        Column("start", trc("start of a period", "From"), [str(each.plan.start) for each in plans]),
        Column("heavy_visits", tr("Heavy visits"), [len(each.visits) for each in plans]),
        Column(
            "total_cost",
            with_unit(tr("Total cost"), words.currency),
            [each.figures.total_cost for each in plans],
            Estimate,
        ),
        Column("note", tr("Note"), [each.note for each in plans]),
    )
    return listing if words.has_prices else listing.without("total_cost")


def compare_agreed(earlier: AgreedPlan, later: AgreedPlan) -> Changes:
    """What the `later` plan changed in the `earlier`, over the months that both cover."""
    first, end = later.plan.start.first_day, (earlier.plan.start + earlier.plan.months).first_day
    old, new = ({visit.slot: visit for visit in each.visits} for each in (earlier, later))
    visits = []
    for slot, visit in (old | new).items():
        was, now = (own[slot].start if slot in own else None for own in (old, new))
        is_outside = (not now and visit.start < first) or (not was and visit.start >= end)
        if not (is_outside or is_near(was, now)):
            visits.append(VisitChange(visit.vehicle, visit.level, was, now, slot=slot))
    return Changes(in_order(visits), in_order(job_changes(earlier.plan, later.plan)))


def budgets_compared(plans: list[tuple[int, AgreedPlan]]) -> Listing:
    """Each year's cash, with a column for each plan under its number."""
    years = sorted({year for _, each in plans for year, _ in each.budget})
    return Listing(
        Column("year", tr("Year"), list(map(str, years))),
        *(
            Column(
                f"plan_{n}",
                tr("Plan {number}", number=n),
                list(map(dict(each.budget).get, years)),
                Estimate,
            )
            for n, each in plans
        ),
    )
