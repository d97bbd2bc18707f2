"""Fuzzes one of our own parsers, outside the test suite. It needs `pip install atheris`.

    python -m tests.fuzz formats|ods|pages|rail CORPUS_FOLDER -max_total_time=600

Any exception but an InputError is a find, and so is an input that takes seconds.
"""

import io
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["railplanner.files", "railplanner.model"]):
    from railplanner.files import rail
    from railplanner.files.tables.sources import html, number_formats, workbooks
    from railplanner.files.tables.sources.encodings import decode_all
    from railplanner.files.tables.sources.sheet import Marked, shown_in
    from railplanner.model import InputError, check_project

from tests.files.test_shown_and_hidden import STYLES
from tests.workbooks import ods_content

SAMPLE = (Path(__file__).parent / "files/samples/version-3.rail").read_bytes()
ROW = (
    '<table:table-column table:default-cell-style-name="k" table:number-columns-repeated="2"/>'
    '<table:table-row table:number-rows-repeated="2"><table:table-cell office:value-type="float" '
    'office:value="164000" table:number-rows-spanned="2"><text:p>164 k€</text:p></table:table-cell>'
    '<table:table-cell office:value-type="time" office:time-value="PT36H"/><table:table-cell '
    'table:formula="of:=1" office:value-type="string"><text:p>3<text:span text:style-name="raised">'
    "1</text:span><text:s/></text:p></table:table-cell></table:table-row>"
)


def formats(data):
    for value in (0, -3, 164_000.5):
        if unit := number_formats.format_of(data.decode(errors="replace")).unit_for(value):
            shown_in(Marked(value, *unit))


def ods(data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", data)
    for sheet in workbooks.read_workbook("a.ods", packed.getvalue(), lambda _: 1_000):
        for row in sheet.rows[:20]:
            list(map(shown_in, row))


def pages(data):
    text = decode_all({"a.html": data}, None)["a.html"]
    html.refuse_other_kinds("a.html", text)
    html.is_web_page(text)
    html.read_page(text, "a", "a.html")


def project(data):
    for case in rail.decode(data, "a.rail").cases.values():
        check_project(case)
        list(map(case.is_current, case.runs))


TARGETS = {
    "formats": (formats, b'[>=1000]#,##0.0," k";[$EUR-407]\\%0%;"-";@'),
    "ods": (ods, ods_content(STYLES, ROW).encode()),
    "pages": (
        pages,
        b"<meta charset=cp1251><style>.a{display:none}</style><table><tr hidden><td rowspan=2 "
        b"colspan=3>1<sup>2</sup><s>&#51;</s><br><table><tr><th class=a>\xe0</table></table>",
    ),
    "rail": (project, b"".join(line.strip() for line in SAMPLE.splitlines())),
}

if __name__ == "__main__":
    target, first = TARGETS[sys.argv[1]]
    Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
    Path(sys.argv[2], "first").write_bytes(first)

    def try_one(data):
        with suppress(InputError):
            target(data)

    atheris.Setup([sys.argv[0], "-timeout=5", *sys.argv[2:]], try_one)
    atheris.Fuzz()
