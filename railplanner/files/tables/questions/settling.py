"""The order in which a table's questions come."""

from dataclasses import replace

from railplanner.files.tables.questions.distances import settle_distances
from railplanner.files.tables.questions.doubts import settle_doubts
from railplanner.files.tables.questions.meters import RUN, for_periods, settle_meters
from railplanner.files.tables.questions.saved_rows import with_rows_settled
from railplanner.files.tables.questions.skipped_columns import with_columns_settled
from railplanner.files.tables.questions.unknown_values import settle_unknown
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Source, Values
from railplanner.model import Project
from railplanner.model.columns import READINGS, SERVICES, VEHICLES


def before_reading(source: Source, findings: Findings) -> Source:
    source = with_columns_settled(with_rows_settled(source, findings), findings)
    if RUN in source.layout.names:
        return replace(source, columns=for_periods(tuple(source.columns)))
    return source


def after_reading(table: Values, project: Project, pace: float, findings: Findings) -> None:
    """`project` has the tables that this one refers to. `pace` is that of `fastest_pace`."""
    settle_unknown(table, project, findings)
    settle_doubts(table, findings)
    if table.source.table in (VEHICLES.name, SERVICES.name):
        settle_distances(table, project, pace, findings)
    if table.source.table == READINGS.name:
        settle_meters(table, project, findings)
