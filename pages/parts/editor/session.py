"""One table's editor while it is on screen: what was typed in it, and what became of that.

st.data_editor fed its own output loses every second edit. So it keeps one base frame for as long as it is on screen,
and each time all its changes are applied to that base anew.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import pandas as pd
from streamlit.elements.lib.column_types import ColumnConfig

from pages.parts import state
from pages.parts.editor import grid
from rbm.present.language import Language
from rbm.study import edits, held, pasting
from rbm.study.declare import Column
from rbm.study.draft import Changes, Draft, Parse
from rbm.study.kinds import Number
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN, Notation
from rbm.study.offering import offer, parser
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Table
from rbm.study.text import fold
from rbm.topics.risk.edits.starting import free_codes


class View(NamedTuple):
    """All that an editor is laid out by. `register` is the modes and the experts, where it has a row for each mode."""

    name: str
    t: Language
    columns: Sequence[str] | None
    where: Cells
    fixed: bool
    locked: tuple[str, ...]
    extras: Sequence[str]
    kinds: Mapping[str, Column]
    register: tuple[Table, Table] | None


def _meanings(table: str, heading: str) -> tuple[str, ...]:
    from rbm.importing.matching.headings import meanings  # The reader is loaded only once something is pasted.

    return meanings(heading, "plan" if table == "actions" else table)


def _source(study: Study, name: str) -> tuple[Table, tuple[str, ...]]:
    return study.table(name), held.of(study, name)


@dataclass
class Editor:
    """`base` is the draft that its frame shows, made from the study `origin`; `current` has the edits since.

    `accepted` is the part that counts. It and the held rest are `source` in the study, which was last `checked`.
    """

    view: View
    widget: str
    origin: Study
    base: Draft
    current: Draft
    accepted: Draft
    columns: list[Column]
    frame: pd.DataFrame
    config: dict[str, ColumnConfig]
    source: tuple[Table, tuple[str, ...]] | None
    checked: Study
    refused: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    box_open: bool = False  # Whether its box for pasted rows is open.
    waiting: pasting.Block | None = None  # Pasted cells that the user has yet to confirm.

    @classmethod
    def of(cls, study: Study, view: View, slot: str, earlier: "Editor | None") -> "Editor":
        name, sparse = view.name, view.register is not None
        whole = (edits.row_per_mode(study, name) if sparse else study.table(name)).including(view.extras)
        accepted = Draft.of(TABLES[name], whole)
        draft = held.restored(
            accepted, held.of(study, name), parser(study, accepted.spec, ON_SCREEN[view.t.code], view.kinds)
        )
        if view.where:
            rows = (r for r in range(len(draft.table)) if all(draft.table[c][r] == v for c, v in view.where.items()))
            draft = replace(draft, shown=list(rows))
        names = view.columns or draft.spec.shown(whole)
        columns = [view.kinds.get(column) or draft.spec.column(column) for column in names]
        frame, config = grid.lay_out(study, draft, columns, view.t, sparse)
        widget = f"{slot}.{state.serial()}"
        made = cls(view, widget, study, draft, draft, accepted, columns, frame, config, _source(study, name), study)
        if draft is not accepted:
            made.refused = offer(study, accepted, draft, sparse).refused
        if earlier and earlier.source is None:  # It was laid out anew to show what a paste did.
            made.notes, made.left_out, made.box_open = earlier.notes, earlier.left_out, earlier.box_open
            made.waiting = earlier.waiting
        return made

    def stands_for(self, study: Study) -> bool:
        return self.source == _source(study, self.view.name)

    def on_change(self) -> None:
        if not self.stands_for(state.study()) or not (given := state.value(self.widget)):
            return
        typed = ({n: cell for n, cell in row.items() if n in self.config and cell} for row in given["added_rows"])
        cells = {int(place): row for place, row in given["edited_rows"].items()}
        changes = Changes(cells, [row for row in typed if row], given["deleted_rows"])
        if any(
            isinstance(cell, str) and re.search("[\t\n]", cell)
            for row in (*cells.values(), *changes.added)
            for cell in row.values()
        ):
            self._spread(changes)
        else:
            self._edit(self.base, changes)
            self.left_out = []

    def _spread(self, changes: Changes) -> None:
        if found := pasting.first_block(changes, self.grid(self.base)):
            self.waiting, self.source = found[1], None
            return
        spread = pasting.spread(changes, self.grid(self.base))
        self._edit(self.base, spread.changes if spread else changes)
        self.left_out = spread.left_out if spread else []
        if spread:
            self.source = None

    def paste(self, text: str) -> None:
        self.waiting = pasting.proposed(text, self.grid(self.current))
        if not self.waiting.doubtful:
            self.confirm()

    def confirm(self, as_new: bool = False) -> None:
        if self.waiting:
            shown = self.grid(self.current)
            changes, self.left_out = pasting.pasted(self.waiting, shown._replace(known=()) if as_new else shown)
            self._edit(self.current, changes, mark="pasted")
        self.source, self.box_open, self.waiting = None, bool(self.left_out), None

    def settle(self, key: str, notation: Notation) -> None:
        """Read every cell that was in doubt in that way by this notation."""
        draft, cells = self.current, dict[int, dict[str, object]]()
        places = {draft.ids[row]: place for place, row in enumerate(draft.shown)}
        for (row_id, name), (why, raw) in draft.unread.items():
            if why.key == key and row_id in places:
                cells.setdefault(places[row_id], {})[name] = raw
        self._edit(draft, Changes(cells), notation=notation)
        self.source = None

    def retry(self) -> bool:
        """Offer the held rows again, and say whether they count now."""
        outcome = offer(state.study(), self.accepted, self.current, self.view.register is not None)
        self.refused, self.checked = outcome.refused, state.study()
        if not outcome.refused:
            self.apply()
        return not self.refused

    def discard(self) -> None:
        state.commit(held.with_held(state.study(), self.view.name, ()))

    def row_names(self, draft: Draft) -> list[list[str]]:
        """For each row of a fixed table, its key and then its mode's words, the fullest last."""
        key = next((name for name in self.view.locked if name in draft.spec.key), None) if self.view.fixed else None
        modes = {row["code"]: row for row in state.study().table("modes").rows} if key == "code" else {}
        found = []
        for text in draft.texts(key, self.view.t.code) if key else ():
            words = (
                [modes[text][name] or "" for name in ("equipment", "item", "part", "failure_mode")]
                if text in modes
                else []
            )
            forms = (words[3:], words[1::2], words[::3], words[2:], words[1:], words)
            found.append([text or "", *dict.fromkeys(" · ".join(filter(None, form)) for form in forms if any(form))])
        return found

    def grid(self, draft: Draft) -> pasting.Grid:
        view, spec, rows = self.view, draft.spec, self.row_names(draft)
        key = next((name for name in view.locked if name in spec.key), None) if view.fixed else None
        names = [
            (name, place) for place, row in enumerate(rows) for name in {*map(fold, row), fold(f"{row[0]} {row[-1]}")}
        ]
        counts = Counter(name for name, _ in names)
        keys = {name: place for name, place in names if counts[name] == 1} | {
            fold(row[0]): at for at, row in enumerate(rows)
        }
        typed = [column for column in self.columns if column.name not in view.locked]
        named = [column for column in spec.columns if column.name not in view.where]
        optional = "code" if view.name == "modes" else None
        naming, telling = pasting.KNOWN_BY.get("" if view.fixed else view.name, ((), ()))
        texts = {name: draft.texts(name, view.t.code) for name in (*naming, *telling)}
        known = [dict(zip(texts, row, strict=True)) for row in zip(*texts.values(), strict=True)]
        meanings = partial(_meanings, view.name)
        return pasting.Grid(typed, len(draft.shown), named, view.fixed, key, keys, optional, meanings, known, naming)

    def _edit(self, draft: Draft, changes: Changes, mark: str = "", notation: Notation | None = None) -> None:
        view, spec, t = self.view, draft.spec, self.view.t
        given = {n: spec.column(n).kind.cell(value, "en") for n, value in view.where.items() if value is not None}
        added, self.notes = [{**given, **row} for row in changes.added], []
        if view.name == "modes" and (bare := [row for row in added if not str(row.get("code", "")).strip()]):
            typed = [str(code).strip() for code in (*draft.table["code"], *(row.get("code") for row in added)) if code]
            for row, code in zip(bare, free_codes(self.origin, typed), strict=False):
                row["code"] = code
            self.notes.append(t("editor.coded", count=len(bare), codes=t.join(row["code"] for row in bare)))
        parse = parser(state.study(), spec, notation or ON_SCREEN[t.code], view.kinds)
        self.current = draft.edited(changes._replace(added=added), parse, self.widget + mark)
        self.apply()
        self.notes += self._read_as([*changes.cells.values(), *changes.added][-20:], parse)

    def _read_as(self, rows: Sequence[Cells], parse: Parse) -> list[str]:
        """The last few numbers that stand in the table otherwise than they were understood."""
        t, said = self.view.t, []
        for name, cell in ((name, str(cell)) for row in rows for name, cell in row.items() if cell):
            kind = self.base.spec.column(name).kind
            with suppress(Invalid):
                value = parse(name, cell) if isinstance(kind, Number) and not cell.isdigit() else None
                if value and (text := kind.text(value, t.code)) != cell:
                    said.append(t("editor.read_as", typed=cell, value=text))
        return said[-3:]

    def apply(self) -> None:
        """Make the sound rows count, and hold the others."""
        name = self.view.name
        study, self.accepted, self.refused = offer(
            state.study(), self.accepted, self.current, self.view.register is not None
        )
        state.commit(study)
        self.checked = state.study()
        emptied = not self.accepted.table and self.checked.table(name)  # So the defaults stand again: show them.
        joined = _source(self.checked, name) != _source(study, name)  # With someone else's edits, which it lacks.
        self.source = None if emptied or joined else _source(self.checked, name)
