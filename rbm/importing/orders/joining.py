"""Orders from several sheets, and from an earlier export, as one log in which each order stands once."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from rbm.importing.cells import Part
from rbm.importing.orders.rows import NAME, NAMES
from rbm.study import ids
from rbm.study.declare import ID
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import tag
from rbm.topics.fleet.lookups import fleet
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.history.analysis.cleaning import SAME_ORDER_DAYS
from rbm.topics.history.lookups import Stage, stage

JOINED = (NAME, NAMES, "readings")  # An upload adds to these, and replaces none.


def _keys(table: Table) -> list[object]:
    """An order's number; with none, its date, asset and text."""
    cells = zip(table["order"], table["date"], table["asset"], table["description"], strict=True)
    return [one[0].lstrip("0") if one[0] else (one[1], tag(one[2] or ""), one[3]) for one in cells]


def _grouped(table: Table) -> dict[object, list[int]]:
    found: dict[object, list[int]] = {}
    for row, key in enumerate(_keys(table)):
        found.setdefault(key, []).append(row)
    return found


def _same(old: Table, before: int, new: Table, after: int) -> bool:
    """Whether two rows with one number are one order, and not two from a numbering that starts again."""
    days, assets = (
        (old["date"][before], new["date"][after]),
        {tag(name) for name in (old["asset"][before], new["asset"][after]) if name},
    )
    if not all(days) or days[0][:10] == days[1][:10]:
        return True
    apart = abs((date.fromisoformat(days[0][:10]) - date.fromisoformat(days[1][:10])).days)
    texts = {old["description"][before], new["description"][after]} - {None}
    short = len(new["order"][after]) < 4  # Numbers from 1 may start again every month.
    return len(assets) < 2 and (apart <= SAME_ORDER_DAYS or len(texts) < 2) and not short


def _last_day(table: Table) -> str:
    """About when it was exported: the date of its last order that was carried out."""
    today, rows = Study().today.isoformat(), zip(table["date"], table["finished"], table["status"], strict=True)
    days = (day[:10] for start, end, status in rows if stage(status) != Stage.OPEN for day in (start, end) if day)
    return max((day for day in days if day <= today), default="")


def _joined(old: Table, new: Table, modes: Collection[str]) -> tuple[Table, int, int]:
    """One log, how many of the new rows were known, and of how many of those the old state stands.

    An order is as its later export has it, whichever comes first, and blanks keep the earlier value. One whose code is
    one of those `modes` gives it up only for another: its mode may have been renamed here.
    """
    earlier, columns, dropped, stale = (
        _grouped(old),
        {name: list(new[name]) for name in new.names},
        set[int](),
        set[int](),
    )
    older, known = new.has("status") and _last_day(new) < _last_day(old), 0
    for key, rows in _grouped(new).items():
        same = [row for row in earlier.get(key, ()) if any(_same(old, row, new, one) for one in rows[:20])]
        same = same if isinstance(key, str) else same[: len(rows)]
        known += len(rows) if isinstance(key, str) and same else len(same)
        if same and isinstance(key, str) and not old["origin"][same[0]]:
            was, now = stage(old["status"][same[0]]), stage(new["status"][rows[0]])
            if (now == Stage.OPEN and was > Stage.UNKNOWN) or (older and now <= was):
                stale.update(rows)
                continue
        dropped.update(same)
        for before, after in zip(same, rows, strict=True) if len(same) == len(rows) else ():
            for name, cells in columns.items():
                renamed = name == "code" and old[name][before] in modes and cells[after] not in modes
                if renamed or (cells[after] is None and name != "origin"):
                    cells[after] = old[name][before]
    kept = old.take(row for row in range(len(old)) if row not in dropped)
    fresh = Table(columns).take(row for row in range(len(new)) if row not in stale) if stale else Table(columns)
    return Table({name: kept[name] + fresh[name] for name in columns}), known, len(stale)


def gathered(parts: Sequence[Part], base: Study) -> dict[str, Part]:
    """The study's orders, machines and readings with these added. Sheets that end later are taken to be newer."""
    found, logs = {}, [part for part in parts if part.name == NAME and part.table]
    table, modes = base.table(NAME), set(base.table("modes")["code"])
    for part in sorted(logs, key=lambda part: _last_day(part.table)) if len(logs) > 1 else logs:
        table, known, stale = _joined(table, part.table, modes) if table else (part.table, 0, 0)
        if known:
            layout, counts = part.origins[0][0], {"known": known, "new": len(part.table) - known, "stale": stale}
            layout.problems.append(
                layout.sheet.problem("orders_older" if stale else "orders_known", warning=True, **counts)
            )
        # The first money that a study has is in the currency of most of its orders.
        usual = (
            Counter(filter(None, table["currency"])).most_common(1)
            if not base.tables and "currency" not in base.settings
            else []
        )
        found[NAME] = replace(part, table=table, settings={"currency": usual[0][0]} if usual else {})
    for name, join in ((NAMES, _machines), ("readings", _readings)):
        own = [part for part in parts if part.name == name and part.table]
        if len(own) == 1 and not base.has(name):
            found[name] = own[0]
        elif own:
            for part in own:
                part.origins[0][0].problems.extend(map(part.placed, part.unread))
            found[name] = join(own, base)
    return found


def _machines(parts: Sequence[Part], base: Study) -> Part:
    """A list brings the study's up to date, and removes no machine."""
    first, known = parts[0].origins[0][0], fleet(base)
    rows = [dict(row) for row in base.table(NAMES).rows]
    origins = [(first, first.header.bottom)] * len(rows)
    places = {tag(row["machine"]): place for place, row in enumerate(rows)}
    for part in parts:
        same = ids.same(base.table(NAMES), table := MACHINES.complete(part.table))
        for index, (row, origin) in enumerate(zip(table.rows, part.origins, strict=True)):
            place = same.get(index, places.get(known.key(row["machine"] or ""))) if row["machine"] else None
            if place is None:
                places[tag(row["machine"] or "")] = len(rows)
                rows.append(dict(row))
                origins.append(origin)
            else:
                kept = (ID,) if index in same else (ID, "machine")
                rows[place].update({name: cell for name, cell in row.items() if cell is not None and name not in kept})
                origins[place] = origin
    return Part(NAMES, MACHINES.complete(Table.from_rows(rows)), origins)


def _readings(parts: Sequence[Part], base: Study) -> Part:
    """The study's and the new ones, each once."""
    first, table = parts[0].origins[0][0], base.table("readings")
    rows = {tuple(row.values()): (first, first.header.bottom) for row in table.rows}
    for part in parts:
        rows |= {tuple(row.values()): origin for row, origin in zip(part.table.rows, part.origins, strict=True)}
    return Part("readings", Table(dict(zip(table.names, zip(*rows, strict=True), strict=True))), list(rows.values()))
