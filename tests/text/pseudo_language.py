"""A language that is English in Cyrillic letters, so that any Latin word has escaped translation.

To see it: python -m tests.text.pseudo_language pseudo.po, and name that file in
RAILPLANNER_LANGUAGE.
"""

import re
import sys
from pathlib import Path
from string import ascii_letters

from babel.messages import Catalog, pofile

from tests.text.sources import translations

_CYRILLIC = "абцдефгхийклмнопярстувшжыз"
_LETTERS = str.maketrans(ascii_letters, _CYRILLIC + _CYRILLIC.upper())
_KEPT = re.compile(r"(\{\w+\}|</?\w+>|%\w)")  # places, markup and Qt's own places


def messages():
    """Each with its context, as a translator's tools find them."""
    return {(each.id, each.context) for each in translations.messages() if each.id}


def disguised(message):
    parts = _KEPT.split(message)
    parts[::2] = [part.translate(_LETTERS) for part in parts[::2]]
    return "".join(parts)


def write_catalogue(path):
    catalogue = Catalog("bg")  # two plural forms, and months in the same letters
    for message, context in messages():
        is_plural = isinstance(message, tuple)
        text = tuple(map(disguised, message)) if is_plural else disguised(message)
        catalogue.add(message, text, context=context)
    with Path(path).open("wb") as file:
        pofile.write_po(file, catalogue)


if __name__ == "__main__":
    write_catalogue(sys.argv[1])
