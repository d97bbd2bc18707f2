"""The guide, step by step, from a Polish workbook to the third closed month. test_catalogues.py
runs it in a process that speaks Polish. GUIDE_PICTURES may name a folder for pictures."""

import os
from datetime import date, timedelta
from itertools import count

import pypdf
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QAbstractButton, QWizard

import railplanner
from railplanner import Month
from railplanner.gui.pages.what_if.questions import QUESTIONS
from railplanner.gui.shell.application import prepare
from tests.gui.usability import SCREEN, faults_in
from tests.workbooks import write_book

START, SIZE = Month(2027, 1), 9
NAMES = [f"ET22-{1001 + n}" for n in range(SIZE)]
ODOMETERS = [2_100_000 + 37_000 * n for n in range(SIZE)]


def write_workbook(path):
    first = START.first_day
    vehicles = [
        [
            name,
            "ET22",
            odometer,
            first - timedelta(9 + 8 * n),
            3_000 + 2_600 * n,
            date(2023, 5 + n % 3, 4 + n),
            455_000 - 19_000 * n,
        ]
        for n, (name, odometer) in enumerate(zip(NAMES, ODOMETERS, strict=True))
    ]
    sheets = {
        "Cykle": [
            ["Seria", "Poziom", "Okres", "Przebieg [km]", "Czas trwania [dni]", "Koszt [zł]"],
            ["ET22", "P2", "4 miesiące", 30_000, 2, 7_000],
            ["ET22", "P4", "5 lat", 500_000, 45, 650_000],
        ],
        "Pojazdy": [
            ["Pojazd", "Seria", "Stan licznika", "P2 data", "P2 km", "P4 data", "P4 km"],
            *vehicles,
        ],
        "Obiegi": [
            ["Obieg", "Km dziennie"],
            *([f"Węgiel {n + 1}", 520 - 50 * n] for n in range(SIZE - 1)),
        ],
    }
    return write_book(path, sheets)


def write_readings(path, project):
    """Some vehicles ran more than was planned, and some less."""
    km = {job.name: job.km for job in project.jobs}
    rows = [
        f"{v.name};{project.start.last_day:%d.%m.%Y};{v.odometer + km.get(job, 0) * (22 + n):.0f}"
        for n, v in enumerate(project.vehicles)
        for job in [project.agreed.plan.job(n, 0)]
    ]
    path.write_text("\n".join(["Pojazd;Data;Stan licznika", *rows]), "cp1250")
    return path


def test_the_guide(ui):
    QLocale.setDefault(QLocale("pl_PL"))
    prepare()
    ui.window.resize(SCREEN)
    numbers = count(1)

    def look(widget=ui.window):
        ui.settle()
        assert list(faults_in(widget)) == []
        if folder := os.environ.get("GUIDE_PICTURES"):
            widget.grab().save(f"{folder}/{next(numbers):02}.png")

    def press(text, inside=ui.window):
        buttons = inside.findChildren(QAbstractButton)
        ui.click(next(b for b in buttons if b.isVisible() and b.text() == text))
        ui.settle()

    ui.drop(write_workbook(ui.folder / "tabor.xlsx"))
    (dialog := ui.dialog).settings.start.set_month(START)
    dialog.settings.months.setValue(36)
    for _ in range(3):
        look(dialog)
        press("Dalej", dialog)
    dialog.settings.hire.setValue(4_000)
    look(dialog)
    press("Importuj", dialog)
    ui.activate()
    assert (ui.project.vehicle_names, len(ui.project.jobs)) == (tuple(NAMES), SIZE - 1)
    assert "P4" in ui.go("Prognoza").forecast.cells[0]
    look()

    ui.type_into(ui.go("Cykle utrzymania"), 1, "advance_days", "90")
    ui.go("Warsztaty")
    press("Dodaj wiersz")
    look()
    ui.controls.seconds.setValue(2)
    press("Optymalizuj")
    assert ui.pages.summary.verdict.text().startswith("Wobec planu bazowego ten plan oszczędza")
    look()
    ui.go("Dlaczego")
    look()

    ui.go("Harmonogram").chart.canvas.setFocus()
    for keys in ("N", "N", "L", "V"):
        ui.press(keys)
    assert len(ui.area.results.run.plan.locks) == 1
    look()

    ui.go("Warianty").offers[QUESTIONS[0]].click()
    look(ui.dialog)
    ui.click(ui.dialog.ok)
    ui.activate()
    ui.controls.seconds.setValue(1)
    press("Optymalizuj wszystkie")
    look()

    ui.go("Dziś")
    ui.answers.append("Zarząd, grudzień")
    press("Zatwierdź ten plan…")
    assert len(ui.project.agreed.plan.locks) == 1
    for month in (START + n for n in range(3)):
        look()
        ui.drop(write_readings(ui.folder / f"{month}.csv", ui.project))
        wizard = ui.dialog
        while wizard.nextId() >= 0:
            look(wizard)
            wizard.settle.all_done.click()
            ui.click(wizard.button(QWizard.WizardButton.NextButton))
            ui.settle()
        look(wizard)
        press("Zatwierdź", wizard)
        ui.activate()

    menu = ui.pages.today.handouts.menu()
    menu.aboutToShow.emit()
    for number, action in enumerate(menu.actions()):
        ui.paths.append(f"{number}.pdf")
        action.trigger()
        ui.settle()
        (page,) = pypdf.PdfReader(ui.folder / f"{number}.pdf").pages
        assert "Plan 4, zatwierdzony" in page.extract_text()
    assert number == 2
    for title in ("Plan i wykonanie", "Zatwierdzone plany", "Dziś"):
        ui.go(title)
        look()
    ui.press("Ctrl+S", paths=["tabor.rail"])
    saved = railplanner.load(ui.folder / "tabor.rail")
    assert (saved.start, len(saved.closed_months)) == (START + 3, 3)
    assert sum(row.day >= START.first_day for row in saved.readings) == 3 * SIZE
