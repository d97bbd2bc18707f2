"""Finds, presses and photographs other programs' windows, on Windows."""

import ctypes
import sys
import time
from collections.abc import Callable
from ctypes import wintypes
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

_user = ctypes.windll.user32
_VISITOR = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
_CLOSE, _COMMAND = 0x10, 0x111
_FORWARD = 1  # the number of a wizard's button Next, Install or Finish
_PATIENCE_SECONDS = 300


def wait_for(found: Callable[[], T | None], what: str) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (result := found()):
        if time.monotonic() > deadline:
            sys.exit(f"FAILED: waited in vain for {what}. The windows are {list(titles())}.")
        time.sleep(0.2)
    return result


def titles() -> dict[str, int]:
    found: dict[str, int] = {}

    def visit(window: int, _: int) -> bool:
        _user.GetWindowTextW(window, title := ctypes.create_unicode_buffer(500), len(title))
        if _user.IsWindowVisible(window):
            found[title.value] = window
        return True

    _user.EnumWindows(_VISITOR(visit), 0)
    return found


def window_with(words: str) -> int:
    return wait_for(
        lambda: next((window for title, window in titles().items() if words in title), None),
        f"a window with '{words}'",
    )


def photograph(window: int, path: Path) -> None:
    from PIL import ImageGrab

    time.sleep(2)  # for it to be painted
    _user.GetWindowRect(window, ctypes.byref(box := wintypes.RECT()))
    path.parent.mkdir(parents=True, exist_ok=True)
    ImageGrab.grab((box.left, box.top, box.right, box.bottom)).save(path)


def close(window: int) -> None:
    _user.PostMessageW(window, _CLOSE, 0, 0)
    wait_for(lambda: not _user.IsWindow(window), "a window to close")


def go_through(wizard: int, pictures: Path) -> int:
    """Accepts what each page proposes. Gives the number of pages that waited for an answer."""
    pages, button = 0, _user.GetDlgItem(wizard, _FORWARD)
    while True:
        wait_for(lambda: not _user.IsWindow(wizard) or _user.IsWindowEnabled(button), "a page")
        if not _user.IsWindow(wizard):
            return pages
        pages += 1
        photograph(wizard, pictures.with_name(f"{pictures.name}-{pages}.png"))
        _user.PostMessageW(wizard, _COMMAND, _FORWARD, 0)
        time.sleep(1)
