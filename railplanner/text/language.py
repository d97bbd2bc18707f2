"""The language of this process. It is settled by the first word that is translated, so that a
module's constants can be translated as it is imported."""

import io
import logging
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs
from babel import Locale, UnknownLocaleError
from babel.messages import Catalog, pofile

from railplanner.paths import resource

VARIABLE = "RAILPLANNER_LANGUAGE"  # a language's code, or a translator's own .po file
ENGLISH = "en"

_chosen: str | None = None


def codes() -> list[str]:
    return [ENGLISH, *sorted(path.stem for path in resource("translations").glob("*.po"))]


def available() -> dict[str, str]:
    """Each code, with the language's own name for itself."""
    return {code: (Locale.parse(code).display_name or code).capitalize() for code in codes()}


def _shipped(name: str) -> str | None:
    """The code for a name such as pl, de-AT or pl_PL.UTF-8."""
    code = re.split(r"[-_.@]", name.strip().lower())[0]
    return code if code in codes() else None


def _setting_file() -> Path:
    """Not among Qt's settings, which the command line does not load."""
    return platformdirs.user_config_path("RailPlanner", False) / "language.txt"


def setting() -> str:
    """Empty if the user has chosen none."""
    with suppress(OSError, ValueError):
        return _shipped(_setting_file().read_text("utf-8-sig")) or ""
    return ""


def save_setting(code: str) -> None:
    """Raises OSError."""
    _setting_file().parent.mkdir(parents=True, exist_ok=True)
    _setting_file().write_text(code, "utf-8")


def wanted(systems: Iterable[str] = ()) -> str:
    """By the variable, else by the setting, else the first of the system's that there is."""
    own = os.environ.get(VARIABLE) or setting()
    return own or next(filter(None, map(_shipped, systems)), ENGLISH)


def choose(name: str) -> None:
    """Before any text. A program that only imports the package follows the variable alone."""
    global _chosen
    _chosen = name


@cache
def catalogue() -> Catalog:
    """English has an empty one, and so has a language whose own cannot be read."""
    name = _chosen or os.environ.get(VARIABLE) or ENGLISH
    if name.endswith(".po"):
        path = Path(name)
    else:
        path = resource("translations", f"{(name := _shipped(name) or name)}.po")
    try:
        if name != ENGLISH:
            return pofile.read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)
    except (OSError, ValueError, UnknownLocaleError, pofile.PoFileError) as error:
        logging.getLogger(__name__).warning(
            "%s is %r, so English is used: %s", VARIABLE, name, error
        )
    return Catalog(ENGLISH)


def language() -> Locale:
    return catalogue().locale or Locale(ENGLISH)


def in_the_language(name: str) -> Path:
    """A resource such as help.md, in its translation if there is one."""
    own = resource("translations", name.replace(".", f".{language().language}.", 1))
    return own if own.is_file() else resource(name)
