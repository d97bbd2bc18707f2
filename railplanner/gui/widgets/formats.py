"""Values in the user's own number and date formats."""

import re
from contextlib import suppress
from datetime import date
from typing import Any, cast

from babel import localedata
from PySide6.QtCore import QLocale

from railplanner.analysis.listing import Estimate
from railplanner.files.tables.export.csv_file import CsvStyle, as_words, cell_text, number_text
from railplanner.files.tables.export.regional import excel_style
from railplanner.files.tables.options import DateOrder, Decimal
from railplanner.files.tables.parse import dates, numbers
from railplanner.files.tables.parse.cells import DATE_KINDS, parse_cell
from railplanner.model import TimeLimit
from railplanner.model.cell_words import for_file, for_user
from railplanner.model.columns import Column, Kind
from railplanner.model.run_names import RunName, title_of
from railplanner.text import format_date, format_number, trc
from railplanner.text.formats import Region, use_region
from railplanner.text.language import ENGLISH


def follow_locale() -> None:
    """From now on, all text has the numbers and dates of the system's region."""
    locale = QLocale()
    name = locale.name() if localedata.exists(locale.name()) else ENGLISH
    use_region(Region(name, locale.decimalPoint(), locale.groupSeparator(), date_format()))


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def date_format() -> str:
    """The short format, with every digit written out so that columns line up."""
    short = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    if "MMM" in short or not re.search("[./-]", short):
        return "yyyy-MM-dd"
    return re.sub("d+", "dd", re.sub("M+", "MM", re.sub("y+", "yyyy", short)))


def _date_order(text: str) -> DateOrder:
    """The user's own, unless the text can only be read the other way."""
    own: DateOrder = "mdy" if date_format().startswith("M") else "dmy"
    return next(iter(dates.evidence([text])), own)


def shown(value: Any, decimals: int = 3) -> str:
    if isinstance(value, bool):
        return trc("in a cell", "yes") if value else ""
    if isinstance(value, RunName):
        return title_of(value)
    if isinstance(value, Estimate):
        return format_number(value.rounded)
    if isinstance(value, date):
        return format_date(value)
    if isinstance(value, int | float):
        return format_number(value, decimals)
    if isinstance(value, TimeLimit):
        return value.label
    if isinstance(value, tuple):
        return str(as_words(value)) if value and isinstance(value[0], int) else " | ".join(value)
    return "" if value is None else str(value)


def exact(value: Any) -> str | None:
    """The tip of a cell that is shown rounded."""
    return format_number(value) if isinstance(value, Estimate) else None


def cell_of(column: Column, row: Any) -> str:
    value = column.get(row)
    return str(value) if column.kind is Kind.YEAR else for_user(shown(value, 4), column.kind)


def editable_cell(column: Column, row: Any) -> str:
    value = column.get(row)
    if isinstance(value, TimeLimit):
        with suppress(ValueError):  # not every language's units can be read back
            return value.label if parsed(value.label, column, "") == value else editable(value)
    return for_user(editable(value), column.kind)


def editable(value: Any) -> str:
    """Text that `parsed` reads back as the same value."""
    if isinstance(value, bool | TimeLimit):
        return str(as_words(value)) if value else ""
    if isinstance(value, int | float):
        return number_text(float(value), decimal_mark())
    if isinstance(value, date) and value not in dates.readings(shown(value)).values():
        return value.isoformat()
    return shown(value)


def parsed(text: str, column: Column, currency: str) -> Any:
    """What was typed into a cell, in the user's formats unless it can only be read another way."""
    own: Decimal = "comma" if decimal_mark() == "," else "point"
    if column.kind in DATE_KINDS:
        form: str = _date_order(text)
    else:
        form = next(iter(numbers.evidence([text])), own)
    return parse_cell(for_file(text, column.kind), column, form, "", currency)


def parsed_date(text: str) -> date:
    """Raises ValueError."""
    return cast(date, dates.parse_date(text.strip(), Kind.DATE, _date_order(text)))


def local_csv() -> CsvStyle:
    return excel_style(decimal_mark(), QLocale().name())


def copied(value: Any) -> str:
    """A cell for the clipboard, which a spreadsheet takes as the same value."""
    text = cell_text(value, local_csv())
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text
