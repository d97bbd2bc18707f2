"""Which sheet is which table and which column is which: guessed, remembered or chosen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from railplanner.files.tables.mapping import guess
from railplanner.files.tables.mapping.saved import (
    SheetMapping,
    identities,
    locate,
    mapping_of,
    part_from,
)
from railplanner.files.tables.sources.sheet import Sheet, text_of
from railplanner.files.tables.structure.bound_sheet import (
    IMPORTED,
    Mode,
    Part,
    columns_for,
    table_named,
)
from railplanner.files.tables.structure.fleet_lists import AS_OF, LIST_COLUMNS, USUAL_KM
from railplanner.files.tables.structure.layout import (
    PREFIX,
    Layout,
    head_of,
    headers_of,
    key_of,
    match_headers,
)
from railplanner.files.tables.structure.planned_months import Planned, month_columns
from railplanner.model import Project
from railplanner.model.columns import POLICIES, VEHICLES, Column, Table
from railplanner.text import tr

# Their headers are too like another table's to be known by those alone.
_KNOWN_BY_NAME = ("types", "pins", "bookings", "budgets", "closures", "taken_bays")


class Choices:
    """`parts` holds the sheets that are used, by their place in `sheets`. While `together` is set,
    a choice of table, header or columns also holds for the sheets with the same headers."""

    def __init__(
        self,
        sheets: Sequence[Sheet],
        project: Project,
        saved: Sequence[SheetMapping] = (),
        parts: Sequence[Part] = (),
    ) -> None:
        """`parts` are other sheets that are already chosen."""
        self.sheets, self._project, self.together = sheets, project, True
        self.parts: dict[int, Part] = dict(enumerate(parts, len(sheets)))
        self._named = {table_named(sheet.name) for sheet in sheets if not sheet.is_hidden}
        recalled = {n: _recall(sheet, saved) for n, sheet in enumerate(sheets)}
        # The policies' levels name the vehicles' history columns, so they come first.
        for tables in ([POLICIES], IMPORTED.values()):
            for place in (n for n in range(len(sheets)) if n not in self.parts):
                part = self._first_choice(sheets[place], recalled[place])
                if part and part.table in tables:
                    self.parts[place] = part
        self._tell_fleets_apart()

    def columns_of(self, table: Table) -> tuple[Column, ...]:
        return columns_for(table, self._project, self.parts.values())

    def offered_for(self, place: int) -> list[Column]:
        """What a sheet's columns can be. One fleet's list has no use for the others' levels."""
        if not (part := self.parts.get(place)):
            return []
        kind, columns = part.layout.fixed.get("type"), self.columns_of(part.table)
        policy = self._project.policy_by_type.get(kind or "", kind)
        own = {level.name for level in self._project.levels_by_policy.get(policy or "", ())}
        for other in (each for each in self.parts.values() if each.table is POLICIES):
            own.update(
                other.names_in("level") if other.layout.fixed.get("policy") == policy else ()
            )
        is_one_fleet = policy and own and "type" not in part.layout.columns.values()
        used = part.layout.names
        return [c for c in columns if not is_one_fleet or c.level in (None, *own) or c.name in used]

    def mappings(self) -> tuple[SheetMapping, ...]:
        return tuple(
            mapping_of(self.parts[n])
            if n in self.parts
            else SheetMapping(sheet.name, "", _top_of(sheet))
            for n, sheet in enumerate(self.sheets)
        )

    def _mode(self, table: Table) -> Mode:
        return Mode.UPDATE if getattr(self._project, table.name, ()) else Mode.ADD

    def _first_choice(self, sheet: Sheet, saved: SheetMapping | None) -> Part | None:
        if saved:
            return self._recalled(saved, sheet) if saved.table else None
        if sheet.is_hidden:
            return None
        if name := table_named(sheet.name):
            is_free = name in IMPORTED.keys() - {part.table.name for part in self.parts.values()}
            return self.guessed(sheet, IMPORTED[name]) if is_free else None
        hints = guess.tables_in_name(sheet.name)
        fits: dict[tuple[int, int], Part] = {}
        for table in () if sheet.is_empty else IMPORTED.values():
            is_possible = table.name in hints or table.name not in _KNOWN_BY_NAME
            if is_possible and table.name not in self._named:
                part = self.guessed(sheet, table)
                if fit := guess.fit_of(sheet, table, replace(part.layout, fixed={})):
                    fits[fit + 2 if table.name in hints else fit, -len(fits)] = part
        return replace(fits[max(fits)], is_guess=True) if fits else None

    def _recalled(self, saved: SheetMapping, sheet: Sheet) -> Part:
        table = IMPORTED[saved.table]
        names = {column.name for column in self.columns_of(table)}
        part = replace(part_from(saved, sheet, self.columns_of(table)), mode=self._mode(table))
        part = part.with_layout(
            columns={n: name for n, name in part.layout.columns.items() if name in names},
            fixed={name: text for name, text in part.layout.fixed.items() if name in names},
        )
        if saved.as_of and AS_OF.name not in part.layout.names:  # last month's date will not do
            part = part.with_layout(fixed={**part.layout.fixed, AS_OF.name: tr("which day?")})
        return part if key_of(saved.sheet) == key_of(sheet.name) else self._completed(part)

    def guessed(self, sheet: Sheet, table: Table) -> Part:
        layout = guess.guess_layout(sheet, table, self.columns_of(table))
        return self._completed(Part(table, sheet, layout, self._mode(table)))

    def _completed(self, part: Part) -> Part:
        """With guesses at what a sheet for one fleet leaves to its name and its title."""
        layout = part.layout
        found: dict[str, str] = {}
        column = guess.FLEET_COLUMN.get(part.table.name)
        if column and column not in layout.names:
            name = self._type_of(part) if part.table is VEHICLES else self._policy_of(part)
            found |= {column: name} if name else {}
        if part.table is VEHICLES and layout.names.isdisjoint(USUAL_KM):
            above = guess.labelled_above(part.sheet, layout)
            found |= {name: above[name] for name in USUAL_KM if name in above}
        if part.table is VEHICLES and AS_OF.name not in layout.names:
            day = guess.date_in_title(part.sheet, layout)
            found |= {AS_OF.name: day} if day else {}
        return part.with_layout(
            fixed={**layout.fixed, **found}, guessed=layout.guessed | set(found)
        )

    def _fleet_of(self, sheet: Sheet, layout: Layout) -> str:
        return guess.labelled_above(sheet, layout).get("type") or guess.fleet_in_name(sheet.name)

    def _policy_of(self, part: Part) -> str:
        """That of the list which it is named after, or else its own."""
        name = part.sheet.name
        for other in (each for each in self.sheets if guess.has_one_more_word(name, each.name)):
            layout = guess.guess_layout(other, VEHICLES, VEHICLES.columns + LIST_COLUMNS)
            if "vehicle" in layout.names and (fleet := self._fleet_of(other, layout)):
                return fleet
        own = self._fleet_of(part.sheet, part.layout)
        return guess.fleet_in_name(name) or own or ("" if part.mode is Mode.UPDATE else name)

    def _type_of(self, part: Part) -> str:
        known = self._types()
        for name in (self._fleet_of(part.sheet, part.layout), part.sheet.name):
            key = key_of(guess.fleet_in_name(name))
            same = (each for each in known if key_of(guess.fleet_in_name(each)) == key)
            if found := name if name in known else next(same, ""):
                return found
        return known[0] if len(known) == 1 and part.mode is not Mode.UPDATE else ""

    def _types(self) -> list[str]:
        """Those that the project will have. Without a table of them, each policy is one."""
        found = {"type": [row.name for row in self._project.types], "policy": []}
        found["policy"] += self._project.levels_by_policy
        for part in self.parts.values():
            if column := {"types": "type", "policies": "policy"}.get(part.table.name):
                found[column] += filter(
                    None, [*part.names_in(column), part.layout.fixed.get(column)]
                )
        return list(dict.fromkeys(found["type"] or found["policy"]))

    def _tell_fleets_apart(self) -> None:
        """Fleets that share names get their type before them. A second list of the same fleet is
        more likely an old copy, and is left for the user to choose."""
        lists = {n: part for n, part in self.parts.items() if part.table is VEHICLES}
        names = {
            n: set(part.names_in("vehicle", surely=True))
            for n, part in lists.items()
            if len(lists) > 1
        }
        for place in names:
            part, kind = lists[place], lists[place].layout.fixed.get("type")
            others = [n for n in names if n != place and names[n] & names[place]]
            if any(n < place and lists[n].layout.fixed.get("type") == kind for n in others):
                if part.is_guess:
                    del self.parts[place]
            elif (
                "type" in part.layout.guessed & set(part.layout.fixed)
                and not part.layout.prefix
                and any(lists[n].layout.fixed.get("type") != kind for n in others)
            ):
                guessed = part.layout.guessed | {PREFIX}
                self.parts[place] = part.with_layout(prefix=f"{kind} ", guessed=guessed)

    def _signature(self, sheet: Sheet, layout: Layout) -> set[tuple[str, int]]:
        own = identities(self._headers(sheet, layout))
        months = month_columns(sheet, replace(layout, columns={}), self._project.start)
        return {each for n, each in enumerate(own) if each[0] and n not in months}

    def alike(self, place: int) -> dict[int, Layout]:
        """The other sheets with the same headers, each with where its own header is."""
        part, found = self.parts[place], {}
        own = self._signature(part.sheet, part.layout)
        every_header = tuple((header, "any" if header else "") for header in part.headers)
        saved = SheetMapping("", "", every_header, part.layout.header_rows)
        for number, sheet in enumerate(self.sheets if len(own) > 1 else ()):
            is_free = number not in self.parts and not (sheet.is_hidden or table_named(sheet.name))
            if number != place and (is_free or number in self.parts):
                layout = locate(saved, sheet)[0]
                if self._signature(sheet, layout) == own:
                    found[number] = replace(layout, columns={})
        return found

    def _put(self, place: int, part: Part, spreads: bool = True) -> None:
        before, old = set(self.columns_of(VEHICLES)), self.parts.get(place)
        self.parts[place] = part = replace(part, is_guess=False)
        for number, header in self.alike(place).items() if self.together and spreads else ():
            other = self.parts.get(number)
            was_skipped_too = other is None and (
                old is None or old.layout.header != part.layout.header
            )
            if was_skipped_too or (other and other.table in (part.table, old and old.table)):
                self.parts[number] = self._copied(part, self.sheets[number], other, header)
        if new := [column for column in self.columns_of(VEHICLES) if column not in before]:
            for number, other in self.parts.items():
                if other.table is VEHICLES:
                    found = match_headers(other.headers, new)
                    sure = {n: c for n, c in other.layout.columns.items() if n not in found}
                    self.parts[number] = other.with_layout(columns={**found, **sure})
        if old is None or old.table is not part.table:
            self._tell_fleets_apart()

    def _headers(self, sheet: Sheet, layout: Layout) -> list[str]:
        return headers_of(sheet, layout.header, layout.header_rows)

    def _copied(self, part: Part, sheet: Sheet, own: Part | None, header: Layout) -> Part:
        """`part`'s table and columns for another sheet, which keeps what is its own."""
        found = locate(mapping_of(part), sheet)[0] if part.layout.columns else header
        kept = own.layout if own and own.table is part.table else found
        guessed = (part.layout.guessed & found.names) | (kept.guessed - set(kept.columns.values()))
        layout = replace(
            kept,
            header=found.header,
            header_rows=found.header_rows,
            columns=found.columns,
            guessed=guessed,
            declined=part.layout.declined
            if part.headers == self._headers(sheet, found)
            else kept.declined,
        )
        copy = Part(
            part.table, sheet, _without_stale_guesses(layout), part.mode, planned=part.planned
        )
        return copy if own and own.table is part.table else self._completed(copy)

    def set_table(self, place: int, table: Table | None) -> None:
        if table is None:
            self.parts.pop(place, None)
        else:
            self._put(place, self.guessed(self.sheets[place], table))

    def set_mode(self, place: int, mode: Mode) -> None:
        self._put(place, replace(self.parts[place], mode=mode))

    def set_planned(self, place: int, planned: Planned | None) -> None:
        self._put(place, replace(self.parts[place], planned=planned))

    def set_header(self, place: int, header: int, rows: int) -> None:
        part = self.parts[place].with_layout(header=header, header_rows=rows)
        columns = self.columns_of(part.table)
        exact = Layout(header, match_headers(part.headers, columns), rows)
        found = guess.guess_under(part.sheet, part.table, columns, exact)
        if found.columns:
            guessed = found.guessed | (part.layout.guessed - set(part.layout.columns.values()))
            part = part.with_layout(columns=found.columns, guessed=guessed)
        self._put(place, part)

    def set_column(self, place: int, column: int, name: str) -> None:
        """An empty name skips the column."""
        layout = self.parts[place].layout
        kept = {n: old for n, old in layout.columns.items() if n != column and old != name}
        if name:
            kept[column] = name
        layout = _without_stale_guesses(replace(layout, columns=kept))
        declined = layout.declined - {column} if name else layout.declined | {column}
        layout = replace(layout, guessed=layout.guessed - {name}, declined=declined)
        self._put(place, replace(self.parts[place], layout=layout))

    def set_fixed(self, place: int, name: str, text: str) -> None:
        """An empty text takes the value away."""
        layout = self.parts[place].layout
        fixed = {key: value for key, value in {**layout.fixed, name: text}.items() if value}
        self.change(place, fixed=fixed, guessed=layout.guessed - {name})

    def change(self, place: int, **layout: Any) -> None:
        """What belongs to one sheet alone: its last row, its prefix, its mended cells."""
        self._put(place, self.parts[place].with_layout(**layout), spreads=False)


def _without_stale_guesses(layout: Layout) -> Layout:
    """A fixed value that was guessed gives way to a column."""
    stale = layout.guessed & set(layout.columns.values()) & set(layout.fixed)
    return replace(layout, fixed={n: text for n, text in layout.fixed.items() if n not in stale})


def _top_of(sheet: Sheet) -> tuple[tuple[str, str], ...]:
    """Tells a skipped sheet from another file's of the same name, such as "Sheet1"."""
    head, filled = head_of(sheet, 1)
    return tuple((guess.undated(text), "") for n in filled for text in headers_of(head, n)[:8])


def _recall(sheet: Sheet, saved: Sequence[SheetMapping]) -> SheetMapping | None:
    """The sheet's own mapping, if it still fits; or the columns of one with the same headers."""
    named = table_named(sheet.name)
    for each in (each for each in saved if key_of(each.sheet) == key_of(sheet.name)):
        if not each.table:
            if each.columns == _top_of(sheet) and not named:
                return each
            continue
        layout, _, missing = locate(each, sheet)
        if len(layout.columns) > len(missing):
            return each
    keys = {key_of(text) for row in head_of(sheet)[0].rows for text in map(text_of, row)}
    for each in () if sheet.is_hidden else saved:
        used = [key_of(header) for header, name in each.columns if name]
        may_fit = len(used) > 1 and each.header_rows and named in (None, each.table)
        may_have_headers = each.header_rows > 1 or keys.issuperset(used)
        if may_fit and may_have_headers and not locate(each, sheet)[2]:
            return SheetMapping(
                "", each.table, each.columns, each.header_rows, planned=each.planned
            )
    return None
