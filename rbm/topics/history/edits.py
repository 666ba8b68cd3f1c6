"""Two exports of work orders as one log, in which each order stands once."""

from collections.abc import Collection
from datetime import date

from rbm.study.model import Study
from rbm.study.table import Table
from rbm.study.text import tag
from rbm.topics.history.lookups import SAME_ORDER_DAYS, Stage, stage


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


def last_day(table: Table) -> str:
    """About when it was exported: the date of its last order that was carried out."""
    today, rows = Study().today.isoformat(), zip(table["date"], table["finished"], table["status"], strict=True)
    days = (day[:10] for start, end, status in rows if stage(status) != Stage.OPEN for day in (start, end) if day)
    return max((day for day in days if day <= today), default="")


def joined(old: Table, new: Table, modes: Collection[str]) -> tuple[Table, int, int]:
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
    older, known = new.has("status") and last_day(new) < last_day(old), 0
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
