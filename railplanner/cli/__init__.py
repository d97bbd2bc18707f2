"""The command line."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_INTERRUPTED = 130  # as a shell reports Ctrl-C


@contextmanager
def _loading() -> Iterator[None]:
    """Nothing is lost yet, so Ctrl-C just ends it. As an exception it would print a traceback, or
    be taken by some library for a failed import."""
    is_ours = threading.current_thread() is threading.main_thread()
    is_ours &= signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if is_ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def main(arguments: Sequence[str] | None = None) -> None:
    """With no command, or with only a project's path, this opens the window."""
    try:
        _run(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _choose_language(words: list[str], opens_window: bool) -> None:
    """Scripts may read a command's text, so only the window follows the system."""
    from railplanner.text import language

    systems: list[str] = []
    if opens_window:
        from railplanner.gui.system import system_languages

        systems = system_languages()
    language.choose(language.ENGLISH if "--json" in words else language.wanted(systems))


def _run(words: list[str]) -> None:
    opens_window = not words or (len(words) == 1 and words[0].lower().endswith(".rail"))
    with _loading():
        _choose_language(words, opens_window)
    if opens_window and sys.platform == "linux" and not any(map(os.environ.get, _DISPLAYS)):
        from railplanner.text import tr

        print(tr("error: there is no display for the window; see --help"), file=sys.stderr)
        sys.exit(2)
    # Imports make many objects and no garbage. The window then collects on a timer of its own.
    gc.disable()
    if opens_window:
        with _loading():
            from railplanner.gui.shell.application import run

        sys.exit(run(words[0] if words else None))
    if len(words) == 2 and words[0] == "self-test":  # for checking a build; it writes to a folder
        from railplanner.gui import self_test

        sys.exit(self_test.run(words[1]))
    with _loading():
        from railplanner.cli.app import run_command

    gc.freeze()
    gc.enable()
    run_command(words)
