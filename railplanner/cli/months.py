"""The commands of the planner's month: agreeing, closing, and looking at changes and the past."""

from dataclasses import asdict
from typing import Annotated, Literal

from typer import Option

from railplanner.analysis.past import actuals as past
from railplanner.analysis.past import backtest as tested
from railplanner.analysis.past.agreed_plans import agreed_listing, compare_agreed
from railplanner.analysis.revision.revision import Revision
from railplanner.analysis.risk.ranges import errors_in_words
from railplanner.analysis.wording import Wording
from railplanner.cli import console, options
from railplanner.cli.project_files import current_run, open_case, readings_in
from railplanner.files import rail
from railplanner.files.atomic import require_writable
from railplanner.files.tables.options import ReadOptions
from railplanner.history import agreement, reopening
from railplanner.history.closing import close_month
from railplanner.history.given_rows import require_next
from railplanner.history.paces import fleet_errors
from railplanner.history.proposals import proposals
from railplanner.history.questions import Doubt, UnsettledError
from railplanner.model import InputError, Plan, Problem, Project
from railplanner.model.dates import start_month
from railplanner.simulation.agreed import require_agreed
from railplanner.solvers.requests import require_within
from railplanner.text import all_of, sentences, tr, trn

_WAYS_OUT = {
    Doubt.UNCONFIRMED: tr(
        "add them to the log, or give --unconfirmed done if they took place, or --unconfirmed open "
        "if they are still due",
        code="unconfirmed",
    ),
    Doubt.REPEATED: tr(
        "give --repeated corrected if the new date replaces the old, or --repeated both",
        code="repeated_visit",
    ),
}


def _plan_of(project: Project, run: str | None) -> Plan | None:
    return current_run(project, run).plan if run is not None or project.runs else None


def agree(
    fleet: options.Fleet,
    run: options.RunName = None,
    note: Annotated[str, Option(metavar="TEXT", help=tr("Who agreed it, or why."))] = "",
) -> None:
    opened = open_case(fleet)
    project = agreement.agree(opened.project, _plan_of(opened.project, run), note)
    rail.save_stamped(project, fleet, opened.stamp)
    print(
        trn(
            "Plan {number} is agreed, from {month}, with {count} heavy visit.",
            "Plan {number} is agreed, from {month}, with {count} heavy visits.",
            len(require_agreed(project).visits),
            number=len(project.agreed_plans),
            month=project.start,
        )
    )


def close(
    fleet: options.Fleet,
    month: Annotated[str, Option(metavar="2027-01", help=tr("The project's first month."))],
    readings: options.Readings = None,
    unconfirmed: Annotated[
        Literal["done", "open"] | None,
        Option(help=tr("Planned visits that the log lacks were done, or are still due.")),
    ] = None,
    repeated: Annotated[
        Literal["corrected", "both"] | None,
        Option(help=tr("A second heavy visit within 30 days is a corrected date, or a visit.")),
    ] = None,
    decimal: options.Decimal = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    answer: options.Answers = None,
    mapping: options.Mapping = None,
    as_of: options.AsOf = None,
    as_json: options.Json = False,
) -> None:
    opened, closing = open_case(fleet), start_month(month)
    require_next(opened.project, closing)
    require_writable(fleet)
    how = ReadOptions(
        decimal, date_order, encoding, hidden=hidden, as_of=as_of, answers=options.answers(answer)
    )
    rows = readings_in(opened.project, readings, closing + 1, how, mapping)
    try:
        closed = close_month(
            opened.project, closing, rows, unconfirmed=unconfirmed, repeated=repeated
        )
    except UnsettledError as error:
        ways = dict.fromkeys(_WAYS_OUT[question.doubt] for question in error.questions)
        raise InputError([*error.problems, *map(Problem, ways)]) from None
    project, words = closed.project, Wording.of(closed.project)
    found, offered = past.actuals(project).of_month(closing), proposals(project)
    rail.save_stamped(project, fleet, opened.stamp)
    console.tell_skipped(closed.notes)
    if as_json:
        console.print_json(found.as_json() | {"proposals": list(map(asdict, offered))})
        return
    done = tr(
        "{month} is closed, and the plan now starts in {next}.", month=closing, next=project.start
    )
    print(sentences(done, found.in_words(words)))
    if offered:
        print("\n" + tr("The logs propose this. Nothing was changed:"))
        print(*(each.text for each in offered), sep="\n")


def reopen(
    fleet: options.Fleet,
    force: Annotated[
        bool, Option("--force", help=tr("Even if a plan was agreed, or a table edited, since."))
    ] = False,
) -> None:
    project, stamp = rail.load_stamped(fleet)
    if (lost := reopening.lost_by_reopening(project)) and not force:
        raise InputError(
            tr(
                "this would also take back {what}; give --force to do that",
                code="would_lose_work",
                what=all_of(lost),
            )
        )
    project = reopening.reopen_month(project)
    rail.save_stamped(project, fleet, stamp)
    print(tr("{month} is open again.", month=project.start))


def changes(
    fleet: options.Fleet, run: options.RunName = None, as_json: options.Json = False
) -> None:
    project = open_case(fleet).project
    revision = Revision(project, _plan_of(project, run))
    if as_json:
        console.print_json(revision.changes.as_json())
        return
    print(sentences(revision.in_words(), revision.saving))
    for title, forced in ((tr("Forced:"), True), (tr("Chosen:"), False)):
        if own := [change for change in revision.changes.in_order if change.forced == forced]:
            print(f"\n{title}", *own, sep="\n")


def history(
    fleet: options.Fleet,
    compare: Annotated[
        tuple[int, int] | None, Option(metavar="N M", help=tr("Two of them, by their numbers."))
    ] = None,
    as_json: options.Json = False,
) -> None:
    project = rail.load(fleet)
    require_agreed(project)
    if compare:
        for number in compare:
            require_within(tr("the plan's number"), number, 1, len(project.agreed_plans))
        found = compare_agreed(*(project.agreed_plans[number - 1] for number in sorted(compare)))
        if as_json:
            console.print_json(found.as_json())
        else:
            print("\n".join(map(str, found.in_order)) or tr("No job and no heavy visit differs."))
    elif as_json:
        listing = agreed_listing(project)
        console.print_json(
            {"plans": [dict(zip(listing.keys, row, strict=True)) for row in listing.rows()]}
        )
    else:
        console.print_listing(agreed_listing(project), left=2)


def actuals(fleet: options.Fleet, as_json: options.Json = False) -> None:
    project = rail.load(fleet)
    found, words = past.actuals(project), Wording.of(project)
    if as_json:
        console.print_json(found.as_json())
    elif not project.closed_months:
        print(tr("No month has been closed yet."))
    else:
        print(found.in_words(words), end="\n\n")
        console.print_listing(found.by_level(words), left=2)
        if found.visits:
            print()
            console.print_listing(found.heavy_visits(), left=2)


def backtest(
    fleet: options.Fleet,
    first: Annotated[
        str, Option("--from", metavar="2026-01", help=tr("The month to forecast from."))
    ],
    as_json: options.Json = False,
) -> None:
    project = open_case(fleet).project
    found = tested.backtest(project, first)
    if as_json:
        console.print_json(found.as_json())
    else:
        print(found.in_words(), errors_in_words(fleet_errors(project)), sep="\n")
