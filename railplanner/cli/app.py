"""The commands, and what they all do with bad input."""

import sys
from collections.abc import Callable
from typing import Annotated

import typer

from railplanner import __version__
from railplanner.cli import (
    analyse,
    bays,
    bench,
    budget,
    handouts,
    months,
    plans,
    projects,
    usage_errors,
    variants,
)
from railplanner.cli.console import note, tell_skipped
from railplanner.cli.streams import prepare_streams
from railplanner.files.tables.options import TableError
from railplanner.model import InputError
from railplanner.text import tr
from railplanner.text.formats import region_of, use_region
from railplanner.text.language import ENGLISH, language

BAD_INPUT = 2

app = typer.Typer(
    help=tr(
        "Plan which locomotive runs which job. Without a command, or with only a FLEET.rail, "
        "this opens the window."
    ),
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print("RailPlanner", __version__)
        raise typer.Exit


_VERSION = typer.Option(
    "--version", callback=_show_version, is_eager=True, help=tr("Show the version.")
)


@app.callback()
def _options(version: Annotated[bool, _VERSION] = False) -> None:
    pass


_COMMANDS: dict[Callable[..., None], str] = {
    projects.new: tr("Make a project from tables, or from an example."),
    plans.forecast: tr(
        "Show the visits by vehicle and month, with counts by level. The project is not changed."
    ),
    plans.simulate: tr(
        "Show the figures of a plan, or of the baseline. The project is not changed."
    ),
    plans.solve: tr(
        "Search for a better plan (for 10 s unless told), and add it to the project as a run. Once "
        "a plan is agreed, this revises it."
    ),
    budget.budget: tr("Show each year's cash by part, against its cap and the baseline."),
    bays.bays: tr("Show who stands in which bay of each workshop, and who waits."),
    months.agree: tr("Make a run the plan that is in force."),
    months.close: tr("Close the first month with its readings, and move the start past it."),
    months.reopen: tr("Take the last closing back."),
    months.changes: tr("List what a run changes in the agreed plan, and why."),
    months.actuals: tr("Show the closed months' visits and money, as planned and as they were."),
    months.history: tr("List the agreed plans, or compare two."),
    months.backtest: tr("Forecast from the older logs alone, and compare with the newer."),
    projects.export: tr("Write a project's input tables as CSV files, or as one workbook."),
    projects.template: tr("Write empty tables to fill in."),
    variants.variant: tr(
        "Add a variant of the inputs to a project. The other commands take it with --variant."
    ),
    variants.compare: tr(
        "Show the main case and its variants side by side, each with its best run."
    ),
    variants.sweep: tr(
        "Optimise for each number of spares or bays, or for each cap, for 10 s unless told. "
        "Nothing is saved."
    ),
    analyse.sensitivity: tr(
        "Simulate a run and the baseline under the same random mileages, failures and overruns."
    ),
    analyse.tradeoffs: tr(
        "Add runs of which none is better in both ways. It takes 30 s unless told."
    ),
    analyse.replan: tr(
        "Move the start to a later month, in a new file. Then 'solve' goes on from the old plan."
    ),
    analyse.report: tr("Write a PDF report on a run."),
    handouts.handout: tr("Write one page of PDF for a workshop, the dispatcher or management."),
    bench.bench: tr(
        "Repeat the paper's experiment. Run it again with the same folder to go on after a stop."
    ),
}
for _command, _help in _COMMANDS.items():
    app.command(help=_help)(_command)


def run_command(words: list[str]) -> None:
    prepare_streams()
    is_english = language().language == ENGLISH
    if not is_english:
        use_region(region_of(language()))
    try:
        sys.exit(app(words, prog_name="railplanner", standalone_mode=is_english) or 0)
    except usage_errors.UsageError as error:
        note(tr("error: {problem}", problem=usage_errors.in_words(error)))
        note(usage_errors.advice(error))
        sys.exit(BAD_INPUT)
    except InputError as error:
        tell_skipped(error.skipped if isinstance(error, TableError) else ())
        for problem in error.problems:
            note(tr("error: {problem}", problem=problem))
        sys.exit(BAD_INPUT)
