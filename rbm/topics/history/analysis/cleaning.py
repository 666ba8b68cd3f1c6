"""From orders to failures: what is set aside, what is planned work, and which orders are one failure.

Days count from 1 January 1970. Arrays have an item for each row of `work_orders`, unless they say otherwise.
"""

import re
from collections.abc import Hashable, Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

import numpy as np

from rbm.methods.repairable import Flags, Floats, Ints, covered, sums
from rbm.study.model import Study, step
from rbm.study.text import caseless
from rbm.topics.history.lookups import is_cancelled, order_types

T = TypeVar("T", bound=Hashable)
SET_ASIDE = ("no_date", "finish_before_start", "repeated", "cancelled", "outside")
FATES = (*SET_ASIDE, "unknown_type", "planned", "merged", "failure")
SAME_ORDER_DAYS = 90  # Rows with one number that lie further apart are different orders: numbering has restarted.
_LEVEL = re.compile(r"[^-/.\\>|]+")
_STRAY_SHARE, _STRAY_DAYS = 0.02, 365


class Orders(NamedTuple):
    """The table as arrays. `start` is in hours, and `main` is the first row of a row's order, or of its parent."""

    day: Ints
    start: Floats
    elapsed: Floats
    cost: Floats
    downtime: Floats
    repair: Floats
    main: Ints
    faults: dict[str, Flags]


class Log(NamedTuple):
    """`since` and `until` are each asset's. An asset of None holds the orders that name none.

    `day` is that of the order's failure, which for a sub-order is its parent's. `known`: any type is a failure, or
    none is in doubt.
    """

    assets: list[str | None]
    asset: Ints
    day: Ints
    kept: Flags
    corrective: Flags
    fate: Ints
    since: Ints
    until: Ints
    first: int
    last: int
    known: bool


class Failures(NamedTuple):
    """An item a failure, by group and then day. `row` is its first order."""

    group: Ints
    day: Ints
    row: Ints
    cost: Floats
    downtime: Floats
    repair: Floats


def as_date(day: float) -> date:
    return date(1970, 1, 1) + timedelta(days=int(day))


def as_day(text: str) -> int:
    return (date.fromisoformat(text) - date(1970, 1, 1)).days


def numbered(values: Iterable[T]) -> tuple[list[T], Ints]:
    """The distinct values, and each value's place among them."""
    places: dict[T, int] = {}
    found = np.array([places.setdefault(value, len(places)) for value in values], np.int64)
    return list(places), found


def _minutes(cells: Sequence[str | None]) -> tuple[Ints, Flags]:
    moments = np.array([cell or "NaT" for cell in cells], "datetime64[m]")
    return np.where(np.isnat(moments), 0, moments.astype(np.int64)), ~np.isnat(moments)


@step
def orders(study: Study) -> Orders:
    table = study.table("work_orders")
    (start, dated), (end, ended) = _minutes(table["date"]), _minutes(table["finished"])
    day, rows = start // 1440, np.arange(len(table))
    first: dict[str, int] = {}
    main = np.array([first.setdefault(n, row) if n else row for row, n in enumerate(table["order"])], np.int64)
    repeated, seen = np.zeros(len(table), bool), set()
    columns = [table[name] for name in table.names if name != "origin"]
    for row in np.flatnonzero(np.bincount(main, minlength=len(table))[main] > 1).tolist():
        repeated[row] = (cells := tuple(column[row] for column in columns)) in seen
        seen.add(cells)
    main = np.where(dated[main] & (np.abs(day - day[main]) <= SAME_ORDER_DAYS), main, rows)
    if table.has("parent"):
        main = np.array(
            [first.get(p or "", own) for p, own in zip(table["parent"], main.tolist(), strict=True)], np.int64
        )
        main = main[main[main]]
    statuses, status = numbered(table["status"])
    timed = (end % 1440 > 0) & (start % 1440 > 0)
    faults = {
        "no_date": ~dated,
        "finish_before_start": dated & ended & np.where(end % 1440 > 0, end < start, end // 1440 < day),
        "repeated": repeated,
        "cancelled": np.array([is_cancelled(one) for one in statuses], bool)[status],
    }
    cost, downtime, repair = (np.array(table[name], float) for name in ("cost", "downtime_hours", "repair_hours"))
    if not (downtime > 0).any():  # SAP writes 0 where nobody keeps it, which is no perfect record.
        downtime = np.full(len(table), np.nan)
    return Orders(day, start / 60, np.where(timed, (end - start) / 60, np.nan), cost, downtime, repair, main, faults)


def at_depth(name: str, depth: int | None) -> str:
    """A functional location, cut after that many levels.

    >>> at_depth("PL1-A2-P01-MOT", 3), at_depth("PL1-A2", 3)
    ('PL1-A2-P01', 'PL1-A2')
    """
    ends = [level.end() for level in _LEVEL.finditer(name)] if depth else []
    return name[: ends[depth - 1]].strip() if depth and len(ends) > depth else name


@step
def _assets(study: Study) -> tuple[list[str | None], Ints]:
    """Spellings that differ only in case are one asset. A sub-order that names none has its parent's."""
    written, place = numbered(study.table("work_orders")["asset"])
    cut, spelling = [name and at_depth(name, study.setting("location_depth")) for name in written], dict[str, str]()
    names, same = numbered(name and spelling.setdefault(caseless(name), name) for name in cut)
    asset = same[place]
    if None in names:
        asset = np.where(asset == names.index(None), asset[orders(study).main], asset)
    return names, asset


@step
def nested_locations(study: Study) -> tuple[str, str] | None:
    """A location and one inside it that both have orders, if there are any."""
    names = {name for name in _assets(study)[0] if name}
    pairs = ((name[: level.end()], name) for name in sorted(names) for level in list(_LEVEL.finditer(name))[:-1])
    return next((pair for pair in pairs if pair[0] in names), None)


@step
def log(study: Study) -> Log:
    table, read, (names, asset) = study.table("work_orders"), orders(study), _assets(study)
    said = {cell: kind.failure for kind in order_types(study) for cell in kind.spellings}
    cells, place = numbered(table["type"])
    if None in cells:
        place = np.where(place == cells.index(None), place[read.main], place)
    failure = np.array([said.get(cell) is True for cell in cells], bool)[place]
    unknown = np.array([said.get(cell) is None for cell in cells], bool)[place]
    sound = ~np.any(list(read.faults.values()), axis=0)
    days, start, end = read.day[sound], study.setting("observed_from"), study.setting("observed_to")
    first = as_day(start) if start else int(days.min()) if len(days) else 0
    last = max(first, as_day(end) if end else int(days.max()) if len(days) else 0)
    since, until = np.full(len(names), first), np.full(len(names), last)
    places = {caseless(name): index for index, name in enumerate(names) if name}
    for row in study.table("asset_list").rows:
        if (index := places.get(caseless(row["asset"]))) is not None:
            since[index] = max(first, as_day(row["in_service_from"])) if row["in_service_from"] else first
            until[index] = min(last, as_day(row["in_service_to"])) if row["in_service_to"] else last
    outside = (read.day < since[asset]) | (read.day > until[asset]) | bool(end and as_day(end) < first)
    kept = sound & ~outside
    corrective = kept & failure
    follows = corrective & corrective[read.main] & (asset == asset[read.main])
    fate = np.select([*read.faults.values(), outside, unknown, ~failure], range(7), FATES.index("merged"))
    known = bool(corrective.any() or not (kept & unknown).any())
    day = np.where(follows, read.day[read.main], read.day)
    return Log(names, asset, day, kept, corrective, fate, since, np.maximum(until, since), first, last, known)


@step
def repair_basis(study: Study) -> str | None:
    """What a repair's duration is taken from, the same for the whole log: repair, downtime or elapsed."""
    read, rows = orders(study), log(study).corrective
    return next((name for name in ("repair", "downtime", "elapsed") if (getattr(read, name)[rows] > 0).any()), None)


def merged(study: Study, rows: Ints, group: Ints) -> Failures:
    """Those orders as failures. `group` is of each of them: its asset, or its asset and mode.

    Orders that name no asset may be about any machine, so only the rows of one order are merged.
    """
    read, found, window = orders(study), log(study), study.setting("repeat_days")
    unnamed = np.array([name is None for name in found.assets], bool)[found.asset[rows]]
    apart = np.where(unnamed, read.main[rows], -1)
    order = np.lexsort((read.start[rows], apart, found.day[rows], group))
    rows, group, apart, day = rows[order], group[order], apart[order], found.day[rows[order]]
    other = (np.diff(group, prepend=-1) != 0) | (np.diff(apart, prepend=-2) != 0)
    begins = other | (np.diff(day, prepend=0) != 0)
    if window:
        opened = 0
        for index in np.flatnonzero(begins).tolist():
            begins[index] = other[index] or day[index] - opened > window
            opened = day[index] if begins[index] else opened
    failure, size, basis = np.cumsum(begins) - 1, int(begins.sum()), repair_basis(study)
    downtime = covered(failure, read.start[rows], read.downtime[rows], size)
    if basis == "elapsed":
        repair = covered(failure, read.start[rows], read.elapsed[rows], size)
    else:
        repair = downtime if basis == "downtime" else sums(failure, read.repair[rows], size)
    cost = sums(failure, read.cost[rows], size)
    return Failures(group[begins], day[begins], rows[begins], cost, downtime, np.where(repair > 0, repair, np.nan))


@step
def failures(study: Study) -> Failures:
    """Grouped by asset."""
    rows = np.flatnonzero(log(study).corrective)
    return merged(study, rows, log(study).asset[rows])


@step
def fates(study: Study) -> dict[str, Ints]:
    """The rows that met each of the FATES. Every row is in one."""
    fate = log(study).fate.copy()
    fate[failures(study).row] = FATES.index("failure")
    return {name: np.flatnonzero(fate == index) for index, name in enumerate(FATES)}


@step
def stray_day(study: Study) -> date | None:
    """A first or last date so far from nearly all the others that it is probably mistyped, and stretches every MTBF."""
    days = np.sort(orders(study).day[log(study).kept])
    few = max(1, int(_STRAY_SHARE * len(days)))
    if len(days) < 10:
        return None
    limit = max(_STRAY_DAYS, (days[-few - 1] - days[few]) / 2)
    if not study.setting("observed_from") and days[few] - days[0] > limit:
        return as_date(days[0])
    return as_date(days[-1]) if not study.setting("observed_to") and days[-1] - days[-few - 1] > limit else None
