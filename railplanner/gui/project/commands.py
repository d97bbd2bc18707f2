"""What the user can ask for. Whoever can do a thing registers it, and the menus only name it."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any


class Command(Enum):
    NEW_FLEET = auto()
    OPEN = auto()  # a path, or none to ask for one
    OPEN_EXAMPLE = auto()  # its key
    SAVE = auto()
    SAVE_AS = auto()
    IMPORT_TABLES = auto()
    IMPORT_SCHEDULE = auto()
    EXPORT_PLAN = auto()  # these three take a Form
    EXPORT_TABLES = auto()
    EXPORT_TEMPLATE = auto()
    EXPORT_REPORT = auto()
    EXPORT_BUDGET = auto()
    EXPORT_CALENDAR = auto()
    HAND_OUT = auto()  # its Reader, and perhaps a workshop and a month
    CLOSE = auto()
    QUIT = auto()
    OPTIMISE = auto()
    OPTIMISE_ALL = auto()
    STOP = auto()
    AGREE = auto()
    CLOSE_MONTH = auto()  # with the paths of its files, or none
    REOPEN_MONTH = auto()
    REPLAN = auto()
    GO_TO = auto()  # a Page
    TURN_PAGE = auto()  # by so many
    FIND = auto()
    CHOOSE_THEME = auto()
    CHOOSE_LANGUAGE = auto()  # its code, or "" for the system's
    HELP = auto()
    ABOUT = auto()


class Form(Enum):
    """Of exported tables."""

    WORKBOOK = auto()
    LOCAL_CSV = auto()
    CSV = auto()


class Commands:
    def __init__(self, before_each: Callable[[], None]) -> None:
        self._before_each = before_each
        self._slots: dict[Command, Callable[..., object]] = {}

    def register(self, command: Command, slot: Callable[..., object]) -> None:
        self._slots[command] = slot

    def run(self, command: Command, *arguments: Any) -> None:
        self._before_each()
        self._slots[command](*arguments)
