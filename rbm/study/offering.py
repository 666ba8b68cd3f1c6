"""What an editor's draft does to the study: its sound rows count, and the others are held."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import NamedTuple

from rbm.study import edits, held
from rbm.study.checks import check
from rbm.study.declare import Column, TableSpec
from rbm.study.draft import Draft, Parse
from rbm.study.model import Study
from rbm.study.notation import Notation
from rbm.study.problems import Problem, errors
from rbm.study.text import fold


class Outcome(NamedTuple):
    """`accepted` is the part of the draft that counts in `study`. The rows of `refused` count along the shown ones."""

    study: Study
    accepted: Draft
    refused: list[Problem]


def parser(study: Study, spec: TableSpec, notation: Notation, columns: Mapping[str, Column] | None = None) -> Parse:
    """Reads a cell as a file's would be read. A name from another table may differ in capitals and accents."""
    known: dict[str, dict[str, object]] = {}

    def same(column: Column, value: object) -> object:
        if not column.refers or not isinstance(value, str):
            return tuple(same(column, part) for part in value) if isinstance(value, tuple) else value
        if column.name not in known:
            names = [name for name in study.table(column.refers.table)[column.refers.column] if isinstance(name, str)]
            known[column.name] = {fold(name): name for name in names} | {name: name for name in names}
        return known[column.name].get(value) or known[column.name].get(fold(value), value)

    def parse(name: str, raw: object) -> object:
        column = (columns or {}).get(name) or spec.column(name)
        return same(column, column.kind.parse(raw, notation))

    return parse


def _tried(study: Study, draft: Draft, sparse: bool) -> tuple[Study, list[Problem]]:
    """The study with the whole draft, and its errors, with their rows as the draft counts them."""
    name, table, rows = draft.spec.name, draft.table, list(range(len(draft.table)))
    if sparse:
        answers = zip(*(table[column] for column in table.names if column != "code"), strict=True)
        rows = [row for row, cells in enumerate(answers) if cells.count(None) < len(cells)]
        table = table.take(rows)
    changed = edits.with_table(study, name, table)
    if not sparse:
        found = errors(check(changed, draft.problems()))
        return edits.settled(changed) if (draft.spec.records or name == "actions") and not found else changed, found
    found = [
        replace(p, row=rows[p.row]) if p.table == name and p.row is not None else p for p in errors(check(changed))
    ]
    return changed, draft.problems() + found


def offer(study: Study, accepted: Draft, current: Draft, sparse: bool = False) -> Outcome:
    """The study with as much of the current draft as leaves it sound, and the rest held in it.

    `accepted` stands for the study's table. With `sparse`, a row that holds only its code is no row.
    """
    name, current = current.spec.name, current.identified(accepted)
    changed, refused = _tried(study, current, sparse)
    if not refused:
        return Outcome(held.with_held(changed, name, ()), current, [])
    faulty: set[Hashable] = {current.ids[p.row] for p in refused if p.table == name and p.row is not None}
    rest = current.holding_back(faulty, accepted)
    changed, still = _tried(study, rest, sparse)
    if still:  # The fault lies between rows, as in weights that do not add up.
        changed, rest = study, accepted
    places = {row: place for place, row in enumerate(current.shown)}
    shown = [replace(p, row=places.get(p.row)) if p.table == name and p.row is not None else p for p in refused]
    return Outcome(held.with_held(changed, name, held.difference(current, rest)), rest, shown)
