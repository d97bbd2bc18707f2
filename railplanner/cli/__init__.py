"""The command line."""

import gc
import os
import sys
from collections.abc import Sequence

_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def main(arguments: Sequence[str] | None = None) -> None:
    """With no command, or with only a project's path, this opens the window."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    opens_window = not words or (len(words) == 1 and words[0].lower().endswith(".rail"))
    if opens_window and sys.platform == "linux" and not any(map(os.environ.get, _DISPLAYS)):
        from railplanner.text import tr

        print(tr("error: there is no display for the window; see --help"), file=sys.stderr)
        sys.exit(2)
    # Imports make many objects and no garbage. The window then collects on a timer of its own.
    gc.disable()
    if opens_window:
        from railplanner.gui.shell.application import run

        sys.exit(run(words[0] if words else None))
    if len(words) == 2 and words[0] == "self-test":  # for checking a build; it writes to a folder
        from railplanner.gui import self_test

        sys.exit(self_test.run(words[1]))
    if "--json" in words:  # scripts read it
        from railplanner.text.language import VARIABLE

        os.environ.pop(VARIABLE, None)
    from railplanner.cli.app import run_command

    gc.freeze()
    gc.enable()
    run_command(words)
