"""Drives the real window through its main job, so that a built application can prove itself."""

import json
import os
import sys
import time
import traceback
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QStandardPaths

from railplanner.gui.shell.application import dispose, finish_starting, show_window


def run(name: str) -> int:
    """Writes result.json, or else error.txt: a windowed program may have nowhere to print."""
    folder = Path(name).resolve()
    folder.mkdir(parents=True, exist_ok=True)

    def fail(*problem: Any) -> None:
        text = "".join(traceback.format_exception(*problem))
        (folder / "error.txt").write_text(text, "utf-8")
        print(text, file=sys.stderr, flush=True)
        os._exit(1)  # threads may still be running

    # The user's own settings and recovery files are left alone.
    QStandardPaths.setTestModeEnabled(True)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    window = show_window()
    result: dict[str, Any] = {"shown_at": time.time()}
    sys.excepthook = fail
    # Only now, so that the window shows as early as in a user's start.
    from railplanner.gui.self_test.main_job import main_job
    from railplanner.jit.cache import compiled_here

    finish_starting(window)
    result["ready_at"] = time.time()
    result |= main_job(window, folder) | {"compiled": compiled_here}
    (folder / "result.json").write_text(json.dumps(result))
    window.close()
    dispose(window)
    return 0
