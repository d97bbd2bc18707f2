"""The names that runs get by themselves. They are saved, and scripts pass them, so they are the
same in every language. A planner reads their titles."""

import re

from railplanner.text import trc

# not translated
BY_HAND, KEPT, REST, CONTINUED = (
    "edited by hand",
    "agreed plan, kept",
    "rest of the old plan",
    ", continued",
)

_TITLES = {  # not translated
    BY_HAND: trc("a run", "Edited by hand"),
    KEPT: trc("a run", "Agreed plan, kept"),
    REST: trc("a run", "Rest of the old plan"),
    "total": trc("a run", "Lowest total cost"),
    "cost": trc("a run", "Least maintenance"),
    "availability": trc("a run", "Highest availability"),
    "availability trade-off": trc("a run", "Cost against availability"),
    "reassignments trade-off": trc("a run", "Cost against changes"),
    " slots": trc("a run", "jobs kept"),
    " robust": trc("a run", "for a bad year"),
    " revision": trc("a run", "revised"),
    CONTINUED: trc("a run", "continued"),
}
_NAME = re.compile(
    rf"(?:({BY_HAND}|{KEPT}|{REST}|(?:availability|reassignments) trade-off)"
    r"|(auto|gardx|ga|sa|pso|bh|fa) (total|cost|availability))"
    rf"( slots)?( robust)?( revision)?((?: \d+)*)({CONTINUED})?((?: \d+)*)"
)


class RunName(str):
    """In a table's cell: the window shows its title."""


def title_of(name: str) -> str:
    """A name that a user gave stays as it is."""
    if not (found := _NAME.fullmatch(name)):
        return name
    whole, solver, objective, *kinds, number, continued, later = found.groups()
    title = ", ".join(_TITLES[part] for part in (whole or objective, *kinds) if part) + number
    title += f", {_TITLES[continued]}{later}" if continued else ""
    return f"{solver.upper()}: {title}" if solver not in (None, "auto") else title
