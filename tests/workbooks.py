"""Writes the same sheets as xlsx, xls or ods, with what people's workbooks have beside values."""

import zipfile
from dataclasses import dataclass, field
from datetime import date

import xlsxwriter
import xlwt
from odf import opendocument, style, table, text
from odf.namespaces import TABLENS

FORMATS = ("xlsx", "xls", "ods")


@dataclass
class Shown:
    """A number, its number format, and the text that those come to."""

    value: float
    code: str
    text: str


@dataclass
class Formula:
    """One that no spreadsheet has worked out."""


@dataclass
class Error:
    text: str = "#DIV/0!"


@dataclass
class Page:
    rows: list
    merged: list = field(default_factory=list)
    hidden_rows: tuple = ()
    is_hidden: bool = False


def write_book(path, pages, from_1904=False):
    pages = {name: page if isinstance(page, Page) else Page(page) for name, page in pages.items()}
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, pages, from_1904)
    return path


def _cells(page):
    return (
        (r, c, cell) for r, row in enumerate(page.rows) for c, cell in enumerate(row) if cell != ""
    )


def _xlsx(path, pages, from_1904):
    options = {"default_date_format": "dd/mm/yyyy", "date_1904": from_1904}
    with xlsxwriter.Workbook(path, options) as book:
        centred = book.add_format({"align": "center"})
        for name, page in pages.items():
            sheet = book.add_worksheet(name)
            for cells in page.merged:
                sheet.merge_range(*cells, "", centred)
            for row, column, cell in _cells(page):
                if isinstance(cell, Shown):
                    sheet.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
                elif isinstance(cell, Formula | Error):
                    sheet.write_formula(row, column, "=1/0", value=getattr(cell, "text", 0))
                else:
                    sheet.write(row, column, cell)
            for row in page.hidden_rows:
                sheet.set_row(row, options={"hidden": True})
            sheet.hide() if page.is_hidden else sheet.activate()


def _xls(path, pages, from_1904):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    as_date = xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, page in pages.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(page.is_hidden)
        for top, left, bottom, right in page.merged:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in _cells(page):
            if isinstance(cell, Shown):
                sheet.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
            elif isinstance(cell, Error):
                sheet.row(row).set_cell_error(column, cell.text)
            else:
                value = xlwt.Formula("2*3") if isinstance(cell, Formula) else cell
                sheet.write(row, column, value, *[as_date] * isinstance(cell, date))
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
    book.save(str(path))


def _ods_cell(cell):
    if isinstance(cell, Shown):
        kind = "percentage" if cell.code.endswith("%") else "float"
        return {"valuetype": kind, "value": cell.value}, cell.text
    if isinstance(cell, Formula):
        return {"formula": "of:=2*3"}, ""
    if isinstance(cell, Error):
        return {"formula": "of:=1/0", "valuetype": "float", "value": 0}, cell.text
    if isinstance(cell, date):
        return {"valuetype": "date", "datevalue": cell}, str(cell)
    if isinstance(cell, str):
        return {"valuetype": "string"} if cell else {}, cell
    return {"valuetype": "float", "value": cell}, str(cell)


def _ods(path, pages, from_1904):
    book = opendocument.OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(hidden := style.Style(name="hidden", family="table"))
    hidden.addElement(style.TableProperties(display="false"))
    if from_1904:
        book.spreadsheet.addElement(settings := table.CalculationSettings())
        settings.addElement(
            table.NullDate(qattributes={(TABLENS, "date-value"): "1904-01-01"}, check_grammar=False)
        )
    for name, page in pages.items():
        more = {"stylename": hidden} if page.is_hidden else {}
        book.spreadsheet.addElement(sheet := table.Table(name=name, **more))
        spans = {
            (top, left): {
                "numberrowsspanned": bottom - top + 1,
                "numbercolumnsspanned": right - left + 1,
            }
            for top, left, bottom, right in page.merged
        }
        for number, row in enumerate(page.rows):
            more = {"visibility": "collapse"} if number in page.hidden_rows else {}
            sheet.addElement(line := table.TableRow(**more))
            for column, (said, shown) in enumerate(map(_ods_cell, row or [""])):
                line.addElement(made := table.TableCell(**said, **spans.get((number, column), {})))
                if shown:
                    made.addElement(text.P(text=shown))
    book.save(str(path))


def ods_content(styles, table):
    names = {"office": "office", "table": "table", "text": "text", "style": "style"}
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in (names | {"number": "datastyle"}).items()
    )
    return (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        '</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="a">'
        f"{table}</table:table></office:spreadsheet></office:body></office:document-content>"
    )


def write_ods_xml(path, styles, table):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ods_content(styles, table))
    return path
