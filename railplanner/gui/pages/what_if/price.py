"""The fields in which a variant gets its price, and the dialog that changes it later."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import money_box
from railplanner.gui.widgets import dialogs
from railplanner.model import Project, limits
from railplanner.text import tr

_UNKNOWN, _YEARLY, _PURCHASE, _INCOME = range(4)
_USUAL_LIFE = 30


class PriceFields:
    """Adds its rows to a form, with the price that the project has."""

    def __init__(self, form: widgets.FormLayout, project: Project) -> None:
        ways = (
            tr("Not known: find what it may cost"),
            tr("So much a year"),
            tr("A purchase"),
            tr("It brings in or saves so much a year"),
        )
        self.way, self.amount = widgets.choice("", ways), money_box()
        self.amount.setSuffix(f" {project.currency}")
        self.amount.setDecimals(0)
        self.life = widgets.spin_box(
            "", 1, limits.MAX_LIFE_YEARS, project.life_years or _USUAL_LIFE
        )
        self._form, self._first_row = form, form.rowCount()
        form.add(tr("Price"), self.way)
        form.add(tr("Amount, for the whole change"), self.amount)
        form.add(tr("Life in years"), self.life)
        given = project.yearly_price, project.purchase_price, project.yearly_income
        for way, amount in zip((_YEARLY, _PURCHASE, _INCOME), given, strict=True):
            if amount is not None:
                self.way.setCurrentIndex(way)
                self.amount.setValue(amount)
        self.way.currentIndexChanged.connect(self._arrange)
        self._arrange()

    def _arrange(self) -> None:
        way = self.way.currentIndex()
        self._form.setRowVisible(self._first_row + 1, way != _UNKNOWN)
        self._form.setRowVisible(self._first_row + 2, way == _PURCHASE)

    def settings(self) -> dict[str, Any]:
        way, amount = self.way.currentIndex(), self.amount.value()
        return {
            "yearly_price": amount if way == _YEARLY else None,
            "purchase_price": amount if way == _PURCHASE else None,
            "life_years": self.life.value() if way == _PURCHASE else None,
            "yearly_income": amount if way == _INCOME else None,
        }


class PriceDialog(dialogs.Dialog):
    def __init__(self, parent: QWidget, name: str, variant: Project) -> None:
        super().__init__(parent, tr("The variant's price"), tr("Set the price"))
        self._variant, form = variant, widgets.FormLayout()
        self.price = PriceFields(form, variant)
        self.ok.setDefault(True)
        buttons = widgets.row(None, self.ok, self.cancel)
        self.setLayout(widgets.column(widgets.label(name, "title"), form, None, buttons, margin=16))
        self.widen_to(420)

    def accept(self) -> None:
        self.ok.setFocus()  # what is half typed counts
        super().accept()

    def priced(self) -> Project:
        return replace(self._variant, **self.price.settings())
