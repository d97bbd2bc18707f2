"""Each heavy visit with the likely span of its start."""

from railplanner.analysis.risk.ranges import errors_in_words, ranges_listing
from railplanner.gui import widgets
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr

_MEANING = tr("If the plan is left as it is, a visit starts inside its span in eight cases of ten.")


class DatesView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.note, self.table = (
            widgets.label(role="muted", wrap=True),
            ResultTable(tr("Heavy visits")),
        )
        self.content.setLayout(widgets.column(self.note, self.table, margin=12, grow=self.table))
        results.ranging.ready.connect(self.redraw)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        spans = self.results.ranges()
        self.note.setText(sentences(_MEANING, errors_in_words(self.results.errors)))
        text = tr("Simulating…") if spans is None else tr("The plan has no heavy visits.")
        self.table.show_listing(ranges_listing(spans or ()), text)
