"""Fields that several pages share: a month, a horizon's length, a currency, a percentage."""

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QDoubleSpinBox, QSpinBox, QWidget

from railplanner.model import Month, Project, limits
from railplanner.model.checks.notices import USUAL_STAND_IN_DAYS
from railplanner.text import Plural, tr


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


class _CountBox(QSpinBox):
    """Its unit takes the form that suits its number."""

    def __init__(self, unit: Plural, least: int, most: int, value: int) -> None:
        super().__init__(minimum=least, maximum=most)
        self.setKeyboardTracking(False)
        self.valueChanged.connect(lambda count: self.setSuffix(f" {unit.of(count)}"))
        self.setValue(value)


class StandInBox(_CountBox):
    def __init__(self) -> None:
        super().__init__(Plural("day", "days"), 0, limits.MAX_DAYS, USUAL_STAND_IN_DAYS)
        self.setSpecialValueText(tr("never"))

    def days(self) -> int | None:
        return self.value() or None


def months_box() -> QSpinBox:
    box = _CountBox(Plural("month", "months"), 1, limits.MAX_MONTHS, 120)
    box.setAccessibleName(tr("Horizon"))
    return box


def percent_box(value: float) -> QDoubleSpinBox:
    return QDoubleSpinBox(maximum=limits.MAX_PERCENT, decimals=1, value=value, suffix=" %")


def money_box(if_zero: str = "") -> QDoubleSpinBox:
    box = QDoubleSpinBox(maximum=limits.MAX_MONEY, singleStep=100)
    box.setKeyboardTracking(False)
    box.setGroupSeparatorShown(True)
    box.setSpecialValueText(if_zero)
    return box


class SettingsForm(QWidget):
    """The fields that both the page of settings and an import have, for a subclass to lay out."""

    def __init__(self, without_hire: str) -> None:
        super().__init__()
        self.start, self.months = MonthEdit(), months_box()
        self.currency = QComboBox(editable=True)
        self.currency.addItems(["PLN", "EUR", "CZK", "GBP", "CHF", "USD"])
        self.stand_in_days, self.hire = StandInBox(), money_box(without_hire)

    def show_settings(self, project: Project) -> None:
        days = project.stand_in_days
        self.stand_in_days.setValue(0 if days is None else max(days, 1))
        self.hire.setValue(project.hire_per_day)
        self.start.set_month(project.start)
        self.months.setValue(project.months)
        self.currency.setCurrentText(project.currency)
