"""The plan's table: narrow months under their years, with each stint's job written across it."""

from itertools import groupby

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from railplanner.gui.charts.base import translucent
from railplanner.gui.pages.views.plan_model import PlanModel
from railplanner.gui.widgets.tables import LEFT, Index, Role, Table
from railplanner.gui.widgets.theme import colours
from railplanner.text import spell_date, tr

_LEAST_MONTH_PIXELS, _WIDE_MONTH_PIXELS = 13, 90


class _YearsOverMonths(QHeaderView):
    def __init__(self, model: PlanModel) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._plan = model
        self.setMinimumSectionSize(1)
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(1, 2 * self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        half, width = self.height() // 2, self.defaultSectionSize()
        pattern = "LLL" if width > 36 else "LLLLL"  # a short name, or its initial
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(colours().window))
            for year, group in groupby(range(self.count()), lambda n: self._plan.month(n).year):
                months = list(group)
                left = self.sectionViewportPosition(months[0])
                painter.setPen(QColor(colours().muted))
                painter.drawLine(left - 1, 0, left - 1, self.height())
                for place, month in enumerate(months):
                    box = QRect(left + place * width, half, width, half)
                    text = spell_date(self._plan.month(month).first_day, pattern)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
                painter.setPen(QColor(colours().text))
                box = QRect(left, 0, len(months) * width, half) & self.viewport().rect()
                painter.drawText(box.adjusted(4, 0, 0, 0), LEFT, str(year))


class _Cell(QStyledItemDelegate):
    def __init__(self, grid: "PlanGrid", model: PlanModel) -> None:
        super().__init__(grid)
        self._plan = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, cell = option.rect.adjusted(0, 1, 0, -1), (index.row(), index.column())
        if shade := index.data(Role.BackgroundRole):
            painter.fillRect(box, shade)
        if self._plan.outcome.pinned[cell]:
            painter.fillRect(box.adjusted(0, box.height() - 2, 0, 0), QColor(colours().good))
        if self._plan.outcome.reassigned[cell]:
            painter.fillRect(QRect(box.left(), box.top(), 2, box.height()), QColor(colours().text))
        elif self._plan.month(cell[1]).month == 1:
            painter.fillRect(option.rect.adjusted(0, 0, 1 - box.width(), 0), QColor(colours().line))
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, translucent(colours().good, 110))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QColor(colours().text))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))


class PlanGrid(Table):
    def __init__(self, model: PlanModel) -> None:
        super().__init__(tr("Plan"), model)
        self._plan, self._is_wide = model, False
        self.setHorizontalHeader(_YearsOverMonths(model))
        self.setItemDelegate(_Cell(self, model))
        self.setAlternatingRowColors(False)
        self.setShowGrid(False)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.horizontalScrollBar().valueChanged.connect(lambda: self.viewport().update())
        model.modelReset.connect(self._fit_months)

    def set_wide(self, is_wide: bool) -> None:
        self._is_wide = is_wide
        self._fit_months()

    def _fit_months(self) -> None:
        fitted = self.viewport().width() // max(self._plan.columnCount(), 1)
        least = _WIDE_MONTH_PIXELS if self._is_wide else _LEAST_MONTH_PIXELS
        self.horizontalHeader().setDefaultSectionSize(max(fitted, least))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_months()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        area, width = self.viewport().rect(), self.horizontalHeader().defaultSectionSize()
        last = self.rowAt(event.rect().bottom())
        rows = range(self.rowAt(event.rect().top()), last + 1 or self._plan.rowCount())
        with QPainter(self.viewport()) as painter:
            for row in rows if rows.start >= 0 else ():
                for month, months, text, is_job in self._plan.stints(row):
                    corner = self.columnViewportPosition(month), self.rowViewportPosition(row)
                    box = QRect(*corner, months * width, self.rowHeight(row))
                    box = box.intersected(QRect(0, box.top(), area.width(), box.height()))
                    if box.width() > 2 * _LEAST_MONTH_PIXELS:
                        painter.setPen(QColor(colours().text if is_job else colours().muted))
                        text = self.fontMetrics().elidedText(
                            text, Qt.TextElideMode.ElideMiddle, box.width() - 6
                        )
                        painter.drawText(box.adjusted(5, 0, 0, 0), LEFT, text)
