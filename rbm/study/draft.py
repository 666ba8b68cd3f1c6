"""A table while it is being edited: it may hold cells that cannot be read yet."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rbm.study import ids as lasting
from rbm.study.declare import ID, TableSpec
from rbm.study.kinds import Kind, as_text
from rbm.study.problems import Invalid, Problem
from rbm.study.table import Cells, Table

Parse = Callable[[str, object], object]  # A column's name and a raw cell to its value. Raises `Invalid`.


class Changes(NamedTuple):
    """Raw cells by the place of their row, new rows, and the places of deleted rows."""

    cells: Mapping[int, Cells]
    added: Sequence[Cells] = ()
    deleted: Sequence[int] = ()


@dataclass(frozen=True)
class Draft:
    """`shown` lists the rows on screen. `ids` follow each row through edits; `unread` is by (id, column)."""

    spec: TableSpec
    table: Table
    shown: Sequence[int]
    ids: Sequence[Hashable]
    unread: Mapping[tuple[Hashable, str], tuple[Invalid, object]] = field(default_factory=dict)

    @classmethod
    def of(cls, spec: TableSpec, table: Table, shown: Sequence[int] | None = None) -> "Draft":
        return cls(spec, table, range(len(table)) if shown is None else shown, range(len(table)))

    def texts(self, name: str, language: str, kind: Kind | None = None) -> list[str | None]:
        """A column's shown cells as the language types them; one that could not be read, as it was typed."""
        kind, values = kind or self.spec.column(name).kind, self.table.column_or_blank(name)
        known = {value: None if value is None else kind.text(value, language) for value in set(values)}
        typed = {row: as_text(raw) for (row, column), (_, raw) in self.unread.items() if column == name}
        return [typed.get(self.ids[row], known[values[row]]) for row in self.shown]

    def problems(self) -> list[Problem]:
        rows = {row_id: row for row, row_id in enumerate(self.ids)} if self.unread else {}
        return [
            why.at(self.spec.name, rows[row], name, raw)
            for (row, name), (why, raw) in self.unread.items()
            if row in rows
        ]

    def edited(self, changes: Changes, parse: Parse, mark: Hashable) -> "Draft":
        """After an editor's changes, which count along the shown rows. `mark` tells its new rows from earlier ones."""
        cells, added, deleted = changes
        fresh = [(mark, len(added), n) for n in range(len(added))]
        ids, unread = [*self.ids, *fresh], dict(self.unread)
        shown = [*self.shown, *range(len(self.table), len(ids))]
        rows = {**cells, **dict(enumerate(added, len(self.shown)))}
        columns = {name: [*self.table[name], *[None] * len(added)] for name in self.table.names}
        for place, row in rows.items():
            for name, raw in row.items():
                index = shown[place]
                unread.pop((ids[index], name), None)
                try:
                    columns[name][index] = parse(name, raw)
                except Invalid as invalid:
                    columns[name][index], unread[ids[index], name] = None, (invalid, raw)
        table, gone = Table(columns), {shown[place] for place in deleted}
        if not gone:
            return Draft(self.spec, table, shown, ids, unread)
        kept = {old: new for new, old in enumerate(row for row in range(len(ids)) if row not in gone)}
        return Draft(self.spec, table.take(kept), [kept[r] for r in shown if r in kept], [ids[r] for r in kept], unread)

    def holding_back(self, held: Collection[Hashable], earlier: "Draft") -> "Draft":
        """With those rows as the earlier draft has them, or without them where it has not."""
        before = dict(zip(earlier.ids, earlier.table.rows, strict=True))
        rows = {
            row_id: before[row_id] if row_id in held else row
            for row_id, row in zip(self.ids, self.table.rows, strict=True)
            if row_id not in held or row_id in before
        }
        return Draft(self.spec, Table.from_rows(rows.values(), self.table.names), range(len(rows)), list(rows))

    def identified(self, earlier: "Draft") -> "Draft":
        """With each row's id: that of the earlier row which it is, whatever was pasted over it; or a new one."""
        if not self.spec.known_by:
            return self
        places = {row: place for place, row in enumerate(earlier.ids)}
        old, new = (lasting.all_words(self.spec, draft.table) for draft in (earlier, self))
        found = lasting.sorted_out(self.spec, old, new, [places.get(row) for row in self.ids])
        own = [lasting.fresh(self.spec) if place is None else earlier.table[ID][place] for place in found]
        return replace(self, table=self.table.with_columns({ID: own}))
