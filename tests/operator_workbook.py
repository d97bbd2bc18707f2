"""A made-up maintenance plan as a Spanish operator keeps it: a cover, and for each of nine fleets a
list and a summary."""

from datetime import timedelta

import numpy as np

from railplanner import Month
from tests.workbooks import Page, write_book

FLEETS = ("201", "202", "310", "315", "420", "455", "560", "610", "730")
START, SIZE = Month(2026, 1), 30
_MONTHS = ["ENE", "FEB", "MAR", "ABR", "MAY", "JUN", "JUL", "AGO", "SEP", "OCT", "NOV", "DIC"]
# Each level, its limits as they are written, and those in days and km.
LEVELS = (
    ("IS", "15 Días / 6.250 Km.", 15, 6_250),
    ("IB", "6 Meses / 75.000 Km.", 181, 75_000),
    ("IM", "2,5 Años / 375.000 Km.", 912, 375_000),
    ("R", "10 Años / 1.500.000 Km.", 3_652, 1_500_000),
)
_FIRST_MONTH_COLUMN = 7


def _row(rng, name, number, as_of):
    pace = int(rng.integers(280, 400))
    overhaul = as_of - timedelta(int(rng.integers(300, 3_300)))
    inspected = as_of - timedelta(int(rng.integers(5, 80)))
    since = pace * (as_of - overhaul).days
    visit = [pace * (as_of - inspected).days, "IB", inspected]
    if number % 11 == 3:  # after the day that the km are as of
        visit = [0, "IB", as_of + timedelta(40)]
    if number == 7:
        visit[0] = "En reparación desde 12/06/2025"
    months = [""] * 12
    if number in (0, 10, 20):
        months[number // 10 * 4 + 1] = "IM"
    return [name, since + 1_400_000, since, overhaul, *visit, *months]


def _fleet_list(fleet, start, size):
    as_of = (start + -4).last_day
    # Two of the fleets number their units alike.
    names = [f"U{n + 1:02}" if fleet in FLEETS[:2] else f"{fleet}-{n + 1:03}" for n in range(size)]
    months = [_MONTHS[(start.month - 1 + n) % 12] for n in range(12)]
    rows = [
        [f"PLAN DE MANTENIMIENTO {start.year} (inventado)"],
        [f"Serie {fleet}", "", f"Kilómetros a {as_of:%d/%m/%Y}"],
        [],
        [
            "Unidad",
            "Km totales",
            "Última gran reparación",
            "",
            "Última revisión",
            "",
            "",
            f"Plan {start.year}",
        ],
        ["", "", "Km", "Fecha", "Km", "Tipo", "Fecha", *months],
        *(
            _row(np.random.default_rng([int(fleet), n]), name, n, as_of)
            for n, name in enumerate(names)
        ),
        ["", "", "", "", "", "IM", "", 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
        ["", "", "", "", "", "R"],
        [],
        ["Leyenda:"],
        ["(*)", "Unidad apartada"],
        ["IM", "Intervención mayor"],
    ]
    merged = [(0, 0, 0, 6), (3, 0, 4, 0), (3, 1, 4, 1), (3, 2, 3, 3), (3, 4, 3, 6)]
    return Page(rows, [*merged, (3, _FIRST_MONTH_COLUMN, 3, _FIRST_MONTH_COLUMN + 11)])


def _summary(fleet):
    rows = [[f"Resumen del ciclo de la serie {fleet}"], [], ["Tipo", "Periodicidad", "Previstas"]]
    rows += [[name, limits, 720 // days] for name, limits, days, _ in LEVELS]
    return Page([*rows, [], ["Nota: se aplica el límite que antes se cumpla."]], [(0, 0, 0, 2)])


def write_operator_workbook(path, start=START, size=SIZE):
    pages = {"Portada": [["Ferrocarriles de Ninguna Parte"], ["Plan de mantenimiento (inventado)"]]}
    for fleet in FLEETS:
        pages[f"Listado {fleet}"] = _fleet_list(fleet, start, size)
        pages[f"Resumen {fleet}"] = _summary(fleet)
    return write_book(path, pages)
