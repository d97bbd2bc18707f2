"""The report's fonts. A letter that they lack is taken from a font of the system."""

import os
import re
import struct
import sys
import unicodedata
from functools import cache
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from railplanner.paths import resource

# The standard PDF fonts have no Polish or Czech letters.
FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
for _name in (FONT, BOLD):
    pdfmetrics.registerFont(TTFont(_name, str(resource("fonts", f"{_name}.ttf"))))

_MOST_TRIED = 60


def _folders() -> list[Path]:
    if sys.platform == "win32":
        # not translated
        own = Path(os.environ.get("LOCALAPPDATA", ""), "Microsoft", "Windows", "Fonts")
        # not translated
        return [Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts"), own]
    if sys.platform == "darwin":
        return [
            Path("/System/Library/Fonts"),
            Path("/Library/Fonts"),
            Path.home() / "Library/Fonts",
        ]
    own = [Path.home() / ".local/share/fonts", Path.home() / ".fonts"]
    return [Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), *own]


@cache
def system_fonts() -> list[Path]:
    """The largest first, since those have the most letters; but bold and italic ones last."""
    found = (file for folder in _folders() for file in folder.rglob("*.[tT][tT][fcFC]"))
    files = sorted(filter(Path.is_file, found), key=lambda file: -file.stat().st_size)
    return sorted(files, key=lambda file: bool(re.search("bold|italic", file.name.lower())))


@cache
def _letters_in(file: Path) -> frozenset[int]:
    try:
        return frozenset(TTFont(str(file), str(file)).face.charToGlyph)
    except (TTFError, OSError, struct.error, KeyError, IndexError, ValueError):
        return frozenset()  # one that ReportLab cannot embed, or may not


@cache
def _registered(file: Path) -> str:
    # not translated
    name = f"System{len(pdfmetrics.getRegisteredFontNames())}"
    pdfmetrics.registerFont(TTFont(name, str(file)))
    return name


@cache
def font_for(letter: str) -> str | None:
    """None if no font has it."""
    is_unseen = unicodedata.category(letter)[0] in "CZ"
    if is_unseen or ord(letter) in pdfmetrics.getFont(FONT).face.charToGlyph:
        return FONT
    script = unicodedata.name(letter, "?").split()[0].lower()
    named = [file for file in system_fonts() if script in file.name.lower()]
    tried = dict.fromkeys([*named, *system_fonts()[:_MOST_TRIED]])
    return next((_registered(file) for file in tried if ord(letter) in _letters_in(file)), None)


def runs(text: str) -> list[tuple[str, str]]:
    """The text in pieces, each with its font."""
    if text.isascii():
        return [(FONT, text)]
    return [(font, "".join(piece)) for font, piece in groupby(text, lambda c: font_for(c) or FONT)]


def needs_other_fonts(text: str) -> bool:
    return any(font != FONT for font, _ in runs(text))


def width_of(text: str, size: float, font: str = FONT) -> float:
    pieces = ((font if own == FONT else own, piece) for own, piece in runs(text))
    return float(sum(pdfmetrics.stringWidth(piece, own, size) for own, piece in pieces))


def missing_letters(text: str) -> list[str]:
    return [letter for letter in dict.fromkeys(text) if font_for(letter) is None]
