"""Orders from several sheets, and from an earlier export, as one log in which each order stands once."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from rbm.importing.cells import Part
from rbm.importing.orders.columns import NAME, NAMES
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.history.analysis.cleaning import SAME_ORDER_DAYS


def _keys(table: Table) -> list[object]:
    """An order's number; with none, its date, asset and text."""
    cells = zip(table["order"], table["date"], table["asset"], table["description"], strict=True)
    return [one[0] or one for one in cells]


def _grouped(table: Table) -> dict[object, list[int]]:
    found: dict[object, list[int]] = {}
    for row, key in enumerate(_keys(table)):
        found.setdefault(key, []).append(row)
    return found


def _same(old: Table, before: int, new: Table, after: int) -> bool:
    """Whether two rows with one number are one order, and not two from a numbering that starts again."""
    days, assets = (old["date"][before], new["date"][after]), {old["asset"][before], new["asset"][after]} - {None}
    if not all(days) or days[0][:10] == days[1][:10]:
        return True
    apart = abs((date.fromisoformat(days[0][:10]) - date.fromisoformat(days[1][:10])).days)
    texts = {old["description"][before], new["description"][after]} - {None}
    short = len(new["order"][after]) < 4  # Numbers from 1 may start again every month.
    return len(assets) < 2 and (apart <= SAME_ORDER_DAYS or len(texts) < 2) and not short


def _joined(old: Table, new: Table, modes: Collection[str]) -> tuple[Table, int]:
    """The newer rows in place of the older, and how many of the newer were known. Blanks keep the older value.

    An order whose code is one of those `modes` gives it up only for another: its mode may have been renamed here.
    """
    earlier, columns, dropped, known = _grouped(old), {name: list(new[name]) for name in new.names}, set[int](), 0
    for key, rows in _grouped(new).items():
        same = [row for row in earlier.get(key, ()) if any(_same(old, row, new, one) for one in rows[:20])]
        same = same if isinstance(key, str) else same[: len(rows)]
        dropped.update(same)
        known += len(rows) if isinstance(key, str) and same else len(same)
        for before, after in zip(same, rows, strict=True) if len(same) == len(rows) else ():
            for name, cells in columns.items():
                renamed = name == "code" and old[name][before] in modes and cells[after] not in modes
                if renamed or (cells[after] is None and name != "origin"):
                    cells[after] = old[name][before]
    kept = old.take(row for row in range(len(old)) if row not in dropped)
    return Table({name: (*kept[name], *cells) for name, cells in columns.items()}), known


def gathered(parts: Sequence[Part], base: Study) -> dict[str, Part]:
    """The study's orders and assets with these added. Sheets that end later are taken to be newer."""
    found, logs = {}, [part for part in parts if part.name == NAME and part.table]
    table, modes = base.table(NAME), set(base.table("modes")["code"])
    for part in sorted(logs, key=lambda part: max(filter(None, part.table["date"]), default="")):
        table, known = _joined(table, part.table, modes) if table else (part.table, 0)
        if known:
            layout, new = part.origins[0][0], len(part.table) - known
            layout.problems.append(layout.sheet.problem("orders_known", warning=True, known=known, new=new))
        found[NAME] = replace(part, table=table)
    lists = [part for part in parts if part.name == NAMES and part.table]
    if len(lists) == 1 and not base.has(NAMES):
        return found | {NAMES: lists[0]}
    rows = {row["asset"]: dict(row) for row in base.table(NAMES).rows} if lists else {}
    for part in lists:
        layout = part.origins[0][0]
        layout.problems.extend(map(part.placed, part.unread))
        for row in part.table.rows:
            rows.setdefault(row["asset"], {}).update({name: cell for name, cell in row.items() if cell is not None})
        found[NAMES] = Part(NAMES, Table.from_rows(rows.values()), [(layout, layout.header.bottom)] * len(rows))
    return found
