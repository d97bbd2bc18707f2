"""Mistakes in a command's words. Typer tells of them only in English."""

from typing import Any

import typer

from railplanner.text import sentences, tr

# Typer does not export it, and takes it from Click or from a copy of its own.
UsageError: Any = typer.BadParameter.__base__


def _name_of(parameter: Any) -> str:
    flag = parameter.opts[0]
    return str(flag if flag.startswith("-") else parameter.metavar or flag.upper())


def in_words(error: Any) -> str:
    kind, parameter = type(error).__name__, getattr(error, "param", None)
    name = _name_of(parameter) if parameter else getattr(error, "option_name", "")
    if kind == "MissingParameter":  # not translated
        return tr("{name} is missing", name=name)
    if kind == "NoSuchOption":  # not translated
        return tr("there is no option {name}", name=name)
    if name:
        return sentences(tr("the value of {name} cannot be used", name=name), f"({error.message})")
    return sentences(tr("the command is not understood"), f"({error.message})")


def advice(error: Any) -> str:
    command = error.ctx.command_path if error.ctx else "railplanner"
    return tr("To see how it is used: {command}", command=f"{command} --help")  # not translated
