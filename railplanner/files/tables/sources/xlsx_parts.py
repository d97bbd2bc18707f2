"""The parts of an xlsx file, and what its sheets share: styles and strings."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from railplanner.files.tables.sources.number_formats import NumberFormat, format_of
from railplanner.files.tables.sources.rich_text import Look

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_HAS_A_LOOK = re.compile(rb"[<:]strike\b|superscript")
_CHUNK = 2**20

# A run without a look of its own has the cell's.
Runs = list[tuple[str, Look | None]]


class Style(NamedTuple):
    shown_as: NumberFormat | None = None
    look: Look = Look.PLAIN


class Parts:
    """Some programs write their names with backslashes, or in another case."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._members

    def tree(self, name: str) -> Element:
        return ElementTree.fromstring(b"".join(self.chunks(name)) or "<none/>")

    def chunks(self, name: str) -> Iterator[bytes]:
        """Its XML, cut between tags."""
        if name not in self:
            return
        rest = b""
        with self._archive.open(self._members[_key(name)]) as file:
            while chunk := file.read(_CHUNK):
                whole, end, rest = (rest + chunk).rpartition(b">")
                yield whole + end
        yield rest

    def styles(self) -> dict[str, Style]:
        """Those that matter, by their number."""
        tree, found = self.tree("xl/styles.xml"), {}
        codes = _BUILT_IN | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in tree.iterfind("{*}numFmts/{*}numFmt")
        }
        looks = {str(n): _look(font) for n, font in enumerate(tree.iterfind("{*}fonts/{*}font"))}
        for number, each in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
            shown_as = format_of(codes.get(each.get("numFmtId", ""), ""))
            look = looks.get(each.get("fontId", ""), Look.PLAIN) & Look.STRUCK
            if shown_as.has_unit or look:
                found[str(number)] = Style(shown_as if shown_as.has_unit else None, look)
        return found

    def rich_strings(self, any_runs: bool) -> dict[str, Runs]:
        """By their number: those with a part that is struck out or raised, or with `any_runs`."""
        name, found = "xl/sharedStrings.xml", {}
        if name in self and (any_runs or any(map(_HAS_A_LOOK.search, self.chunks(name)))):
            ended = ElementTree.iterparse(io.BytesIO(b"".join(self.chunks(name))))
            strings = (each for _, each in ended if each.tag.rpartition("}")[2] == "si")
            for number, string in enumerate(strings):
                if runs := runs_in(string):
                    found[str(number)] = runs
                string.clear()
        return found


def runs_in(string: Element) -> Runs:
    fonts = ((run, run.find("{*}rPr")) for run in string.iterfind("{*}r"))
    return [
        (run.findtext("{*}t", ""), None if font is None else _look(font)) for run, font in fonts
    ]


def _look(font: Element) -> Look:
    look, strike, height = Look.PLAIN, font.find("{*}strike"), font.find("{*}vertAlign")
    if strike is not None and strike.get("val") not in ("0", "false"):
        look |= Look.STRUCK
    if height is not None and height.get("val") == "superscript":
        look |= Look.RAISED
    return look


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
