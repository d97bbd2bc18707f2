"""The timeline's page, with its filters and zoom."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QLineEdit

from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts import layers
from railplanner.gui.charts.timeline import Timeline
from railplanner.gui.pages.timeline.editor import Editor
from railplanner.gui.pages.timeline.pointer_and_keys import PointerAndKeys
from railplanner.gui.pages.timeline.selection import Visit
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.computed import Computed
from railplanner.gui.project.results import Results
from railplanner.simulation import Outcome
from railplanner.text import tr, trc


class TimelineView(ResultView):
    vehicle_chosen = Signal(str)
    selected = Signal(str, object, str)  # as VehicleView.choose takes them

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.levels: dict[str, QAction] = {}
        self.name = QLineEdit(placeholderText=tr("Filter by name"), clearButtonEnabled=True)
        self.name.setAccessibleName(tr("Filter the vehicles by name"))
        self.name.setFixedWidth(130)
        self.type, self.workshop = widgets.choice(tr("Type")), widgets.choice(tr("Workshop"))
        self._level_menu = widgets.menu_button(
            trc("verb", "Show"), tr("What is shown"), (), "filter"
        )
        self.spans, self.as_agreed = (
            QAction(tr("Likely dates"), self),
            QAction(tr("The agreed plan"), self),
        )
        self.beside = QAction(tr("Baseline beside it"), self)
        for entry in (self.spans, self.as_agreed, self.beside):
            entry.setCheckable(True)
            entry.setChecked(entry is not self.beside)
            entry.toggled.connect(self.redraw)
        self._past = Computed(self)
        for worker in (self._past, results.ranging):
            worker.ready.connect(self._add_layers)
        self.figures = widgets.line("muted")
        zooms = [
            widgets.icon_button(widgets.action(self.content, text, slot, key, picture))
            for text, slot, key, picture in (
                (tr("Zoom in"), lambda: self._zoom(2), "+", "zoom-in"),
                (tr("Zoom out"), lambda: self._zoom(0.5), "-", "zoom-out"),
                (tr("Show all"), lambda: self.chart.show_all(), "0", "span"),
            )
        ]
        filters = self.name, self.type, self.workshop, self._level_menu
        self.chart: Timeline = Timeline(*filters, *zooms)
        self.chart.top.insertWidget(1, self.figures, 100)
        self.editor = Editor(results, self.chart)
        PointerAndKeys(self.chart, self.editor).vehicle_chosen.connect(self._open)
        self.editor.selected.connect(self._tell_of_selection)
        self.editor.open_action.triggered.connect(self._open_selected)
        self.content.addActions(self.editor.actions())
        widgets.action(
            self.content, tr("Filter"), self.name.setFocus, QKeySequence.StandardKey.Find
        )
        self.content.setLayout(
            widgets.column(self.chart, self.editor, margin=10, spacing=4, grow=self.chart)
        )
        for signal in (self.name.textChanged, self.type.activated):
            signal.connect(self.redraw)
        self.workshop.currentIndexChanged.connect(self._show_load)
        self.editor.workshop_wanted.connect(self.workshop.setCurrentIndex)
        self.document.replaced.connect(self._clear_filters)

    def _open(self, vehicle: int) -> None:
        self.vehicle_chosen.emit(self.editor.outcome.plan.vehicles[vehicle])
        self._tell_of_selection()

    def _open_selected(self) -> None:
        if self.editor.selection:
            self._open(self.editor.selection.vehicle)

    def _tell_of_selection(self) -> None:
        if own := self.editor.selection:
            visit = (own.visit.start, own.in_words()) if isinstance(own, Visit) else (None, "")
            self.selected.emit(self.editor.outcome.plan.vehicles[own.vehicle], *visit)

    def _zoom(self, factor: float) -> None:
        self.chart.zoom(factor, self.editor.day)

    def _clear_filters(self) -> None:
        self.type.setCurrentIndex(0)
        self.name.clear()

    def go_to(self, vehicle: int | None, day: int, prefer_month: bool = False) -> None:
        """Select what happens to a vehicle on a day of the horizon."""
        self.results.worker.finish()
        if vehicle is not None and vehicle not in self.chart.vehicles:
            self._clear_filters()
            self.redraw()
        if vehicle is not None:
            self.editor.select_at(vehicle, day, prefer_month)
        self.chart.reveal(vehicle, day)
        self.chart.canvas.setFocus()

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, words = outcome.project, Wording.of(self.document.project)
        self._list_levels(project.level_names)
        kinds = list(dict.fromkeys(vehicle.type for vehicle in project.vehicles))
        _offer(self.type, [tr("All types"), *kinds], len(kinds) > 1)
        _offer(self.workshop, [each.name for each in outcome.workshops], len(outcome.workshops) > 1)
        text, place = self.name.text().strip().casefold(), self.type.currentIndex()
        wanted = kinds[place - 1 : place] if place else kinds
        vehicles = [
            number
            for number, vehicle in enumerate(project.vehicles)
            if vehicle.type in wanted and text in vehicle.name.casefold()
        ]
        self.beside.setEnabled(outcome is not baseline)
        is_beside = self.beside.isChecked() and outcome is not baseline
        hidden = {name for name, entry in self.levels.items() if not entry.isChecked()}
        behind = self._layers(outcome)
        self.chart.show_plans(outcome, baseline if is_beside else None, hidden, vehicles, behind)
        self._show_load()
        self.editor.show_plan(outcome, hidden)
        self.figures.setText(words.headline(words.measures[0], outcome.figures, baseline.figures))

    def _add_layers(self) -> None:
        """They come late, and must not disturb what is selected or being dragged."""
        if self.isVisible() and self.drawn and self.currentWidget() is self.content:
            self.chart.show_layers(self._layers(self.drawn[0]))
        else:
            self.drawn = None

    def _layers(self, outcome: Outcome) -> layers.Layers:
        project, nothing = outcome.project, layers.Layer(outcome.project, ())
        self.as_agreed.setVisible(project.agreed is not None)
        past, subject = None, (project.services, project.closed_months, project.fingerprint)
        if project.services or project.closed_months:
            past = self._past.of(subject, partial(layers.past_of, project))
        spans = self.results.ranges() if self.spans.isChecked() else None
        return layers.Layers(
            past or nothing,
            layers.agreed_behind(project, outcome.plan) if self.as_agreed.isChecked() else nothing,
            layers.spans_of(project, spans or ()),
        )

    def _show_load(self) -> None:
        self.chart.show_load(self.workshop.currentIndex() if self.workshop.count() else None)

    def _list_levels(self, names: tuple[str, ...]) -> None:
        if tuple(self.levels) != names:
            menu = self._level_menu.menu()
            menu.clear()
            menu.addActions([self.beside, self.spans, self.as_agreed])
            menu.addSeparator()
            self.levels = {name: menu.addAction(widgets.literal(name)) for name in names}
            for entry in self.levels.values():
                entry.setCheckable(True)
                entry.setChecked(True)
                entry.toggled.connect(self.redraw)


def _offer(box: QComboBox, texts: list[str], is_a_choice: bool) -> None:
    widgets.refill(box, texts)
    box.setVisible(is_a_choice)
