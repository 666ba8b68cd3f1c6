"""The vocabulary in which tables and settings are declared.

The reader, the checks, the editors, the templates and the manual's format page all work from these declarations.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Final

from rbm.study.kinds import TEXT, Kind, Many
from rbm.study.notation import UNSETTLED, Notation
from rbm.study.problems import Invalid, Problem
from rbm.study.table import Cells, Table
from rbm.study.text import Label, fold

ID: Final = "rbm_id"  # The unseen column of a row's own id.
TASK_IDS: Final = "rbm_task_ids"  # The unseen column by which a record points to its task.


@dataclass(frozen=True)
class Reference:
    """The values of another table's column.

    Renaming one there renames it here. Deleting it there deletes the rows here, and an unknown one is refused;
    with `keep`, such rows stay and are only warned of. A `loose` one may be in other capitals, or the user's own word.
    """

    table: str
    column: str
    keep: bool = False
    loose: bool = False


@dataclass(frozen=True)
class Column:
    """A column, or a setting. `aliases` are further names for it ("a|b"); `default` is for settings.

    A `past` date is warned of while it has not come.
    """

    name: str
    label: Label
    kind: Kind = TEXT
    required: bool = False
    refers: Reference | None = None
    help: Label | None = None
    aliases: str = ""
    default: object = None
    past: bool = False

    @cached_property
    def own_spellings(self) -> frozenset[str]:
        """Without the aliases."""
        return frozenset(fold(name) for name in (self.name, *self.label) if name)

    @cached_property
    def spellings(self) -> frozenset[str]:
        return self.own_spellings | {fold(alias) for alias in self.aliases.split("|") if alias}


@dataclass(frozen=True, eq=False)
class TableSpec:
    """A table. Its label is its sheet's name, so at most 31 characters.

    `key`: the columns that no two rows may share. `extra`: the pattern for further columns that the user names,
    such as one per expert. `defaults`: the rows that stand when the study has none of its own. `working`: the app keeps
    it for the owner, so it is in no template and no shared link.

    `known_by` gives its rows ids (see `ids`): it lists the columns by which one that comes without is known again,
    in groups from the surest to the loosest. The rows of a table of `records` point to tasks.
    """

    name: str
    label: Label
    help: Label
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    extra: Column | None = None
    defaults: tuple[Cells, ...] = ()
    aliases: str = ""
    most_rows: int = 50_000
    working: bool = False
    known_by: tuple[tuple[str, ...], ...] = ()
    records: bool = False

    @cached_property
    def unseen(self) -> dict[str, Column]:
        """The columns that are stored, and that no editor, template or manual shows."""
        kinds = ({ID: TEXT} if self.known_by else {}) | ({TASK_IDS: Many()} if self.records else {})
        return {name: Column(name, Label(name, name), kind) for name, kind in kinds.items()}

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def spellings(self) -> frozenset[str]:
        return frozenset(fold(name) for name in (self.name, *self.label, *self.aliases.split("|")) if name)

    @cached_property
    def default_table(self) -> Table:
        return Table.from_rows(self.defaults, (*self.by_name, *self.unseen))

    def column(self, name: str) -> Column:
        """A declared column, or one that the user named."""
        if found := self.by_name.get(name) or self.unseen.get(name):
            return found
        if self.extra is None:
            raise KeyError(f"{self.name} has no column {name!r}")
        return Column(name, Label(name, name), self.extra.kind, self.extra.required, help=self.extra.help)

    def extras(self, table: Table) -> tuple[str, ...]:
        """The columns that the user named."""
        return tuple(name for name in self.shown(table) if name not in self.by_name)

    def shown(self, table: Table) -> tuple[str, ...]:
        return tuple(name for name in table.names if name not in self.unseen)

    def complete(self, table: Table) -> Table:
        """The table with every declared column, in their order."""
        names = (*self.by_name, *(self.column(name).name for name in self.extras(table)), *self.unseen)
        return table if names == table.names else Table({name: table.column_or_blank(name) for name in names})

    def parse(
        self, raw: Mapping[str, Sequence[object]], notation: Notation | Mapping[str, Notation] = UNSETTLED
    ) -> tuple[Table, list[Problem]]:
        """Raw columns as a table, with a problem for each cell that cannot be read (it is left blank)."""
        columns, problems = {}, []
        for name, cells in raw.items():
            kind = self.column(name).kind
            settled = notation if isinstance(notation, Notation) else notation.get(name, UNSETTLED)
            seen: dict[str, object] = {}
            values = []
            for row, cell in enumerate(cells):
                try:
                    if type(cell) is not str:
                        value = None if cell is None else kind.parse(cell, settled)
                    elif cell in seen:
                        value = seen[cell]
                    else:
                        value = seen[cell] = kind.parse(cell, settled)
                except Invalid as invalid:
                    value = None
                    problems.append(invalid.at(self.name, row, name, cell))
                values.append(value)
            columns[name] = values
        return self.complete(Table(columns)), problems
