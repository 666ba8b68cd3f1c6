"""What two people changed at once, kept in the study's table `clashes` until someone chooses.

Each is one row's change in the form of a draft (see `held`), or a setting's.
"""

import json
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rbm.study import edits, held
from rbm.study.declare import Column
from rbm.study.draft import Draft
from rbm.study.joint_rows import Clash
from rbm.study.layouts import CLASHES
from rbm.study.model import Study
from rbm.study.notation import Notation
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Cells

SETTING = "settings"


class Question(NamedTuple):
    """`cells` has each column's value as it stands, and the other person's. With none, they deleted the `row`."""

    table: str
    change: str
    row: Cells
    cells: Mapping[Column, tuple[object, object]] | None


def _change(name: str, clash: Clash) -> str:
    def raw(cells: Cells) -> Cells:
        return held.raw_cells(SETTINGS.__getitem__ if name == SETTING else TABLES[name].column, cells)

    was = raw({column: cell for column, cell in clash.row.items() if cell is not None})
    return json.dumps({"was": was, "now": clash.other and raw(clash.other)}, ensure_ascii=False)


def with_questions(study: Study, asked: Iterable[tuple[str, Clash]]) -> Study:
    table = study.table(CLASHES.name)
    known = set(zip(table["table"], table["change"], strict=True))
    new = [pair for pair in dict.fromkeys((name, _change(name, clash)) for name, clash in asked) if pair not in known]
    return study.replace({CLASHES.name: table.with_rows({"table": n, "change": c} for n, c in new)}) if new else study


def _parse(column: Column, raw: object) -> object:
    return None if raw is None else column.kind.parse(raw, Notation("."))


def _taken(study: Study, name: str, change: str) -> Study:
    if name == SETTING:
        _, now = held.read(change, tuple(SETTINGS))
        return study.replace(settings=edits.parse_settings(now or {}, Notation("."))[0])
    spec = TABLES[name]
    after = held.restored(Draft.of(spec, study.table(name)), (change,), lambda c, raw: _parse(spec.column(c), raw))
    return edits.with_table(study, name, after.table)


def _question(study: Study, name: str, change: str) -> Question | None:
    """None where choosing would change nothing."""
    if name not in (*TABLES, SETTING) or (other := _taken(study, name, change)) == study:
        return None
    if name == SETTING:
        pairs = {SETTINGS[key]: (study.setting(key), other.setting(key)) for key in SETTINGS}
        return Question(name, change, {}, {column: pair for column, pair in pairs.items() if pair[0] != pair[1]})
    spec, old, new = TABLES[name], study.table(name), other.table(name)
    place = next((at for at, rows in enumerate(zip(old.rows, new.rows, strict=False)) if rows[0] != rows[1]), None)
    if len(new) < len(old):
        return Question(name, change, old.rows[len(new) if place is None else place], None)
    before, after = (old.blank, new.rows[-1]) if place is None else (old.rows[place], new.rows[place])
    cells = {spec.column(c): (before.get(c), after[c]) for c in spec.shown(new) if before.get(c) != after[c]}
    return Question(name, change, after if place is None else before, cells)


def first(study: Study) -> Question | None:
    """The oldest that is still open."""
    found = (_question(study, row["table"], row["change"]) for row in study.table(CLASHES.name).rows)
    return next(filter(None, found), None)


def answered(study: Study, question: Question, take_other: bool) -> Study:
    """The study, unchecked, without that question, nor those before it, which later edits have settled."""
    table = study.table(CLASHES.name)
    asked = list(zip(table["table"], table["change"], strict=True))
    if question[:2] not in asked:
        return study
    study = _taken(study, *question[:2]) if take_other else study
    return study.replace({CLASHES.name: table.take(range(asked.index(question[:2]) + 1, len(asked)))})
