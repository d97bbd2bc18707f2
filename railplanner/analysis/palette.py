"""The colours of levels and plans. They stay apart under the common kinds of colour blindness."""

from itertools import cycle

from railplanner.model import Project
from railplanner.model.rows import heavy_levels
from railplanner.simulation.results.outcome import Span
from railplanner.text import tr

# From the Okabe-Ito and Tol palettes; the heaviest levels get the strongest colours.
_LIGHT_LEVELS = ("#9AA5B1", "#56B4E9", "#7A6A53", "#999933", "#88CCEE", "#DDCC77")
_HEAVY_LEVELS = ("#009E73", "#E69F00", "#B5367F", "#D55E00", "#6F5BD0", "#882255")
PAYMENTS = ("#1F4E8C", "#F0E442", "#F4B6C2", "#332288", "#44AA99", "#661100")  # beside the levels

PLAN = "#1F78C8"
BASELINE = "#8A949E"
ALERT = "#D55E00"
WAITING = "#C62828"
TOTAL = "#009E73"
TURNAROUND = "#7FA6C9"
FREE_BAY = "#00A651"
SERIES = (PLAN, "#E69F00", "#009E73", "#CC79A7", ALERT, "#56B4E9", "#999933")
# What a timeline shows beside the visits, with its colour and its name.
SPANS = {Span.WAIT: (WAITING, tr("Waiting")), Span.STAND_IN: (PLAN, tr("Standing in"))}


def level_colours(project: Project) -> dict[str, str]:
    """In the order of the project's `level_names`."""
    heavy, light = heavy_colours(project), cycle(_LIGHT_LEVELS)
    return {name: heavy.get(name) or next(light) for name in project.level_names}


def heavy_colours(project: Project) -> dict[str, str]:
    """Of the levels that are heavy in any policy."""
    heavy = {own[k].name for own in project.levels_by_policy.values() for k in heavy_levels(own)}
    return dict(zip((name for name in project.level_names if name in heavy), cycle(_HEAVY_LEVELS)))
