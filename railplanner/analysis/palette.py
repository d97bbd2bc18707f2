"""The colours of levels and plans. They stay apart under the common kinds of colour blindness."""

from railplanner.model import Project
from railplanner.model.rows import heavy_levels

# From the Okabe-Ito and Tol palettes; the heaviest levels get the strongest colours.
_LIGHT_LEVELS = ("#9AA5B1", "#56B4E9", "#7A6A53", "#999933", "#88CCEE", "#DDCC77")
_HEAVY_LEVELS = ("#009E73", "#E69F00", "#B5367F", "#D55E00", "#6F5BD0", "#882255")

PLAN = "#1F78C8"
BASELINE = "#8A949E"
ALERT = "#D55E00"
WAITING = "#C62828"
TOTAL = "#009E73"
FREE_BAY = "#00A651"
STAND_IN = "#1F78C8"
SERIES = (PLAN, "#E69F00", "#009E73", "#CC79A7", ALERT, "#56B4E9", "#999933")


def heavy_names(project: Project) -> set[str]:
    return {
        levels[k].name for levels in project.levels_by_policy.values() for k in heavy_levels(levels)
    }


def level_colours(project: Project) -> list[str]:
    """A colour for each of the project's `level_names`."""
    heavy, used, colours = heavy_names(project), [0, 0], []
    for name in project.level_names:
        palette = _HEAVY_LEVELS if name in heavy else _LIGHT_LEVELS
        colours.append(palette[used[name in heavy] % len(palette)])
        used[name in heavy] += 1
    return colours


def heavy_colours(project: Project) -> dict[str, str]:
    heavy, colours = heavy_names(project), level_colours(project)
    return {n: colour for n, colour in zip(project.level_names, colours, strict=True) if n in heavy}
