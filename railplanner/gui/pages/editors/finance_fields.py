"""The settings on budget years, inflation and discounting, which show only once they are wanted."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox

from railplanner.gui import widgets
from railplanner.model import Project, limits
from railplanner.model.prices import price_year_of
from railplanner.text import spell_date, tr

_MONTH_NAME = "LLLL"  # not translated


def _rate_box() -> QDoubleSpinBox:
    box = QDoubleSpinBox(maximum=100, singleStep=0.5, suffix=" %")
    box.setKeyboardTracking(False)
    box.setSpecialValueText(tr("none"))
    return box


class FinanceFields:
    """Adds its rows to a form. `change` takes a setting's name and its new value."""

    def __init__(self, form: widgets.FormLayout, change: Callable[[str, Any], None]) -> None:
        self._form, self._is_wanted = form, False
        self.offer = widgets.button(tr("Budget year, inflation and discounting…"), self.reveal)
        self._offer_row = form.rowCount()
        form.addRow(widgets.label(tr("Finance")), widgets.row(self.offer, None))
        names = (spell_date(date(2000, month, 1), _MONTH_NAME) for month in range(1, 13))
        self.year_starts = widgets.choice("", names)
        self.inflation, self.discount = _rate_box(), _rate_box()
        self.price_year = QSpinBox(minimum=limits.FIRST_YEAR, maximum=limits.LAST_YEAR)
        self.price_year.setKeyboardTracking(False)
        for text, field, beside in (
            (tr("Budget year starts in"), self.year_starts, None),
            (tr("Inflation"), self.inflation, tr("a year; it raises cash, not the total cost")),
            (tr("Prices are of"), self.price_year, tr("the budget year of the tables' prices")),
            (tr("Discount rate"), self.discount, tr("a year, over and above inflation")),
        ):
            field.setFixedWidth(170)
            form.add(text, field, beside)
        self._rows = range(self._offer_row + 1, form.rowCount())
        self.year_starts.activated.connect(lambda n: change("year_starts", n + 1 if n else None))
        self.inflation.valueChanged.connect(partial(change, "inflation_percent"))
        self.price_year.valueChanged.connect(partial(change, "price_year"))
        self.discount.valueChanged.connect(partial(change, "discount_percent"))

    def reveal(self) -> None:
        self._is_wanted = True
        self._arrange()
        self.year_starts.setFocus()

    def forget(self) -> None:
        """For another project."""
        self._is_wanted = False

    def show_settings(self, project: Project) -> None:
        self.year_starts.setCurrentIndex((project.year_starts or 1) - 1)
        self.inflation.setValue(project.inflation_percent)
        self.price_year.setValue(price_year_of(project))
        self.price_year.setEnabled(bool(project.inflation_percent))
        self.discount.setValue(project.discount_percent)
        given = project.year_starts, project.inflation_percent, project.discount_percent
        self._is_wanted |= any(given)
        self._arrange()

    def _arrange(self) -> None:
        self._form.setRowVisible(self._offer_row, not self._is_wanted)
        for row in self._rows:
            self._form.setRowVisible(row, self._is_wanted)
