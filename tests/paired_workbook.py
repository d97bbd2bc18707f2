"""A made-up maintenance plan that is as unkind as real ones: 18 sheets in pairs, levels that are
named in one way in the policy and in another in the list, and rows that hold words."""

from datetime import date, timedelta

import numpy as np

from railplanner import Month
from tests.workbooks import Page, write_book

FLEETS = {  # by the name in its labelled cell: its list's name, and its yearly km
    "S-201": ("Cercanías 201", 120_000),
    "S-202": ("Cercanías 202", 125_000),
    "S-310": ("Cercanías Norte", 118_000),
    "S-315": ("Regional 315", 160_000),
    "S-420": ("Regional Sur", 150_000),
    "S-455": ("Regional 455 bis", 140_000),
    "S-560": ("Ancho Métrico", 90_000),
    "S-610": ("Diésel 610", 135_000),
    "S-730": ("Larga Distancia", 162_000),
}
START, AS_OF, SIZE = Month(2026, 1), date(2025, 9, 30), 24
STOPPED = {5: "Apartada desde 12/06/2025", 17: "UNIDAD PARADA por accidente"}
_LEVELS = {
    "Q": ("Inspección quincenal", "15 Días / 6.250 Km."),
    "MEN": ("Inspección mensual", "1 Mes / 12.500 Km."),
    "BV": ("Bogies y ventilación", "6 Meses / 75.000 Km."),
    "ABC": ("Revisión de media vida", "2,5 Años / 375.000 Km."),
    "GR": ("Gran reparación", "10 Años / 1.500.000 Km."),
}
_SLIPS = {1: ("quincenal", "quinzenal"), 4: ("Inspección", "Inspeción"), 7: ("media", "Media")}
_MONTHS = ["ENE", "FEB", "MAR", "ABR", "MAY", "JUN", "JUL", "AGO", "SEP", "OCT", "NOV", "DIC"]
_PLANNED = {0: (2, "ABC + BV"), 3: (5, "N1"), 9: (7, "BV"), 12: (10, "GR")}


def _row(fleet, number, yearly):
    name, rng = f"{fleet[2:]}-{number + 1:03}", np.random.default_rng([int(fleet[2:]), number])
    if number in STOPPED:
        return [name, STOPPED[number]]
    overhauled, inspected = int(rng.integers(300, 3_000)), int(rng.integers(1, 14))
    since, last = (round(days * yearly / 365) for days in (overhauled, inspected))
    months, (month, code) = [""] * 12, _PLANNED.get(number, (0, ""))
    months[month] = code
    overhaul = since, AS_OF - timedelta(overhauled)
    visit = last, "MEN" if number % 3 else "Q", AS_OF - timedelta(inspected)
    return [name, since + 1_400_000, *overhaul, *visit, *months]


def _list(fleet, yearly):
    top = [
        ["PLAN DE MANTENIMIENTO (inventado)"],
        ["Flota:", fleet, "", "Km anuales:", yearly, "", f"Kilómetros a {AS_OF:%d/%m/%Y}"],
        [],
        ["Unidad", "Km totales", "Última gran reparación", "", "Última revisión", "", "", "2026"],
        ["", "", "Km", "Fecha", "Km", "Tipo", "Fecha", *_MONTHS],
    ]
    merged = [(3, 0, 4, 0), (3, 1, 4, 1), (3, 2, 3, 3), (3, 4, 3, 6), (3, 7, 3, 18)]
    merged += [(len(top) + number, 1, len(top) + number, 6) for number in STOPPED]
    return Page([*top, *(_row(fleet, number, yearly) for number in range(SIZE))], merged)


def _policy(place):
    rows = [
        [name.replace(*_SLIPS.get(place, ("", ""))), limits] for name, limits in _LEVELS.values()
    ]
    return [["Ciclo vigente"], [], ["Intervención", "Periodicidad"], *rows]


def write_paired_workbook(path):
    pages = {}
    for place, (fleet, (name, yearly)) in enumerate(FLEETS.items()):
        pages[name] = _list(fleet, yearly)
        pages[name.replace(" ", " Plan ", 1)] = _policy(place)
    return write_book(path, pages)


def write_depot_report(path, cars=60):
    """Each car's km this month and since its visits. Every twentieth row cannot be right."""
    rows = [["Depot", "Car", "Class", "Km this month", "Total km", "Km since K1", "Km since K2"]]
    for number in range(cars):
        heavy = 30_000 + 2_000 * number
        light = heavy % 10_000 + 9_000_000 * (number % 20 == 7)
        own = [f"{8100 + number}", "Tram", 4_000 + 10 * number, 600_000 + heavy, light, heavy]
        rows.append(["North" if number % 2 else "South", *own])
    limits = [["policy", "level", "km_limit"], ["Tram", "K1", 10_000], ["Tram", "K2", 200_000]]
    return write_book(path, {"Report": rows, "policies": limits})
