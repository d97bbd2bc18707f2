"""All that a user reads is marked for translation, in whole sentences. This reads the source, so
it reaches the messages that no test brings about."""

import ast
import re

import pytest

from tests.text.sources import (
    FILES,
    MARKERS,
    forms_of,
    marked_calls,
    marker_of,
    places_in,
    source_of,
    tree_of,
)

EXEMPT = "# not translated"  # on a statement's first line, or on the line above it
_WORDS = re.compile(r"(^|[\s(&-])[A-Za-z]{2,}[,:;.]? [&A-Za-z\0]|\0[,:;.]? [A-Za-z]{2,}(\b|$)")
_LABEL = re.compile(r"&?[A-Z][a-z&]{2,}(-[a-z]+)?[.:…?]?")
_FOR_PROGRAMMERS = {"compile", "fullmatch", "match", "search", "sub", "split", "findall", "info"}
_FOR_PROGRAMMERS |= {"warning", "error", "exception", "TypeVar", "cast", "inherits"}


def _is_for_programmers(node):
    if isinstance(node, ast.Call):
        return getattr(node.func, "attr", getattr(node.func, "id", "")) in _FOR_PROGRAMMERS
    if isinstance(node, ast.Assign):
        return getattr(node.targets[0], "id", "") == "__all__"
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_docstring or isinstance(node, ast.Assert)


def _is_exempt(node, lines):
    if not isinstance(node, ast.stmt):
        return False
    own, above = lines[node.lineno - 1], lines[max(node.lineno - 2, 0)]
    return EXEMPT in own or above.strip().startswith(EXEMPT)


def unmarked(node, lines):
    """The strings below a node that read like words for a user."""
    if _is_for_programmers(node) or _is_exempt(node, lines):
        return
    text, children = None, list(ast.iter_child_nodes(node))
    if marker_of(node):
        children = [*node.args[MARKERS[marker_of(node)] :], *node.keywords]
    elif isinstance(node, ast.JoinedStr):
        text = "".join(part.value if isinstance(part, ast.Constant) else "\0" for part in children)
        children = [part for part in children if not isinstance(part, ast.Constant)]
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        text = node.value
    if text and text != "RailPlanner" and (_WORDS.search(text) or _LABEL.fullmatch(text)):
        yield f"line {node.lineno}: {text.replace(chr(0), '{}')[:70]}"
    annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in children:
        if not (child in annotations and isinstance(child, ast.Constant)):
            yield from unmarked(child, lines)


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ('label("Optimise")', 1),
        ('fail(f"{name} is overdue")', 1),
        ('text = f"{count} days"', 1),
        ('menu("Open &recent"), label("Stand-ins from")', 2),
        ('def f(a: Annotated[int, Option(help="How many.")]) -> "Plan": ...', 1),
        ('tr("{name} is {state}", name=name, state="not there")', 1),
        ('tr("{name} is overdue", name=name)', 0),
        ('row["km_limit"], f"{level}_date"', 0),
        ('STYLE = "font: bold 12px"  # not translated', 0),
    ],
)
def test_words_are_told_from_keys(code, count):
    assert len(list(unmarked(ast.parse(code), [code]))) == count


def test_all_words_for_a_user_are_marked():
    found = {name: list(unmarked(tree_of(name), source_of(name).split("\n"))) for name in FILES}
    assert not [f"{name}, {each}" for name in FILES for each in found[name]]


def faults_of(call):
    texts = call.args[: MARKERS[marker_of(call)]]
    if not all(isinstance(text, ast.Constant) for text in texts):
        yield "its text is put together, so no catalogue can hold it"
        return
    forms = forms_of(call)
    places = [place for form in forms for place in places_in(form)]
    names, given = {name for name, _, _ in places}, {keyword.arg for keyword in call.keywords}
    own = {"count"} if forms[1:] else set()
    if any(spec or conversion or not name.isidentifier() for name, spec, conversion in places):
        yield "a place must be a bare name"
    elif names - own - given and None not in given:
        yield f"nothing fills {sorted(names - own - given)}"
    if unused := given - names - {"code", None}:
        yield f"it has no place for {sorted(unused)}"
    if any(form != form.strip() for form in forms):
        yield "it begins or ends with a space, as a piece of a sentence would"


def test_each_message_is_whole_and_has_its_places_filled():
    calls = [(name, call) for name in FILES for call in marked_calls(name)]
    assert not [f"{name}, line {c.lineno}: {fault}" for name, c in calls for fault in faults_of(c)]
