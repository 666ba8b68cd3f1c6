"""Edits that were refused, kept in the study's table `drafts` until they are put right or discarded.

Each is one row's change, as JSON of raw cells: `was`, the row that it changes (null for a new one), and `now`, the
cells that differ (null for a deletion). A row is found again by its id, else its key, else all its cells.
"""

import json
from collections.abc import Callable, Hashable, Iterator
from datetime import date

from rbm.study.declare import ID, Column
from rbm.study.draft import Changes, Draft, Parse
from rbm.study.kinds import as_text
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Cells

RESTORED = "restored"  # Marks the ids of new rows that come from here.


def of(study: Study, name: str) -> tuple[str, ...]:
    """The held changes of one table."""
    drafts = study.table("drafts")
    return tuple(change for table, change in zip(drafts["table"], drafts["change"], strict=True) if table == name)


def tables(study: Study) -> list[str]:
    """The tables that have any."""
    return [name for name in dict.fromkeys(study.table("drafts")["table"]) if name in TABLES]


def with_held(study: Study, name: str, changes: tuple[str, ...]) -> Study:
    """The study with these as that table's held changes."""
    drafts = study.table("drafts")
    others = drafts.take(row for row, table in enumerate(drafts["table"]) if table != name)
    return study.replace({"drafts": others.with_rows({"table": name, "change": change} for change in changes)})


def raw_cells(column: Callable[[str], Column], row: Cells) -> dict[str, object]:
    """Cells that read back as the same values under any notation."""
    cells = {name: None if value is None else column(name).kind.cell(value, "en") for name, value in row.items()}
    return {name: cell.isoformat() if isinstance(cell, date) else cell for name, cell in cells.items()}


def difference(current: Draft, accepted: Draft) -> tuple[str, ...]:
    """What the current draft has that the accepted one has not."""
    spec, before = current.spec, dict(zip(accepted.ids, accepted.table.rows, strict=True))
    typed: dict[Hashable, dict[str, object]] = {}
    for (row_id, name), (_, raw) in current.unread.items():
        typed.setdefault(row_id, {})[name] = as_text(raw)

    def filled(row: Cells) -> dict[str, object]:
        return raw_cells(spec.column, {name: value for name, value in row.items() if value is not None})

    changes: list[tuple[object, object]] = []
    for row_id, row in zip(current.ids, current.table.rows, strict=True):
        was = before.pop(row_id, None)
        if row != was or row_id in typed:
            now = raw_cells(spec.column, {n: v for n, v in row.items() if n != ID and v != (was[n] if was else None)})
            changes.append((was and filled(was), now | typed.get(row_id, {})))
    changes += [(filled(was), None) for was in before.values()]
    return tuple(json.dumps({"was": was, "now": now}, ensure_ascii=False) for was, now in changes)


def read(change: str, names: tuple[str, ...]) -> Iterator[Cells | None]:
    """Its `was` and its `now`. A workbook may have been edited by hand, so what cannot be read counts as nothing."""
    try:
        found = json.loads(change)
    except (ValueError, RecursionError):
        found = None
    for part in ("was", "now"):
        cells = found.get(part) if isinstance(found, dict) else None
        yield {n: c for n, c in cells.items() if n in names} if isinstance(cells, dict) else None


def values(study: Study, name: str, column: str) -> set[str]:
    """What that column holds, before or after, in the rows of that table that have a held change."""
    rows = (row for change in of(study, name) for row in read(change, (column,)))
    return {as_text(row[column]) for row in rows if row and row[column] is not None}


def restored(whole: Draft, changes: tuple[str, ...], parse: Parse) -> Draft:
    """A draft of the whole table with these changes. One whose row has since gone comes back as a new row."""
    if not changes:
        return whole
    spec, names = whole.spec, whole.table.names
    told_by = spec.key or spec.shown(whole.table)

    def identity(cells: Cells) -> str:
        return repr([as_text(cells.get(name)) for name in told_by])

    places: dict[str, list[int]] = {}
    for place, row in enumerate(whole.table.rows):
        places.setdefault(identity(raw_cells(spec.column, {name: row[name] for name in told_by})), []).append(place)
    places |= {own: [place] for place, own in enumerate(whole.table.column_or_blank(ID)) if own}
    cells, added, deleted = dict[int, Cells](), list[Cells](), list[int]()
    for was, now in (read(change, names) for change in changes):
        if was and (found := places.get(as_text(was.get(ID))) or places.get(identity(was))):
            deleted.append(found.pop(0)) if now is None else cells.update({found.pop(0): now})
        elif now:
            added.append({**(was or {}), **now})
    return whole.edited(Changes(cells, added, deleted), parse, RESTORED)
