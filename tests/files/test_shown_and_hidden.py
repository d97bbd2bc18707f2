"""What a cell shows is what counts: styles, struck-out and raised text, and odd containers."""

import struct
import zipfile
from datetime import timedelta

import pytest
import xlsxwriter
import xlwt

import railplanner
from railplanner import InputError, ReadOptions
from railplanner.files.tables.options import AmbiguityError
from railplanner.files.tables.sources import xls
from railplanner.files.tables.sources.any_format import read_sheets
from railplanner.files.tables.sources.sheet import Marked, shown_in
from tests.workbooks import Error, Page, Shown, write_book, write_ods_xml

PAGES = {
    "policies": [["policy", "level", "km_limit"], ["T", "A", 9000]],
    "vehicles": [["vehicle", "type"], ["V1", "T"]],
    "jobs": [["job", "km_per_day"], ["J1", 400]],
}
STYLES = """
<number:number-style style:name="plus"><number:number number:display-factor="1000"/>
<number:text> k€</number:text></number:number-style>
<number:number-style style:name="thousands"><number:text>free</number:text>
<style:map style:condition="value()&gt;0" style:apply-style-name="plus"/></number:number-style>
<number:number-style style:name="literal"><number:number/><number:text>%</number:text>
</number:number-style>
<style:style style:name="k" style:family="table-cell" style:data-style-name="thousands"/>
<style:style style:name="child" style:family="table-cell" style:parent-style-name="k"/>
<style:style style:name="sign" style:family="table-cell" style:data-style-name="literal"/>
<style:style style:name="struck"><style:text-properties style:text-line-through-style="solid"/>
</style:style>
<style:style style:name="line"><style:text-properties style:text-line-through-type="single"/>
</style:style>
<style:style style:name="raised"><style:text-properties style:text-position="super 58%"/>
</style:style>
"""


def ods_cell(tmp_path, said, text="", column=""):
    table = (
        f"<table:table-column {column}/><table:table-row><table:table-cell {said}>{text}"
        "</table:table-cell></table:table-row>"
    )
    (sheet,) = read_sheets([write_ods_xml(tmp_path / "a.ods", STYLES, table)])
    return sheet.rows[0][0]


def number(value):
    return f'office:value-type="float" office:value="{value}"'


@pytest.mark.parametrize(
    ("own", "column"),
    [
        ('table:style-name="k"', ""),
        ('table:style-name="child"', ""),
        ("", 'table:default-cell-style-name="k"'),
        ("", ""),
    ],
)
def test_an_ods_number_in_thousands_keeps_its_value(tmp_path, own, column):
    cell = ods_cell(tmp_path, f"{number(164_000)} {own}", "<text:p>164 k€</text:p>", column)
    assert cell == Marked(164_000, "k€", 1_000)


@pytest.mark.parametrize(
    ("said", "text", "shown"),
    [
        (f'{number(0)} table:style-name="k"', "free", "0 k€"),
        (number(0), "free", "0"),
        (f'{number(10)} table:style-name="sign"', "10%", "10 %"),
        ('table:formula="of:=&quot;&quot;"', "", ""),
        (
            'office:value-type="string"',
            '<text:span text:style-name="struck">45000</text:span>50000',
            "50000",
        ),
        ('office:value-type="string"', '<text:span text:style-name="line">4</text:span>5', "5"),
        (
            'office:value-type="string"',
            '30000<text:span text:style-name="raised">1</text:span>',
            "30000",
        ),
    ],
)
def test_other_ods_cells(tmp_path, said, text, shown):
    assert shown_in(ods_cell(tmp_path, said, f"<text:p>{text}</text:p>")) == shown


def test_an_ods_duration_of_over_a_day(tmp_path):
    said = 'office:value-type="time" office:time-value="PT36H30M00S"'
    assert ods_cell(tmp_path, said, "<text:p>36:30</text:p>") == timedelta(hours=36.5)


def load(path, **options):
    return railplanner.import_tables(path, "2026-01", 6, options=ReadOptions(**options))


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
@pytest.mark.parametrize("code", ['0"%"', "0\\%"])
def test_a_literal_percent_sign_multiplies_nothing(tmp_path, suffix, code):
    rows = [
        ["policy", "level", "km_limit", "tolerance_percent"],
        ["T", "A", 9000, Shown(10, code, "")],
    ]
    path = write_book(tmp_path / f"f.{suffix}", PAGES | {"policies": rows})
    assert load(path).project.policies[0].tolerance_percent == 10


@pytest.mark.parametrize("is_inline", [False, True])
def test_struck_and_raised_parts_of_an_xlsx_cell(tmp_path, is_inline):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx", {"constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        struck, raised = (book.add_format({key: 1}) for key in ("font_strikeout", "font_script"))
        sheet.write_rich_string(0, 0, struck, "45000", " 50000")
        sheet.write_rich_string(0, 1, "30000", raised, "1")
        sheet.write_rich_string(0, 2, "km [10", raised, "3", "]")
        sheet.write(0, 3, 7, struck)
    (read,) = read_sheets([path])
    assert (read.rows[0], read.struck) == ([" 50000", "30000", "km [10^3]", 7], {(0, 3)})


def test_and_of_an_xls_cell(tmp_path):
    sheet = (book := xlwt.Workbook()).add_sheet("a")
    struck, raised = xlwt.easyfont("struck_out on"), xlwt.easyfont("escapement superscript")
    sheet.write_rich_text(0, 0, [("45000", struck), "50000"])
    sheet.write_rich_text(0, 1, ["30000", ("1", raised)])
    sheet.write(0, 2, 7, xlwt.easyxf("font: struck_out on"))
    book.save(str(path := tmp_path / "a.xls"))
    (read,) = read_sheets([path])
    assert (read.rows[0], read.struck) == (["50000", "30000", 7], {(0, 2)})


def test_a_formatted_blank_far_out_costs_no_work(tmp_path, monkeypatch):
    sheet, marked = (book := xlwt.Workbook()).add_sheet("a"), []
    sheet.write(0, 0, 1)
    sheet.write(65_535, 255, "", xlwt.easyxf("font: bold on"))
    book.save(str(path := tmp_path / "a.xls"))
    monkeypatch.setattr(
        xls.Xls, "_mark", lambda _, __, own, place: marked.append((place, own.row_len(1)))
    )
    assert (read_sheets([path])[0].rows, marked) == ([[1]], [((0, 0), 0)])


def test_an_xls_file_that_lists_sectors_twice_is_read_with_its_marks(tmp_path):
    """As in PHPExcel's files, the root entry claims the workbook's own sectors."""
    jobs = Page([*PAGES["jobs"], ["Old", 9]], hidden_rows=[2])
    data = bytearray(write_book(path := tmp_path / "f.xls", PAGES | {"jobs": jobs}).read_bytes())
    root = data.index("Root Entry".encode("utf-16-le"))
    data[root + 116 : root + 124] = data[root + 128 + 116 : root + 128 + 124]
    assert struct.unpack_from("<i", data, root + 120)[0] > 0
    path.write_bytes(data)
    with pytest.raises(xls.xlrd.compdoc.CompDocError):
        xls.xlrd.open_workbook(file_contents=bytes(data))
    assert load(path, hidden="skip").project.job_names == ("J1",)


def test_whatever_else_xlrd_refuses_is_read_with_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(xls.xlrd, "open_workbook", lambda **_: 1 / 0)
    imported = load(write_book(tmp_path / "f.xls", PAGES))
    assert imported.project.job_names == ("J1",)
    assert "values_only" in {warning.code for warning in imported.warnings}


@pytest.mark.parametrize("rename", [str.upper, lambda name: name.replace("/", "\\")])
def test_xlsx_parts_with_odd_names_hide_nothing(tmp_path, rename):
    jobs = Page([["job", "km_per_day"], ["J1", Error()], ["Old", 9]], hidden_rows=[2])
    with (
        zipfile.ZipFile(write_book(tmp_path / "a.xlsx", PAGES | {"jobs": jobs})) as old,
        zipfile.ZipFile(path := tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(rename(name), old.read(name))
    with pytest.raises(InputError, match=r"(?s)row 3 \('Old'\) is hidden.*'#DIV/0!' is not a"):
        load(path)


def test_formulas_that_are_all_0_get_a_warning_that_names_the_cure(tmp_path):
    cell = ods_cell(tmp_path, f'{number(0)} table:formula="of:=2*3"', "<text:p>0</text:p>")
    assert "Ctrl+Shift+F9 in LibreOffice" in cell.doubt


def page(tmp_path, markup, name="jobs.xls", encoding="utf-8"):
    (path := tmp_path / name).write_bytes(markup.encode(encoding))
    return read_sheets([path])[0]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("30000<sup>1</sup>", "30000"),
        ("<span style='display: none'>007</span>30000", "30000"),
        ("<span hidden>1</span>30<span class=key>9</span>000", "30000"),
        ("<s>45000</s> <b>50000</b>", "50000"),
        ("<span style='text-decoration:line-through'>4<i>5</i></span>50", "50"),
        ("<comment>5</comment>300", "300"),
        ("200<br>300", "200\n300"),
        ("hire<br>per day", "hire per day"),
        ("5<script>var n = 1</script>", "5"),
        ("<table><tr><td>400</td></tr></table>", "400"),
    ],
)
def test_a_web_pages_cell(tmp_path, cell, text):
    markup = (
        f"<style>span.key, comment {{display:none}}</style><table><tr><td>a<td>{cell}<td>b</table>"
    )
    assert page(tmp_path, markup).rows == [["a", text, "b"]]


def test_a_table_inside_one_that_lays_the_page_out(tmp_path):
    inner = "<table><tr><td>job<td>km_per_day<tr><td>J1<td>400</table>"
    rows = page(tmp_path, f"<table><tr><td>Title<tr><td>{inner}<tr><td>End</table>").rows
    assert rows == [["Title"], [""], ["job", "km_per_day"], ["J1", "400"], ["End"]]


@pytest.mark.parametrize("start", ["<h2>Jobs, all; 2026</h2>", "<form>", "<!-- x --><center>"])
@pytest.mark.parametrize("name", ["jobs.xls", "jobs.csv", "jobs.html"])
def test_a_page_may_begin_with_any_tag(tmp_path, start, name):
    assert page(tmp_path, f"{start}<table><tr><td>a<td>b</table>", name).rows == [["a", "b"]]


def test_a_page_in_a_folder_is_a_table_unless_another_file_has_its_name(tmp_path):
    (tmp_path / "policies.csv").write_text("policy,level,km_limit\nT,A,9000")
    (tmp_path / "vehicles.csv").write_text("vehicle,type\nV1,T")
    page(tmp_path, "<p>Hello</p>", "vehicles.html")
    page(tmp_path, "<table><tr><td>job<td>km_per_day<tr><td>J1<td>4</table>", "jobs.html")
    assert load(tmp_path).project.job_names == ("J1",)


@pytest.mark.parametrize(("encoding", "word"), [("windows-1251", "ВЛ"), ("iso-8859-2", "Łódź")])
@pytest.mark.parametrize(
    "meta",
    ["<meta charset='{}'>", '<meta http-equiv=Content-Type content="text/html; charset={}">'],
)
def test_a_page_names_its_encoding(tmp_path, meta, encoding, word):
    markup = f"{meta.format(encoding)}<table><tr><td>{word}</table>"
    assert page(tmp_path, markup, encoding=encoding).rows == [[word]]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        (
            "cp1251",
            "Локомотив;Серия;Пробег после ремонта;Депо приписки\nЭлектровоз;грузовой;5;Омск",
        ),
        ("cp1253", "Μηχανή;Σειρά;Χιλιόμετρα από την επισκευή\nΗλεκτράμαξα;εμπορική;Θεσσαλονίκη"),
        ("cp1251", "ВЛ10;5"),
    ],
)
def test_another_alphabet_is_read_rightly_or_its_code_page_is_offered(tmp_path, encoding, text):
    try:
        rows = page(tmp_path, text, "a.csv", encoding).rows
    except AmbiguityError as error:
        assert encoding in dict(error.questions[0].answers)
    else:
        assert rows == [line.split(";") for line in text.split("\n")]
