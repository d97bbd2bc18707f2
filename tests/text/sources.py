"""The product's source, as syntax trees, and the messages that are marked in it."""

import ast
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from string import Formatter

PACKAGE = Path(__file__).parent.parent.parent / "railplanner"
# Each marker, and how many of its first arguments are text for the catalogue.
MARKERS = {"tr": 1, "trc": 2, "trn": 2, "Plural": 2}
sys.path.append(str(PACKAGE.parent / "packaging"))
translations = import_module("translations")
FILES = sorted(
    path.relative_to(PACKAGE).as_posix()
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "text" / "translation.py"
)


@cache
def source_of(name):
    return (PACKAGE / name).read_text("utf-8")


@cache
def tree_of(name):
    return ast.parse(source_of(name))


def marker_of(node):
    name = isinstance(node, ast.Call) and getattr(node.func, "id", None)
    return name if name in MARKERS else None


def marked_calls(name):
    return [node for node in ast.walk(tree_of(name)) if marker_of(node)]


def forms_of(call):
    """A message's English text: one form, or a singular and a plural."""
    texts = [argument.value for argument in call.args[: MARKERS[marker_of(call)]]]
    return texts[1:] if marker_of(call) == "trc" else texts


def places_in(message):
    return [
        (name, spec, conversion)
        for _, name, spec, conversion in Formatter().parse(message)
        if name is not None
    ]
