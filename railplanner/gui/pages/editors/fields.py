"""Fields that several pages share: a month, a horizon's length, a currency, a percentage."""

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QDoubleSpinBox, QSpinBox

from railplanner.gui.widgets import spin_box
from railplanner.model import Month, limits
from railplanner.model.checks.notices import USUAL_STAND_IN_DAYS


class MonthEdit(QDateEdit):
    def __init__(self, month: Month | None = None) -> None:
        """Next month, unless one is given."""
        super().__init__()
        self.setDisplayFormat("yyyy-MM")
        self.setKeyboardTracking(False)
        self.limit(Month(limits.FIRST_YEAR, 1), Month(limits.LAST_YEAR, 12))
        today = QDate.currentDate()
        self.set_month(month or Month(today.year(), today.month()) + 1)

    def limit(self, first: Month, last: Month) -> None:
        self.setDateRange(QDate(first.year, first.month, 1), QDate(last.year, last.month, 1))

    def month(self) -> Month:
        return Month(self.date().year(), self.date().month())

    def set_month(self, month: Month) -> None:
        self.setDate(QDate(month.year, month.month, 1))


def months_box() -> QSpinBox:
    return spin_box("Horizon", 1, limits.MAX_MONTHS, 120, " months")


def currency_box() -> QComboBox:
    box = QComboBox(editable=True)
    box.addItems(["PLN", "EUR", "CZK", "GBP", "CHF", "USD"])
    return box


def percent_box(value: float) -> QDoubleSpinBox:
    return QDoubleSpinBox(maximum=limits.MAX_PERCENT, decimals=1, value=value, suffix=" %")


def money_box(if_zero: str = "") -> QDoubleSpinBox:
    box = QDoubleSpinBox(maximum=limits.MAX_MONEY, singleStep=100)
    box.setKeyboardTracking(False)
    box.setGroupSeparatorShown(True)
    box.setSpecialValueText(if_zero)
    return box


def stand_in_box() -> QSpinBox:
    """At 0 there are no stand-ins."""
    box = spin_box("Stand-ins from", 0, limits.MAX_DAYS, USUAL_STAND_IN_DAYS, " days")
    box.setSpecialValueText("never")
    return box
