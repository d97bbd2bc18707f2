"""Numbers, units and dates as people write them, through the one reader."""

from datetime import date, datetime, time, timedelta

import pytest

from railplanner.files.tables.options import AmbiguityError, ReadOptions
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.layout import find_layout
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source
from railplanner.model import InputError, Month, TimeLimit
from railplanner.model.columns import Column, Kind

JAN_31 = date(2024, 1, 31)


def read(kind, *cells, header="value", beside=(), **options):
    columns = [
        Column("name", "name", Kind.NAME),
        Column("value", "value", kind),
        Column("other", "other", kind),
    ]
    rows = [["x", cell, *beside[n : n + 1]] for n, cell in enumerate(cells)]
    sheet = Sheet("t", "t.csv", [["name", header, "other"], *rows])
    reader = Reader(ReadOptions(**options), "PLN")
    (values,) = reader.read([Source(sheet, find_layout(sheet, columns), columns)])
    reader.raise_problems()
    return values.columns["value"]


@pytest.mark.parametrize(
    ("kind", "cell", "value"),
    [
        (Kind.DURATION, "0,125", 0.125),
        (Kind.KM, "2 500", 2500),
        (Kind.KM, "2\u00a0500", 2500),
        (Kind.KM, "1'200'000", 1_200_000),
        (Kind.KM, "1.200.000", 1_200_000),
        (Kind.KM, "1,2E+06", 1_200_000),
        (Kind.KM, "3.400E+03", 3400),
        (Kind.NAME, "Coal\u00a01", "Coal 1"),
        (Kind.MONEY, "9,99", 9.99),
        (Kind.MONEY, "1.234,56", 1234.56),
        (Kind.MONEY, "1,234.56", 1234.56),
        (Kind.KM, "22 000 km", 22_000),
        (Kind.KM_PER_DAY, "450 km/day", 450),
        (Kind.MONEY, "800 000 zł", 800_000),
        (Kind.MONEY, "PLN 1 000,50", 1000.5),
        (Kind.MONEY, "1,5 mln zł", 1_500_000),
        (Kind.MONEY_PER_KM, "2,50 zł/km", 2.5),
        (Kind.DURATION, "3 h", 0.125),
        (Kind.DURATION, "3:00", 0.125),
        (Kind.DURATION, time(3), 0.125),
        (Kind.DURATION, timedelta(hours=36), 1.5),
        (Kind.DURATION, "3 weeks", 21),
        (Kind.TIME_LIMIT, "2,5 years", TimeLimit(30, "months")),
        (Kind.TIME_LIMIT, "14 Days", TimeLimit(14, "days")),
        (Kind.TIME_LIMIT, "8 lat", TimeLimit(96, "months")),
        (Kind.DAYS, "1,0", 1),
        (Kind.KM, "-", None),
        (Kind.DATE, "N/A", None),
        (Kind.DATE, "31.01.2024", JAN_31),
        (Kind.DATE, "03.04.2024", date(2024, 4, 3)),
        (Kind.DATE, "31/01/2024", JAN_31),
        (Kind.DATE, "1/31/2024", JAN_31),
        (Kind.DATE, "31.1.24", JAN_31),
        (Kind.DATE, "31 Jan 2024", JAN_31),
        (Kind.DATE, "January 31, 2024", JAN_31),
        (Kind.DATE, "2024-01-31T23:30:00Z", JAN_31),
        (Kind.DATE, "1/31/2024 12:00:00 AM", JAN_31),
        (Kind.DATE, datetime(2024, 1, 31, 8), JAN_31),
        (Kind.DATE, 45322.0, JAN_31),
        (Kind.MONTH, date(2024, 3, 1), Month(2024, 3)),
        (Kind.MONTH, "01.03.2024", Month(2024, 3)),
        (Kind.MONTH, "Mar-24", Month(2024, 3)),
        (Kind.MONTH, "03/2024", Month(2024, 3)),
        (Kind.LAST_DAY, "2024-02", date(2024, 2, 29)),
        (Kind.NAME, "0001", "0001"),
        (Kind.NAME, " A 703 ", "A 703"),
        (Kind.NAME, "181 064-7", "181 064-7"),
        (Kind.NAME, "NA", "NA"),
        (Kind.NAME, 181.0, "181"),
        (Kind.NAMES, "P4 | P5", ("P4", "P5")),
        (Kind.HOURS, "30 000 h", 30_000),
        (Kind.HOURS_PER_DAY, "7:30", 7.5),
        (Kind.HOURS_PER_DAY, "12 h/day", 12),
        (Kind.KM_PER_YEAR, "120 000 km/year", 120_000),
        (Kind.PERCENT, "10 %", 10),
        (Kind.FLAG, "Yes", True),
        (Kind.FLAG, True, True),
        (Kind.FLAG, "nie", False),
        (Kind.SEASON, "Aug-Dec", (8, 9, 10, 11, 12)),
        (Kind.SEASON, "11-2", (1, 2, 11, 12)),
        (Kind.SEASON, "3|4|9", (3, 4, 9)),
        (Kind.SEASON, 7.0, (7,)),
    ],
)
def test_a_cell_is_read_as_meant(kind, cell, value):
    assert read(kind, cell) == [value]


@pytest.mark.parametrize(
    ("kind", "header", "cell", "value"),
    [
        (Kind.MONEY, "Value [PLN]", "5", 5),
        (Kind.MONEY, "Value (thousand PLN)", "5", 5000),
        (Kind.MONEY, "Value [kPLN]", "5", 5000),
        (Kind.DURATION, "Value [h]", "3", 0.125),
        (Kind.DURATION, "Value in hours", "3", 0.125),
        (Kind.DURATION, "Value [h]", "2 days", 2),
        (Kind.TIME_LIMIT, "Value (months)", "32", TimeLimit(32, "months")),
        (Kind.KM, "Value (planned)", "7", 7),
    ],
)
def test_a_unit_in_the_header_applies_to_its_column(kind, header, cell, value):
    assert read(kind, cell, header=header) == [value]


@pytest.mark.parametrize(
    ("kind", "cell", "cause"),
    [
        (Kind.KM, "many", "'many' is not a number"),
        (Kind.KM, "1,2,3", "is not a number"),
        (Kind.KM, "12 34", "is not a number"),
        (Kind.KM, "-5", "-5 is negative"),
        (Kind.KM, "1e400", "too large"),
        (Kind.KM, "5 kg", "is in 'kg'"),
        (Kind.KM, date(2024, 5, 2), "a spreadsheet may have changed it"),
        (Kind.MONEY, "5 €", "the project's currency is PLN"),
        (Kind.DAYS, "1,5", "not a whole number"),
        (Kind.TIME_LIMIT, "14", "needs one of the units"),
        (Kind.TIME_LIMIT, "1,5 months", "not a whole number of months"),
        (Kind.DATE, "31.02.2024", "is not a date"),
        (Kind.DATE, "2024-13", "is not a date"),
        (Kind.DATE, "824", "is not a date"),
        (Kind.FLAG, "perhaps", "is neither yes nor no"),
        (Kind.SEASON, "8-13", "is not a season"),
        (Kind.SEASON, date(2024, 12, 8), "write it like Aug-Dec"),
    ],
)
def test_a_bad_cell_is_named_with_its_place(kind, cell, cause):
    with pytest.raises(InputError, match=r"t\.csv, row 2, column value: ") as caught:
        read(kind, cell)
    assert cause in str(caught.value)


def test_an_ambiguous_number_is_never_guessed():
    with pytest.raises(
        AmbiguityError,
        match=r"'2,500' is ambiguous.*--decimal point \(2500\) or --decimal comma \(2.5\)",
    ):
        read(Kind.KM, "2,500", "300")
    assert read(Kind.KM, "2,500", decimal="point") == [2500]
    assert read(Kind.KM, "2,500", decimal="comma") == [2.5]


def test_an_ambiguous_date_is_never_guessed():
    with pytest.raises(
        AmbiguityError, match=r"--date-order dmy \(3 April 2024\) or --date-order mdy"
    ):
        read(Kind.DATE, "03/04/2024")
    assert read(Kind.DATE, "03/04/2024", date_order="mdy") == [date(2024, 3, 4)]


def test_the_columns_own_evidence_comes_first_and_then_the_files():
    assert read(Kind.KM, "2,500", "1,200,000", beside=["0,5"]) == [2500, 1_200_000]
    assert read(Kind.KM, "2,500", beside=["0,5"]) == [2.5]
    assert read(Kind.DATE, "03/04/2024", beside=["1/31/2024"]) == [date(2024, 3, 4)]


def test_months_turned_into_first_days_show_their_order():
    assert read(Kind.MONTH, "01/02/2024", "01/03/2024") == [Month(2024, 2), Month(2024, 3)]
    assert read(Kind.MONTH, "2/1/2024", "3/1/2024") == [Month(2024, 2), Month(2024, 3)]
    with pytest.raises(AmbiguityError):  # 1 February, or a day in January?
        read(Kind.MONTH, "01/02/2024")


def test_a_column_that_mixes_forms_is_refused():
    with pytest.raises(InputError, match=r"row 3.*'9,99' does not fit the decimal point"):
        read(Kind.MONEY, "1.5", "9,99")
