import inspect
import json
import re
from pathlib import Path

import pytest
import typer

import railplanner
from railplanner import api
from railplanner.cli.app import app

MANUAL = Path(__file__).parent.parent / "docs" / "python.md"
RELEASED = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))
FUNCTIONS = [each for each in map(vars(api).get, api.__all__) if inspect.isfunction(each)]


def test_the_manual_lists_exactly_the_public_names():
    listed = re.search(r"## The public names\n(.*?)\n## ", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    rows = [line.split("|")[1] for line in listed.splitlines() if line.startswith("| `")]
    assert {name for row in rows for name in re.findall(r"`(\w+)", row)} == set(railplanner.__all__)
    assert set(railplanner.__all__) <= set(dir(railplanner))


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_functions_docstring_gives_each_argument_but_the_project(function):
    arguments = inspect.signature(function).parameters
    assert {each for each in arguments if f"`{each}`" not in function.__doc__} <= {"project"}


def arguments_of(function):
    """Names and defaults, with * before those that only a keyword can give."""
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + f"={p.default!r}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
    ]


@pytest.mark.parametrize("name", RELEASED["python"])
def test_a_released_function_or_class_takes_the_arguments_that_it_took(name):
    old, new = RELEASED["python"][name], arguments_of(getattr(railplanner, name))
    positional = [argument for argument in old if not argument.startswith("*")]
    assert new[: len(positional)] == positional
    assert set(old) <= set(new)
    assert all("=" in argument for argument in set(new) - set(old))


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_a_released_command_takes_the_flags_that_it_took(name):
    command = typer.main.get_command(app).commands[name]
    flags = {flag for parameter in command.params for flag in parameter.opts}
    assert set(RELEASED["commands"][name]) <= flags
