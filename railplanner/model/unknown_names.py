"""What is said of a name that the project does not know."""

from railplanner.text import tr


def unknown_name(kind: str, name: str) -> str:
    places = {"name": name, "code": "unknown_name"}
    return {
        "policy": tr("there is no policy named '{name}'", **places),
        "level": tr("there is no level named '{name}'", **places),
        "type": tr("there is no type named '{name}'", **places),
        "vehicle": tr("there is no vehicle named '{name}'", **places),
        "job": tr("there is no job named '{name}'", **places),
        "workshop": tr("there is no workshop named '{name}'", **places),
    }[kind]


def unknown_level(vehicle: str, level: str) -> str:
    return tr(
        "{vehicle}'s policy has no level '{level}'",
        code="unknown_level",
        vehicle=vehicle,
        level=level,
    )
