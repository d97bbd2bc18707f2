"""A clean table, written in a random ordinary style, gives the same project or a question."""

import csv
import html
import io
from datetime import date, timedelta
from random import Random

import pytest
from babel import dates, numbers, units

import railplanner
from railplanner import ReadOptions
from railplanner.files.tables.options import AmbiguityError
from tests.workbooks import Shown, write_book

REGIONS = {  # each with its code page and its word for a total
    "en_GB": ("cp1252", "Total"),
    "en_US": ("cp1252", "Total"),
    "pl_PL": ("cp1250", "Razem"),
    "cs_CZ": ("cp1250", "Celkem"),
    "de_DE": ("cp1252", "Summe"),
    "fr_FR": ("cp1252", "Total"),
    "es_ES": ("cp1252", "Total"),
    "it_IT": ("cp1252", "Totale"),
    "nl_NL": ("cp1252", "Totaal"),
    "ru_RU": ("cp1251", "Итого"),
    "uk_UA": ("cp1251", "Разом"),
    "hu_HU": ("cp1250", "Összesen"),
    "fi_FI": ("cp1252", "Yhteensä"),
}


def clean_tables(rng):
    """A time limit is a count and its unit."""
    policies = [["policy", "level", "time_limit", "km_limit", "duration_days", "cost"]]
    policies.append(["T", "A", (rng.randint(14, 60), "day"), 9_500, 0.25, rng.randint(900, 4_000)])
    policies.append(["T", "B", (rng.randint(6, 18), "month"), 150_000, 4, 12_345.5])
    policies.append(["T", "C", (rng.randint(4, 9), "year"), 1_200_000, 45, 164_000])
    vehicles = [["vehicle", "type", "odometer", "C_date", "C_km"]]
    for number in range(1, rng.randint(3, 7)):
        days = rng.randint(40, 900)
        back = date(2026, 1, 1) - timedelta(days)
        vehicles.append([f"V{number}", "T", rng.randint(600_000, 900_000), back, days * 310])
    jobs = [["job", "km_per_day", "hire_per_day"]]
    jobs += [[f"J{n}", rng.randint(1_000, 6_000) / 10, rng.randint(900, 4_000)] for n in (1, 2, 3)]
    return {"policies": policies, "vehicles": vehicles, "jobs": jobs}


def plain(cell):
    return f"{cell[0]} {cell[1]}s" if isinstance(cell, tuple) else cell


class Style:
    def __init__(self, rng):
        self.rng, self.region = rng, rng.choice(list(REGIONS))
        self.kind = rng.choice(["csv", "csv", "html", "xlsx", "xls", "ods"])
        self.is_typed = self.kind in ("csv", "html") or rng.random() < 0.3
        self.groups, self.has_units = rng.random() < 0.5, rng.random() < 0.5
        self.dates, self.length = (
            rng.choice(["short", "medium", "long"]),
            rng.choice(["long", "short"]),
        )

    def cell(self, value, header):
        if isinstance(value, tuple):
            return units.format_unit(value[0], value[1], self.length, locale=self.region)
        if isinstance(value, date) and self.is_typed:
            return dates.format_date(value, self.dates, self.region)
        if isinstance(value, str | date):
            return value
        has_km = self.has_units and header in ("km_limit", "odometer", "C_km")
        if not self.is_typed:
            return Shown(value, '0" km"', f"{value} km") if has_km else value
        if has_km:
            return units.format_unit(value, "kilometer", "short", locale=self.region)
        return numbers.format_decimal(value, locale=self.region, group_separator=self.groups)

    def rows(self, name, table):
        rng, (headers, *rows) = self.rng, table
        if name == "jobs" and rng.random() < 0.4:
            rows.append([REGIONS[self.region][1], round(sum(row[1] for row in rows), 1), ""])
        rows = [list(map(self.cell, row, headers)) for row in rows]
        spell = rng.choice([str, str.upper, lambda text: text.replace("_", " ").capitalize()])
        order = [0, *rng.sample(range(1, len(headers)), len(headers) - 1)]
        rows = [[row[n] for n in order] for row in ([*map(spell, headers)], *rows)]
        if rng.random() < 0.3:
            rows.insert(1, [str(n + 1) for n in range(len(headers))])
        return ([["Fleet report"], []] if rng.random() < 0.4 else []) + rows

    def write(self, folder, tables):
        pages = {name: self.rows(name, table) for name, table in tables.items()}
        if self.kind not in ("csv", "html"):
            return write_book(folder / f"fleet.{self.kind}", pages)
        encoding = self.rng.choice(["utf-8", "utf-8-sig", "utf-16", REGIONS[self.region][0]])
        for name, rows in pages.items():
            text = io.StringIO()
            csv.writer(text, delimiter=self.rng.choice(";,\t")).writerows(rows)
            cells = ("".join(f"<td>{html.escape(c)}" for c in row) for row in rows if row)
            page = f"<meta charset={encoding}><table><tr>{'<tr>'.join(cells)}</table>"
            content = (page if self.kind == "html" else text.getvalue()).replace("\u202f", "\xa0")
            (folder / f"{name}.{self.kind}").write_bytes(content.encode(encoding))
        return folder


def outcomes(source, options):
    """The fingerprint that each way of answering leads to. Wrong answers may end in errors."""
    try:
        how = {"currency": "EUR", "options": options}
        yield railplanner.import_tables(source, "2026-01", 12, **how).project.fingerprint
    except AmbiguityError as error:
        question = error.questions[0]
        for answer, _ in question.answers:
            try:
                yield from outcomes(source, options.answered(question, answer))
            except railplanner.InputError:
                continue


@pytest.mark.parametrize("seeds", [range(n, n + 50) for n in range(0, 400, 50)], ids=str)
def test_any_ordinary_style_gives_the_same_project_or_a_question_that_leads_to_it(tmp_path, seeds):
    for seed in seeds:
        (folder := tmp_path / str(seed)).mkdir()
        tables = clean_tables(rng := Random(seed))
        pages = {name: [list(map(plain, row)) for row in rows] for name, rows in tables.items()}
        (clean,) = outcomes(write_book(tmp_path / "clean.xlsx", pages), ReadOptions())
        assert clean in outcomes(Style(rng).write(folder, tables), ReadOptions()), seed
