"""How the spreadsheet on this computer expects a CSV file."""

import locale
import sys
from contextlib import suppress

from railplanner.files.tables.export.csv_file import CsvStyle

# They write a decimal point, and yet separate lists with a semicolon.
_SEMICOLON_COUNTRIES = ("CH", "LI")
_SETTINGS = r"Control Panel\International"  # not translated


def _windows_setting(name: str) -> str | None:
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _SETTINGS) as key:
            return str(winreg.QueryValueEx(key, name)[0])
    return None


def excel_style(decimal: str, region: str) -> CsvStyle:
    """`region` is a locale's name, such as de_CH. Only Windows has a setting for the separator."""
    stated = _windows_setting("sList")
    if stated and len(stated) == 1:
        return CsvStyle.for_excel(decimal, stated)
    country = region.partition(".")[0].rpartition("_")[2]
    return CsvStyle.for_excel(decimal, ";" if country in _SEMICOLON_COUNTRIES else None)


def system_excel_style() -> CsvStyle:
    """For a command, which has no window to ask."""
    before, region, decimal = locale.setlocale(locale.LC_NUMERIC), "", "."
    with suppress(locale.Error):
        region = locale.setlocale(locale.LC_NUMERIC, "")
        decimal = str(locale.localeconv()["decimal_point"])
        locale.setlocale(locale.LC_NUMERIC, before)
    return excel_style(_windows_setting("sDecimal") or decimal, region)
