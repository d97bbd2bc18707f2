"""Where the icons, fonts and examples that come with the package lie."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource(*parts: str) -> Path:
    # A wheel or a bundle holds them inside the package; a checkout holds them beside it.
    inside = _PACKAGE / "resources"
    return (inside if inside.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)
