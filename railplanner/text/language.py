"""The language of this process. It is settled by the first word that is translated, so that a
module's constants can be translated as it is imported."""

import io
import logging
import os
from functools import cache
from pathlib import Path

from babel import Locale
from babel.messages import Catalog, pofile

from railplanner.paths import resource

VARIABLE = "RAILPLANNER_LANGUAGE"  # a language's code, or a translator's own .po file
ENGLISH = "en"


@cache
def catalogue() -> Catalog:
    """English has an empty one, and so has a language whose own cannot be read."""
    name = os.environ.get(VARIABLE) or ENGLISH
    path = Path(name) if name.endswith(".po") else resource("translations", f"{name}.po")
    try:
        if name != ENGLISH:
            return pofile.read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)
    except (OSError, ValueError, pofile.PoFileError) as error:
        logging.getLogger(__name__).warning(
            "%s is %r, so English is used: %s", VARIABLE, name, error
        )
    return Catalog(ENGLISH)


def language() -> Locale:
    return catalogue().locale or Locale(ENGLISH)
