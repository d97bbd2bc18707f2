"""The page on which variants are made, optimised and compared."""

import textwrap
from dataclasses import replace
from functools import partial
from itertools import cycle

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QGridLayout, QTabWidget, QWidget

from railplanner.analysis import palette
from railplanner.analysis.compare.variants import (
    Case,
    compare_variants,
    comparison_rows,
    differences_in_words,
    price_note,
)
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart
from railplanner.gui.charts.fleet import draw_by_year
from railplanner.gui.pages.what_if.price import PriceDialog
from railplanner.gui.pages.what_if.questions import COPY, QUESTIONS, Question, VariantDialog
from railplanner.gui.project.background import Background
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import theme
from railplanner.model import Project
from railplanner.model.edits.what_if import require_variant_name, with_new_variant
from railplanner.text import tr, trc

_ANSWER_LETTERS = 32  # in a line, so that its column stays narrow
_IN_A_ROW = 4
_PAID = tr("What is paid in each year")
_INVITATION = tr(
    "A variant is the main case with something changed, and with plans of its own. Add one or "
    "several, optimise them all, and compare them here."
)


class WhatIfPage(QWidget):
    case_opened = Signal()

    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__()
        self._document = results.document
        self._compared: Project | None = None
        self.cases: list[Case] = []
        self.worker = Background(self)
        self.worker.succeeded.connect(self._show)
        self.worker.ended.connect(self._refresh)
        entries = [(f"{each.title}…", partial(self.ask, each)) for each in QUESTIONS]
        self.new = widgets.menu_button(tr("New variant"), tr("Add a variant"), entries, "plus")
        self.offers = {
            each: widgets.button(each.title, partial(self.ask, each)) for each in QUESTIONS
        }
        self.optimise = widgets.button(
            tr("Optimise all"), partial(commands.run, Command.OPTIMISE_ALL), "primary"
        )
        self.optimise.setToolTip(
            widgets.tip(tr("Each case gets the objective and the time above."))
        )
        self.table = ResultTable(tr("The main case and its variants"), is_sortable=False)
        self.table.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
        self.table.view.setWordWrap(True)
        self.table.view.activated.connect(self._open)
        self.open_action = widgets.action(self.table.view, trc("verb", "Open"), self._open)
        self.rename_action = widgets.action(self.table.view, tr("Rename"), self._rename, "F2")
        self.price_action = widgets.action(self.table.view, tr("Price…"), self._ask_price)
        self.delete_action = widgets.action(
            self.table.view, tr("Delete"), self._delete, Qt.Key.Key_Delete
        )
        for action in (self.open_action, self.rename_action, self.price_action, self.delete_action):
            self.table.top.insertWidget(self.table.top.count() - 1, widgets.tool_button(action))
        self.table.view.selectionModel().selectionChanged.connect(self._enable)
        self.note = widgets.label(role="muted", wrap=True)
        self.table.column.addWidget(self.note)
        self.chart = Chart(_PAID)
        self.invitation = self._invitation()
        self.tabs = QTabWidget(documentMode=True)
        for title, parts in (
            (tr("Side by side"), (self.table, self.invitation)),
            (tr("By year"), (self.chart,)),
        ):
            self.tabs.addTab(widgets.holding(widgets.column(*parts, margin=4)), title)
        top = widgets.row(widgets.label(tr("Variants"), "title"), None, self.new, self.optimise)
        self.setLayout(widgets.column(top, self.tabs, margin=12))
        self._document.changed.connect(self._refresh)
        theme().changed.connect(self._draw_budget)

    def _invitation(self) -> QWidget:
        self._grid = grid = QGridLayout()
        for place, button in enumerate(self.offers.values()):
            button.setMinimumSize(190, 52)
            grid.addWidget(button, *divmod(place, _IN_A_ROW))
        text = widgets.label(_INVITATION, "muted", wrap=True)
        middle = widgets.column(widgets.label(tr("What if…"), "title"), text, grid)
        return widgets.holding(
            widgets.column(None, widgets.row(None, middle, None), None, margin=24), "card"
        )

    def showEvent(self, event: object) -> None:
        self._refresh()

    def _refresh(self) -> None:
        whole = self._document.whole
        if not self.isVisible():
            return
        for entry, (question, offer) in zip(
            self.new.menu().actions(), self.offers.items(), strict=True
        ):
            applies = bool(question.applies(whole))
            for each in (entry, offer):
                each.setVisible(applies or not question.is_rare)
                each.setEnabled(applies)
        for place, offer in enumerate(each for each in self.offers.values() if not each.isHidden()):
            self._grid.addWidget(offer, *divmod(place, _IN_A_ROW))
        self.invitation.setVisible(not whole.variants)
        self.table.setVisible(bool(whole.variants))
        self.optimise.setEnabled(bool(whole.variants))
        self.tabs.tabBar().setVisible(bool(whole.variants))
        self.tabs.setCurrentIndex(self.tabs.currentIndex() if whole.variants else 0)
        if whole.variants and whole is not self._compared and not self.worker.is_busy:
            self._compared = whole
            self.worker.start(lambda: (whole, compare_variants(whole), differences_in_words(whole)))

    def _show(self, found: tuple[Project, list[Case], list[list[str]]]) -> None:
        whole, self.cases, told_apart = found
        chosen = self.table.view.currentIndex().column()
        differences = (
            dialogs.abridged([textwrap.fill(each, _ANSWER_LETTERS) for each in own], 4) or "–"
            for own in told_apart
        )
        words, texts = Wording.of(whole), [[tr("What differs"), *differences]]
        told = (case.appraisal.in_words(words) if case.appraisal else "" for case in self.cases)
        answers = [textwrap.fill(text, _ANSWER_LETTERS) for text in told]
        texts += [[tr("Does it pay?"), *answers]] if any(answers) else []
        rows = comparison_rows(whole, self.cases, words)
        self.table.fill(["", *(case.name for case in self.cases)], [*texts, *rows])
        for row in range(len(texts)):
            self.table.view.resizeRowToContents(row)
        self.note.setText(price_note(*whole.cases.values()))
        if chosen > 0:
            self.table.view.selectColumn(min(chosen, len(self.cases)))
        self._enable()
        self._draw_budget()

    def _draw_budget(self) -> None:
        whole = self._document.whole
        self.chart.title.setText(_PAID if whole.has_prices else tr("Visits by year"))
        series = [
            (case.name, list(dict(case.budget)), list(dict(case.budget).values()), colour)
            for case, colour in zip(self.cases, cycle(palette.SERIES))
            if case.budget
        ]
        draw_by_year(self.chart, series, whole.currency if whole.has_prices else tr("Visits"))

    def ask(self, question: Question) -> None:
        with dialogs.reporting(self, tr("Mend the main case first")):
            dialog = VariantDialog(self, self._document.whole, question)
            dialog.accepted.connect(lambda: self._add(dialog, question is COPY))
            dialog.open()

    def _add(self, dialog: VariantDialog, is_to_edit: bool) -> None:
        assert dialog.made
        with dialogs.reporting(self, tr("The variant was not added")):
            whole = with_new_variant(self._document.whole, *dialog.made)
            in_view = dialog.made[0] if is_to_edit else self._document.variant
            self._document.edit_whole(trc("undo", "add variant"), whole, in_view)
            self.tabs.setCurrentIndex(0)

    def _chosen(self) -> list[str | None]:
        names = list(self._document.whole.cases)
        return [names[n - 1] for n in self.table.view.selected_block()[1] if 0 < n <= len(names)]

    def _enable(self) -> None:
        chosen = self._chosen()
        self.open_action.setEnabled(len(chosen) == 1)
        self.rename_action.setEnabled(len(chosen) == 1 and None not in chosen)
        self.price_action.setEnabled(self.rename_action.isEnabled())
        self.price_action.setVisible(self._document.whole.has_prices)
        self.delete_action.setEnabled(any(chosen))

    def _open(self) -> None:
        for name in self._chosen()[:1]:
            self._document.switch(name)
            self.case_opened.emit()

    def _rename(self) -> None:
        document, old = self._document, self._chosen()[0]
        new = dialogs.ask_text(self, tr("Rename the variant"), tr("Name"), old or "")
        with dialogs.reporting(self, tr("The variant was not renamed")):
            if new is not None and new != old:
                require_variant_name(document.whole, new)
                variants = tuple(
                    each.alike(new, each.project) if each.name == old else each
                    for each in document.whole.variants
                )
                in_view = new if document.variant == old else document.variant
                whole = replace(document.whole, variants=variants)
                document.edit_whole(trc("undo", "rename variant"), whole, in_view)

    def _ask_price(self) -> None:
        document, name = self._document, self._chosen()[0]
        dialog = PriceDialog(self, name or "", document.whole.variant(name))

        def set_price() -> None:
            whole = document.whole.with_variant(name, dialog.priced())
            document.edit_whole(trc("undo", "price variant"), whole, document.variant)

        dialog.accepted.connect(set_price)
        dialog.open()

    def _delete(self) -> None:
        whole, in_view = self._document.whole, self._document.variant
        for name in filter(None, self._chosen()):
            whole = whole.without_variant(name)
        self._document.edit_whole(
            trc("undo", "delete variant"), whole, in_view if in_view in whole.cases else None
        )
