"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from railplanner.files.tables import options as reading
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle
from railplanner.files.tables.export.regional import system_excel_style
from railplanner.model import InputError
from railplanner.text import tr

ExcelStyle = Literal["point", "comma", "system"]

Fleet = Annotated[Path, Argument(metavar="FLEET.rail", help=tr("The project."))]
Json = Annotated[bool, Option("--json", help=tr("Print one JSON object."))]
Force = Annotated[bool, Option("--force", help=tr("Replace a file that exists."))]
Export = Annotated[
    Path | None,
    Option(
        metavar="FOLDER", help=tr("Write the plan and its results as CSV, or to an .xlsx file.")
    ),
]
ExportTable = Annotated[Path | None, Option(metavar="FILE", help=tr("Write it as .csv or .xlsx."))]
Excel = Annotated[
    ExcelStyle | None,
    Option(help=tr("Write CSV for an Excel with this decimal mark, or for this system's.")),
]
FollowedRun = Annotated[
    str | None,
    Option(metavar="NAME", help=tr("A saved run; by default the agreed plan, or the baseline.")),
]
RunName = Annotated[
    str | None, Option("--run", metavar="NAME", help=tr("A saved run; by default the last."))
]
Variant = Annotated[
    str | None, Option(metavar="NAME", help=tr("A variant, in place of the main case."))
]
Seconds = Annotated[float | None, Option("--time", metavar="SECONDS", help=tr("Search time."))]
Evaluations = Annotated[
    int | None, Option(metavar="N", help=tr("A budget that repeats exactly, in place of --time."))
]
Seed = Annotated[int, Option(metavar="N", help=tr("The seed of the random choices."))]
Threads = Annotated[int | None, Option(metavar="N", help=tr("By default one for each core."))]
Percent = Annotated[float, Option(help=tr("The standard deviation of each month's km."))]
Drift = Annotated[float, Option(metavar="PERCENT", help=tr("A lasting error in each job's km."))]
Scenarios = Annotated[int, Option(metavar="N", help=tr("How many scenarios to simulate."))]
Decimal = Annotated[reading.Decimal | None, Option(help=tr("Settles numbers such as 2,500."))]
DateOrder = Annotated[
    reading.DateOrder | None, Option(help=tr("Settles dates such as 03/04/2024."))
]
Encoding = Annotated[str | None, Option(help=tr("For text that is not Unicode, such as cp1250."))]
Hidden = Annotated[
    reading.Hidden | None,
    Option(help=tr("What to do with hidden or struck-out rows, and hidden sheets.")),
]
Answers = Annotated[
    list[str] | None,
    Option("--answer", metavar="KEY=VALUE", help=tr("Settles a question; may be repeated.")),
]
Mapping = Annotated[
    Path | None, Option(metavar="FILE.json", help=tr("Saved from the import dialog."))
]
Readings = Annotated[
    list[Path] | None,
    Option(metavar="FILE", help=tr("Odometers or completed visits; may be repeated.")),
]
AsOf = Annotated[
    str | None, Option(metavar="DATE", help=tr("The day that a fleet list's km are as of."))
]


def budget(
    seconds: float | None, evaluations: int | None, seed: int, threads: int | None
) -> dict[str, Any]:
    """The arguments that every search takes."""
    return {"seconds": seconds, "evaluations": evaluations, "seed": seed, "threads": threads}


def named_numbers(flag: str, texts: list[str] | None, example: str) -> dict[str, float]:
    found = {}
    for text in texts or ():
        name, _, value = text.rpartition("=")
        try:
            found[name.strip()] = float(value if name else "")
        except ValueError:
            message = tr(
                "{flag} '{text}' must be a name and a number, like {example}",
                code="bad_number",
                flag=flag,
                text=text,
                example=example,
            )
            raise InputError(message) from None
    return found


def answers(texts: list[str] | None) -> dict[str, str]:
    found = {}
    for text in texts or ():
        key, _, value = text.rpartition("=")
        if not (key.strip() and value.strip()):
            message = tr(
                "{flag} '{text}' must be a key and a value, like {example}",
                code="bad_options",
                flag="--answer",
                text=text,
                example="unknown=skip",
            )
            raise InputError(message)
        found[key.strip()] = value.strip()
    return found


def csv_style(excel: ExcelStyle | None) -> CsvStyle:
    if excel == "system":
        return system_excel_style()
    return CsvStyle.for_excel("," if excel == "comma" else ".") if excel else STANDARD
