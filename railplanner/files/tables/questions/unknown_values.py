"""Types, vehicles and levels that the project does not have. Each is asked about once."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railplanner.files.tables.options import SKIP, UNKNOWN, Question, key_for
from railplanner.files.tables.questions import names
from railplanner.files.tables.sources.sheet import letter_of
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.values import Values
from railplanner.model import Project
from railplanner.model.columns import LOGS, VEHICLES
from railplanner.model.problems import unknown_level, unknown_name
from railplanner.model.rows import grouped_by
from railplanner.text import tr, trc

# What else is said of a visit, in a vehicle's row.
_WITH_A_LEVEL = {
    "last_level": ("last_date", "last_km", "last_odometer"),
    "workshop_level": ("back_on",),
}
_MOST_CHOICES = 30
AS_IT_IS = ""  # so that the project's checks refuse it


class LevelUse(NamedTuple):
    row: int
    column: str | int  # a name in the table, or a place in the sheet
    text: str
    vehicle: str
    policy: str


def settle_unknown(table: Values, project: Project, findings: Findings) -> None:
    """Each becomes a known name, or its row is skipped."""
    is_log = table.source.table in LOGS
    for column in table.given:
        if column.refers_to in ("type", "vehicle") and column.name == column.refers_to:
            known = project.names_of(column.name)
            if is_log:
                known = sorted(project.logged_vehicles)
            _settle_names(table, column.name, known, findings)
    for name in ("level", *_WITH_A_LEVEL):
        if name in table.columns and "vehicle" in table.columns:
            _settle_levels(table, name, project, findings)


def _otherwise(table: Values) -> str | None:
    """A log often has rows that are no concern of the plan. Elsewhere it is likelier a slip."""
    return None if table.source.table in LOGS else AS_IT_IS


def _twin(table: Values, text: str, known: Sequence[str], findings: Findings) -> str | None:
    if twin := names.twin_of(text, known):
        note = tr(
            "'{text}' has a letter from another alphabet, and is read as '{name}'",
            text=text,
            name=twin,
        )
        findings.note(table, note)
    return twin


def _settle_names(table: Values, kind: str, known: Sequence[str], findings: Findings) -> None:
    cells, usual = table.columns[kind], set(known)
    strays = (row for row, cell in enumerate(cells if known else ()) if cell and cell not in usual)
    by_text, skipped = grouped_by(strays, cells.__getitem__), set[int]()
    by_number = grouped_by(known if by_text else (), names.numbers_in)
    is_foreign = not "".join([*known, *by_text]).isascii()
    for text, rows in by_text.items():
        answer = _twin(table, text, known, findings) if is_foreign else None
        if not answer:
            guess = (
                names.vehicle_for_number(text, by_number)
                if kind == "vehicle"
                else names.name_for_code(text, known)
            )
            key, given = key_for(kind, text), findings.options.answers.get(key_for(kind, text))
            choices = known if kind != "vehicle" and len(known) <= _MOST_CHOICES else [guess]
            offered = dict.fromkeys(filter(usual.__contains__, (*choices, given)))
            answers = (*((n, n) for n in offered if n), (SKIP, tr("Skip these rows")))
            fact = tr(
                "{place}: {fault}", place=table.place(rows[0], kind), fault=unknown_name(kind, text)
            )
            question = Question(key, fact, answers, guess or "", UNKNOWN, len(rows))
            answer = findings.ask(question, _otherwise(table))
        if answer in usual:
            for row in rows:
                cells[row] = answer
        elif answer != AS_IT_IS:
            skipped.update(rows)
    findings.skip_rows(table, skipped, trc("why a row was skipped", "its name is not known"))


def _settle_levels(table: Values, column: str, project: Project, findings: Findings) -> None:
    types = {vehicle.name: vehicle.type for vehicle in project.vehicles}
    vehicles, cells, uses = table.columns["vehicle"], table.columns[column], []
    own_types = table.columns.get("type") if table.source.table == VEHICLES.name else None
    known = {(level.policy, level.name) for level in project.policies}
    for row, text in enumerate(cells):
        kind = (own_types and own_types[row]) or types.get(vehicles[row], "")
        policy = project.policy_by_type.get(kind)
        if text and policy in project.levels_by_policy and (policy, text) not in known:
            uses.append(LevelUse(row, column, text, vehicles[row], policy or ""))
    meanings, skipped = levels_for(uses, table, project, findings), set()
    for use in uses:
        if (meaning := meanings[use.text, use.policy]) not in (None, AS_IT_IS):
            cells[use.row] = meaning
        elif meaning is None and column in _WITH_A_LEVEL:
            for name in table.columns.keys() & {column, *_WITH_A_LEVEL[column]}:
                table.blank(use.row, name)
        elif meaning is None:
            skipped.add(use.row)
    findings.skip_rows(table, skipped, trc("why a row was skipped", "its level is not known"))


def levels_for(
    uses: Sequence[LevelUse], table: Values, project: Project, findings: Findings
) -> Mapping[tuple[str, str], str | None]:
    """By text and policy: the level, AS_IT_IS, or None to leave those visits out.

    One answer serves all the policies that have that level, however they spell it."""
    found: dict[tuple[str, str], str | None] = {}
    for (text, policy), same in grouped_by(uses, lambda use: (use.text, use.policy)).items():
        known = [level.name for level in project.levels_by_policy[policy]]
        answer = _twin(table, text, known, findings) or findings.ask(
            _about(same, known, table, findings), _otherwise(table)
        )
        level = names.spelt_like(answer, known) if answer else None
        found[text, policy] = AS_IT_IS if answer == AS_IT_IS else level
        if answer == SKIP:
            findings.note(table, tr("the visits of '{level}' were left out", level=text))
    return found


def _key_and_spellings(
    use: LevelUse, known: list[str], findings: Findings
) -> tuple[str, list[str]]:
    """A policy gets a question of its own only where it lacks the level that the others chose.
    Its levels are offered as the others spell them."""
    own = key_for("level", use.text, "of", use.policy)
    for key in (key_for("level", use.text), own):
        given, asked = findings.options.answers.get(key, SKIP), findings.asked.get(key)
        if given == SKIP or names.spelt_like(given, known):
            others = [*dict(asked.answers if asked else ()), given]
            return key, [names.spelt_like(name, others) or name for name in known]
    return own, known


def _about(
    uses: Sequence[LevelUse], known: list[str], table: Values, findings: Findings
) -> Question:
    first = uses[0]
    key, spelt = _key_and_spellings(first, known, findings)
    column = first.column if isinstance(first.column, str) else letter_of(first.column)
    fault = unknown_level(first.vehicle, first.text[:60])
    guess = names.name_for_code(first.text, known)
    return Question(
        key,
        tr("{place}: {fault}", place=table.place(first.row, column), fault=fault),
        (*((name, name) for name in spelt), (SKIP, tr("Leave these visits out"))),
        spelt[known.index(guess)] if guess else "",
        UNKNOWN,
        len(uses),
    )
