"""The arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle
from railplanner.files.tables.export.regional import system_excel_style
from railplanner.files.tables.options import ReadOptions
from railplanner.model import InputError, Objective


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class ExcelStyle(StrEnum):
    POINT = "point"
    COMMA = "comma"
    SYSTEM = "system"


class Hide(StrEnum):
    READ = "read"
    SKIP = "skip"


class Order(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


Fleet = Annotated[Path, Argument(metavar="FLEET.rail", help="The project.", show_default=False)]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Force = Annotated[bool, Option("--force", help="Replace a file that exists.")]
Export = Annotated[
    Path | None,
    Option(metavar="FOLDER", help="Write the plan and its results as CSV, or to an .xlsx file."),
]
Excel = Annotated[
    ExcelStyle | None,
    Option(help="Write CSV for an Excel with this decimal mark, or for this system's."),
]
RunName = Annotated[
    str | None, Option("--run", metavar="NAME", help="A saved run; by default the last.")
]
Variant = Annotated[
    str | None, Option(metavar="NAME", help="A variant, in place of the main case.")
]
Goal = Annotated[Objective, Option(help="What to optimise.")]
Seconds = Annotated[float | None, Option("--time", metavar="SECONDS", help="Search time.")]
Evaluations = Annotated[
    int | None, Option(metavar="N", help="A budget that repeats exactly, in place of --time.")
]
Seed = Annotated[int, Option(metavar="N", help="The seed of the random choices.")]
Threads = Annotated[int | None, Option(metavar="N", help="By default one for each core.")]
Percent = Annotated[float, Option(help="The standard deviation of each month's km.")]
Drift = Annotated[float, Option(metavar="PERCENT", help="A lasting error in each job's km.")]
Scenarios = Annotated[int, Option(metavar="N", help="How many scenarios to simulate.")]
Decimal = Annotated[DecimalMark | None, Option(help="Settles numbers such as 2,500.")]
DateOrder = Annotated[Order | None, Option(help="Settles dates such as 03/04/2024.")]
Encoding = Annotated[str | None, Option(help="For text that is not Unicode, such as cp1250.")]
Hidden = Annotated[Hide | None, Option(help="What to do with hidden rows and sheets.")]
Mapping = Annotated[Path | None, Option(metavar="FILE.json", help="Saved from the import dialog.")]
AsOf = Annotated[
    str | None, Option(metavar="DATE", help="The day that a fleet list's km are as of.")
]


def read_options(
    decimal: Any,
    date_order: Any,
    encoding: str | None,
    hidden: Any = None,
    as_of: str | None = None,
) -> ReadOptions:
    marks = decimal and decimal.value, date_order and date_order.value
    return ReadOptions(*marks, encoding, hidden=hidden and hidden.value, as_of=as_of)


def named_numbers(flag: str, texts: list[str] | None, example: str) -> dict[str, float]:
    found = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        try:
            found[name.strip()] = float(value if name else "")
        except ValueError:
            message = f"{flag} '{text}' must be a name and a number, like {example}"
            raise InputError(message) from None
    return found


def csv_style(excel: ExcelStyle | None) -> CsvStyle:
    if excel is ExcelStyle.SYSTEM:
        return system_excel_style()
    return CsvStyle.for_excel("," if excel is ExcelStyle.COMMA else ".") if excel else STANDARD
