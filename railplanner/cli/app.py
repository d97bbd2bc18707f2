"""The commands, and what they all do with bad input."""

import io
import sys
from typing import Annotated

import typer

from railplanner import __version__
from railplanner.cli import analyse, bench, forecast, plans, projects, variants
from railplanner.cli.console import tell_skipped
from railplanner.files.tables.options import TableError
from railplanner.model import InputError

BAD_INPUT = 2

app = typer.Typer(
    help="Plan which locomotive runs which job. Without a command, or with only a FLEET.rail, "
    "this opens the window.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"RailPlanner {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


for _command in (
    projects.new,
    forecast.forecast,
    plans.simulate,
    plans.solve,
    projects.export,
    projects.template,
    variants.variant,
    variants.compare,
    variants.sweep,
    analyse.sensitivity,
    analyse.tradeoffs,
    analyse.replan,
    analyse.report,
    bench.bench,
):
    app.command()(_command)


def run_command(words: list[str]) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows console may have no letter for a name, which must not end the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(words, prog_name="railplanner")
    except InputError as error:
        tell_skipped(error.skipped if isinstance(error, TableError) else ())
        for problem in error.problems:
            print(f"error: {problem}", file=sys.stderr)
        sys.exit(BAD_INPUT)
