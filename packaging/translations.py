"""Brings the catalogues up to date with the source, and lists what is left to translate. With a
language's code as its argument, it begins a new one.

Run it with the project's Python.
"""

import hashlib
import io
import re
import sys
from collections.abc import Iterator
from contextlib import redirect_stderr
from functools import cache
from pathlib import Path

from babel.messages import Catalog, Message, extract, pofile

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "resources" / "translations"
KEYWORDS = {"tr": None, "trn": (1, 2), "trc": ((1, "c"), 2), "Plural": (1, 2)}
_MARKS = re.compile(r"\{[^}]*\}|</?\w+>|--[a-z][a-z-]+")  # places, markup and flags
_SHORTCUT = re.compile(r"&\w")


@cache
def messages() -> Catalog:
    found = Catalog()
    with redirect_stderr(io.StringIO()):  # it remarks on f-strings that only fill a place
        for name, _, text, _, context in extract.extract_from_dir(
            ROOT / "railplanner", keywords=KEYWORDS
        ):
            found.add(text, locations=[(Path(name).as_posix(), 0)], context=context)
    return found


def read(path: Path) -> Catalog:
    return pofile.read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)


def _entries(catalogue: Catalog) -> dict[tuple[object, str | None], Message]:
    return {(each.id, each.context): each for each in catalogue if each.id}


def faults_in(catalogue: Catalog) -> Iterator[str]:
    wanted, given = _entries(messages()), _entries(catalogue)
    yield from (f"outdated: {key[0]!r}" for key in given if key not in wanted)
    for key in wanted:
        entry = given.get(key)
        if fault := "missing" if entry is None else _fault_of(entry, catalogue.num_plurals):
            yield f"{fault}: {key[0]!r}"


def _fault_of(entry: Message, plurals: int) -> str:
    english = [entry.id] if isinstance(entry.id, str) else list(entry.id)
    forms = [entry.string] if isinstance(entry.string, str) else list(entry.string or [""])
    if entry.fuzzy or not all(forms) or len(forms) != (plurals if entry.pluralizable else 1):
        return "missing"
    marks = [set(_MARKS.findall(text)) for text in english]
    # The form for one may spell its count out.
    allowed = [[*marks, marks[0] - {"{count}"}] if english[1:] else marks, *[marks[-1:]] * plurals]
    if any(set(_MARKS.findall(form)) not in own for form, own in zip(forms, allowed, strict=False)):
        return "other places"
    if any(len(_SHORTCUT.findall(form)) != len(_SHORTCUT.findall(english[0])) for form in forms):
        return "another number of & for a key"
    return "spaces at an end" if any(form != form.strip() for form in forms) else ""


def pages() -> Iterator[tuple[Path, Path]]:
    """Each translated page, after its original."""
    yield ROOT / "docs" / "guide.md", ROOT / "docs" / "guide.pl.md"
    for path in sorted(FOLDER.glob("*.po")):
        yield ROOT / "resources" / "help.md", FOLDER / f"help.{path.stem}.md"


def first_line_for(original: Path) -> str:
    checksum = hashlib.sha256(original.read_text("utf-8").encode()).hexdigest()[:12]
    return f"<!-- {original.name} {checksum} -->"


def outdated_pages() -> Iterator[str]:
    for original, own in pages():
        line = first_line_for(original)
        if not (own.is_file() and own.read_text("utf-8").startswith(line)):
            yield f"{own.name}: bring it in line with {original.name}, and begin it with {line}"


def update(path: Path) -> Catalog:
    """What the source no longer has is dropped."""
    old = read(path) if path.is_file() else Catalog(path.stem)
    known, new = _entries(old), Catalog(old.locale, fuzzy=False)
    for key, message in _entries(messages()).items():
        blank = ("",) * old.num_plurals if message.pluralizable else ""
        entry = known.get(key) or Message(message.id, blank)
        added = new.add(message.id, entry.string, message.locations, context=message.context)
        added.flags, added.user_comments = entry.flags & {"fuzzy"}, entry.user_comments
    headers = {
        "Project-Id-Version": "RailPlanner",
        "Language": str(old.locale),
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=utf-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": old.plural_forms,
    }
    new.mime_headers = list(headers.items())
    # Babel's own header has dates, and a translator who does not exist.
    lines = 'msgid ""', 'msgstr ""', *(f'"{name}: {text}\\n"' for name, text in headers.items())
    top = "\n".join([*filter(None, [old.header_comment if path.is_file() else ""]), *lines, "\n"])
    body = io.BytesIO()
    pofile.write_po(body, new, width=0, omit_header=True, include_lineno=False)
    path.write_bytes(top.encode() + body.getvalue().rstrip() + b"\n")
    return new


def main(*codes: str) -> None:
    for path in sorted({*FOLDER.glob("*.po"), *(FOLDER / f"{code}.po" for code in codes)}):
        for fault in faults_in(update(path)):
            print(f"{path.name}: {fault}")
    for fault in outdated_pages():
        print(fault)


if __name__ == "__main__":
    main(*sys.argv[1:])
