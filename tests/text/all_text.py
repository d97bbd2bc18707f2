"""Goes through the window, the report or the commands, and writes all the text that they show to
text.json. It runs in a process of its own, since a process has one language."""

import contextlib
import io
import json
import sys
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

import pypdf
import typer
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QAction, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QDialogButtonBox, QTabBar, QWidget

import railplanner
from railplanner.cli.app import app, run_command
from railplanner.gui.shell.application import dispose
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.text.language import language
from tests.gui.usability import faults_in, new_window
from tests.operator_workbook import write_operator_workbook
from tests.text.sources import PACKAGE

PROPERTIES = ("text", "toolTip", "accessibleName", "placeholderText", "windowTitle", "title")
PROPERTIES += ("suffix", "prefix", "specialValueText", "statusTip")
COMMANDS = """
simulate f.rail
forecast f.rail
solve f.rail --evaluations 2000
simulate f.rail --run Pl
variant f.rail Z9 --more-bays 1 --km 5
compare f.rail --optimise --evaluations 200
sweep f.rail bays --fewer 0 --more 1 --evaluations 200
sensitivity f.rail --scenarios 20 --run Pl
tradeoffs f.rail --points 2 --evaluations 400
replan f.rail g.rail --start 2027-03
report f.rail f.pdf --sensitivity 5 --scenarios 20 --run Pl
export f.rail f.xlsx
new h.rail --from f.xlsx
agree f.rail --run Pl
close f.rail --month 2027-01 --readings km.csv
close f.rail --month 2027-03
solve f.rail --evaluations 2000 --name Pl
changes f.rail
agree f.rail
close f.rail --month 2027-02 --readings done.csv
close f.rail --month 2027-02 --readings done.csv --unconfirmed open
actuals f.rail
history f.rail
history f.rail --compare 1 2
forecast f.rail --ranges
backtest f.rail --from 2027-02
reopen f.rail
new c.rail --example coastal
bays c.rail --months 3
simulate c.rail
variant c.rail Z8 --outside Z7 --term price_percent=120
report c.rail c.pdf
handout c.rail workshop w.pdf
handout c.rail dispatcher d.pdf
handout c.rail management m.pdf
"""


def fleet(example):
    project = with_typical_risks(replace(railplanner.example(example), months=24, notes=""))
    project = project.with_variant("Z1", railplanner.what_if(project, more_bays=1))
    return project.with_run(replace(railplanner.solve(project, evaluations=20_000), name="Pl"))


def painted(widget):
    """Also what charts and delegates draw themselves."""
    picture, buffer = QSvgGenerator(), QBuffer()
    picture.setOutputDevice(buffer)
    with QPainter(picture) as painter:
        widget.render(painter, widget.rect().topLeft())
    nodes = ElementTree.fromstring(bytes(buffer.data().data())).iterfind(".//{*}text")
    return [node.text for node in nodes if not (node.text or "").endswith("…")]


def texts_in(top):
    own_to_qt = {
        box.button(kind)
        for box in top.findChildren(QDialogButtonBox)
        for kind in QDialogButtonBox.StandardButton
    }
    for each in {top, *top.findChildren(QWidget), *top.findChildren(QAction)} - own_to_qt:
        yield from (each.property(name) for name in PROPERTIES)
        if isinstance(each, QTabBar):
            yield from map(each.tabText, range(each.count()))
        if isinstance(each, QComboBox):
            yield from map(each.itemText, range(each.count()))
        if isinstance(each, QAbstractItemView) and each.inherits("QTableView") and each.model():
            model = each.model()
            for column in range(model.columnCount()):
                for role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
                    yield model.headerData(column, Qt.Orientation.Horizontal, role)
                    for row in range(min(model.rowCount(), 30)):
                        yield model.index(row, column).data(role)
    yield from painted(top)


def views(project, region, look):
    """What `look` finds in each view of the window."""
    sys.path.append(str(PACKAGE.parent / "packaging"))
    screenshots = import_module("screenshots")
    main = new_window(region)
    write_operator_workbook(workbook := Path("w.xlsx").resolve())
    for name, widget in screenshots.views_of(main, project, workbook, True):
        screenshots.settle(main)
        yield from ((name, text) for text in look(widget))
    main.close()
    dispose(main)


def window(project):
    return views(project, "bg_BG", texts_in)


def faults(project):
    return views(project, language().language, faults_in)


def commands(project):
    railplanner.save(project, "f.rail")
    rows = (f"{v.name},2027-01-31,{v.odometer + 14_000}\n" for v in project.vehicles)
    Path("km.csv").write_text("vehicle,date,odometer\n" + "".join(rows))
    Path("done.csv").write_text(f"vehicle,level,date\n{project.vehicle_names[0]},P2,2027-02-09\n")
    for line in COMMANDS.strip().splitlines():
        printed = io.StringIO()
        with (
            contextlib.redirect_stdout(printed),
            contextlib.redirect_stderr(printed),
            contextlib.suppress(SystemExit),
        ):
            run_command(line.split())
        yield from ((line, text) for text in printed.getvalue().splitlines())
    for page in (page for name in "fcwdm" for page in pypdf.PdfReader(f"{name}.pdf").pages):
        yield from (("the report", text) for text in page.extract_text().splitlines())
    for name, command in typer.main.get_command(app).commands.items():
        yield from ((name, each.help) for each in (command, *command.params))


if __name__ == "__main__":
    found = {}
    for place, text in globals()[sys.argv[1]](fleet(sys.argv[2])):
        if isinstance(text, str):
            found.setdefault(text, []).append(place)
    Path("text.json").write_text(json.dumps(found))
