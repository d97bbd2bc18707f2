"""An older mapping knows a row only by its first text, which several rows may share."""

from dataclasses import replace

from railplanner.files.tables.options import Question, key_for
from railplanner.files.tables.sources.sheet import text_of
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Source
from railplanner.text import listed, tr

_ALL, _NONE = "all", "none"
_MOST_OFFERED = 20


def with_rows_settled(source: Source, findings: Findings) -> Source:
    layout, cells = source.layout, source.sheet.rows
    mends, skipped = dict(layout.mends), set(layout.skipped_rows)
    key = min(layout.columns, key=lambda n: layout.columns[n] != source.columns[0].name, default=0)
    for unsure in layout.unsure:
        names = {row: "".join(map(text_of, cells[row][key : key + 1])) for row in unsure.rows}
        text = tr(
            "{place}: the mapping changes a row that begins with '{text}', but so do rows {rows}",
            code="ambiguous_row",
            place=source.sheet.place,
            text=unsure.text,
            rows=listed([row + 1 for row in unsure.rows]),
        )
        option = key_for("row", unsure.text)
        chosen = findings.options.answers.get(option, "")
        offered = list(dict.fromkeys(filter(None, names.values())))[:_MOST_OFFERED]
        offered += [chosen] if set(chosen.split("|")) <= set(names.values()) else []
        answers = {name: name for name in offered if name}
        answers |= {_ALL: tr("All of them"), _NONE: tr("None of them")}
        answer = findings.ask(Question(option, text, tuple(answers.items()), "", "row")) or _NONE
        rows = [row for row in unsure.rows if answer == _ALL or names[row] in answer.split("|")]
        if unsure.column is None:
            skipped.update(rows)
        else:
            mends |= {(row, unsure.column): unsure.now for row in rows}
    return replace(source, layout=replace(layout, mends=mends, skipped_rows=frozenset(skipped)))
