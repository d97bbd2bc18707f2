"""Output, progress and Ctrl-C. Results go to standard output, all else to standard error."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from railplanner.analysis.listing import Listing
from railplanner.analysis.withdrawals import all_notices
from railplanner.analysis.wording import COMPILING, Wording, verdict
from railplanner.model import Figures, Problem, Project
from railplanner.model.problems import grouped
from railplanner.simulation import simulator_is_compiled
from railplanner.solvers import is_compiled
from railplanner.text import sentences, tr, trn
from railplanner.text.language import ENGLISH, language

_MOST_WARNINGS = 20
_RELEASED_LABELS = {"wear_change": "Wear change"}  # not translated: scripts may look for them


def note(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def warn_of_compiling(*solvers: str) -> None:
    """If the simulator or one of these solvers has yet to be compiled."""
    if not (simulator_is_compiled() and all(map(is_compiled, solvers))):
        note(COMPILING)


def tell_skipped(remarks: Iterable[str]) -> None:
    for remark in remarks:
        note(tr("note: {remark}", remark=remark))


def warn(*messages: object) -> None:
    for message in messages:
        note(tr("warning: {message}", message=message))


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, indent=2, default=str))


def print_table(rows: Sequence[Sequence[str]], left: int = 1) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            c.ljust(w) if n < left else c.rjust(w)
            for n, (c, w) in enumerate(zip(row, widths, strict=True))
        )
        print("   ".join(cells).rstrip())


def print_listing(listing: Listing, left: int = 1) -> None:
    print_table(
        [listing.labels, *([*map(Wording.cell, row)] for row in listing.shown_rows())], left
    )


def print_figures(project: Project, figures: Figures, baseline: Figures | None = None) -> None:
    words = Wording.of(project)
    if language().language == ENGLISH:
        own = (m._replace(label=_RELEASED_LABELS.get(m.key, m.label)) for m in words.measures)
        words = replace(words, measures=tuple(own))
    if baseline is None:
        print_table([(m.label, words.measure(m, m.of(figures))) for m in words.measures])
        return
    print_listing(words.against(figures, baseline))
    print(f"\n{verdict(project, figures, baseline)}")


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Ctrl-C sets the event, so that the work can end in good order."""
    cancel = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[..., None]]:
    """Gives a function that takes the share done and, if wanted, a remark."""
    from rich import progress  # slow to import
    from rich.console import Console

    columns = (
        progress.TextColumn(title, markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    console = Console(stderr=True)
    bar = progress.Progress(
        *columns,
        console=console,
        transient=True,
        disable=not console.is_terminal,
        refresh_per_second=5,
    )
    with bar:
        task = bar.add_task("", total=1)
        yield lambda done, remark="": bar.update(task, completed=done, description=remark)


def show_remarks(project: Project, warnings: Sequence[Problem]) -> None:
    """Its warnings, and then its notices."""
    lines = grouped(warnings)
    warn(*lines[:_MOST_WARNINGS])
    if (more := len(lines) - _MOST_WARNINGS) > 0:
        warn(trn("and {count} more", "and {count} more", more))
    tell_skipped(sentences(notice.text, notice.setting) for notice in all_notices(project))
