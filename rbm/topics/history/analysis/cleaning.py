"""The work orders as arrays: what is set aside, what is planned work, and when each machine was watched.

Days count from 1 January 1970. Arrays have an item for each row of `work_orders`, unless they say otherwise.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

import numpy as np

from rbm.methods.repairable import Flags, Floats, Ints
from rbm.study.model import Study, step
from rbm.study.text import tag
from rbm.topics.fleet.lookups import fleet, is_machine
from rbm.topics.history.lookups import (
    SAME_ORDER_DAYS,
    Stage,
    exchange_rates,
    order_types,
    says_caught,
    says_test,
    stage,
)

T = TypeVar("T", bound=Hashable)
SET_ASIDE = ("no_date", "finish_before_start", "repeated", "cancelled", "not_done", "outside")
FATES = (*SET_ASIDE, "unknown_type", "planned", "merged", "failure")
_LEVEL = re.compile(r"[^-/.\\>|]+")
_PACE_FROM, _LATE_DAYS, _LATE_ODDS = 5, 90, 200  # Orders; days; and one chance in so many, over all the machines.
_STRAY_SHARE, _STRAY_DAYS = 0.02, 365


class Orders(NamedTuple):
    """The table as arrays. `start` is in hours, by the clock if `timed`.

    `main` is the first row of a row's order, or of its parent.
    """

    day: Ints
    start: Floats
    timed: Flags
    elapsed: Floats
    cost: Floats
    downtime: Floats
    repair: Floats
    main: Ints
    stage: Ints
    faults: dict[str, Flags]


class Log(NamedTuple):
    """`since` and `until` are each asset's. An asset of None holds the orders that name none.

    `day` is that of the order's failure, which for a sub-order is its parent's. `known`: any type is a failure, or
    none is in doubt. A corrective order may be of a defect that was `caught` in time, and another a `finding` test.
    """

    assets: list[str | None]
    asset: Ints
    day: Ints
    kept: Flags
    corrective: Flags
    caught: Flags
    finding: Flags
    fate: Ints
    since: Ints
    until: Ints
    first: int
    last: int
    known: bool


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
def _read(study: Study) -> Orders:
    table = study.table("work_orders")
    (start, dated), (end, ended) = _minutes(table["date"]), _minutes(table["finished"])
    day, rows = start // 1440, np.arange(len(table))
    first: dict[str, int] = {}
    main = np.array(
        [first.setdefault(n.lstrip("0"), row) if n else row for row, n in enumerate(table["order"])], np.int64
    )
    repeated, seen = np.zeros(len(table), bool), set()
    columns = [table[name] for name in table.names if name != "origin"]
    for row in np.flatnonzero(np.bincount(main, minlength=len(table))[main] > 1).tolist():
        repeated[row] = (cells := tuple(column[row] for column in columns)) in seen
        seen.add(cells)
    main = np.where(dated[main] & (np.abs(day - day[main]) <= SAME_ORDER_DAYS), main, rows)
    if table.has("parent"):
        main = np.array(
            [
                first.get(p.lstrip("0"), own) if p else own
                for p, own in zip(table["parent"], main.tolist(), strict=True)
            ],
            np.int64,
        )
        main = main[main[main]]
    statuses, status = numbered(table["status"])
    stages = np.array([stage(one) for one in statuses], int)[status]
    timed = (end % 1440 > 0) & (start % 1440 > 0)
    faults = {
        "no_date": ~dated,
        "finish_before_start": dated & ended & np.where(end % 1440 > 0, end < start, end // 1440 < day),
        "repeated": repeated,
        "cancelled": stages == Stage.CANCELLED,
    }
    figures = (np.array(table[name], float) for name in ("cost", "downtime_hours", "repair_hours"))
    cost, downtime, repair = (np.where((stages == Stage.OPEN) & (values == 0), np.nan, values) for values in figures)
    if not (downtime > 0).any():  # SAP writes 0 where nobody keeps it, which is no perfect record.
        downtime = np.full(len(table), np.nan)
    elapsed, clocked = np.where(timed, (end - start) / 60, np.nan), start % 1440 > 0
    return Orders(day, start / 60, clocked, elapsed, cost, downtime, repair, main, stages, faults)


@step
def _converted(study: Study, rates: tuple[tuple[str, float | None], ...]) -> Orders:
    names, currency = numbered(study.table("work_orders")["currency"])
    divisors = np.array([dict(rates).get(name or "", 1) for name in names], float)
    return _read(study)._replace(cost=_read(study).cost / divisors[currency])


def orders(study: Study) -> Orders:
    """Costs are in the study's currency, and unknown while the rate of their own is."""
    rates = exchange_rates(study)
    return _converted(study, tuple(rates.items())) if rates else _read(study)


def at_depth(name: str, depth: int | None) -> str:
    """A functional location, cut after that many levels.

    >>> at_depth("PL1-A2-P01-MOT", 3), at_depth("PL1-A2", 3)
    ('PL1-A2-P01', 'PL1-A2')
    """
    ends = [level.end() for level in _LEVEL.finditer(name)] if depth else []
    return name[: ends[depth - 1]].strip() if depth and len(ends) > depth else name


@step
def _assets(study: Study) -> tuple[list[str | None], Ints]:
    """Each under its code in the list of machines, and then those that have no order.

    Spellings that differ only in capitals or leading zeros are one asset. A sub-order that names none has its parent's.
    """
    known, spelling = fleet(study), dict[str, str]()

    def name_of(cell: str | None) -> str | None:
        if cell is None or not is_machine(cell):
            return None
        name = at_depth(cell, study.setting("location_depth"))
        listed = known.one(cell) or known.one(name)
        return listed.code if listed else spelling.setdefault(tag(name), tag(name) if name.isdecimal() else name)

    written, place = numbered(study.table("work_orders")["asset"])
    names, same = numbered([*map(name_of, written), *(machine.code for machine in known.machines)])
    asset = same[place]
    if None in names:
        asset = np.where(asset == names.index(None), asset[_read(study).main], asset)
    return names, asset


@step
def nested_locations(study: Study) -> tuple[str, str] | None:
    """A location and one inside it that both have orders, if there are any."""
    names = {name for name in _assets(study)[0] if name}
    pairs = ((name[: level.end()], name) for name in sorted(names) for level in list(_LEVEL.finditer(name))[:-1])
    return next((pair for pair in pairs if pair[0] in names), None)


@step
def log(study: Study) -> Log:
    table, read, (names, asset) = study.table("work_orders"), _read(study), _assets(study)
    said = {cell: kind.failure for kind in order_types(study) for cell in kind.spellings}
    cells, place = numbered(table["type"])
    if None in cells:
        place = np.where(place == cells.index(None), place[read.main], place)

    def of_type(holds: Callable[[str | None], object]) -> Flags:
        return np.array([bool(holds(cell)) for cell in cells], bool)[place]

    failure, unknown = of_type(said.get), of_type(lambda cell: said.get(cell) is None)
    ahead = (read.day > as_day(study.today.isoformat())) & (read.stage != Stage.DONE)
    not_done = ahead | ((read.stage == Stage.OPEN) & ~failure & ~unknown)
    sound = ~np.any([*read.faults.values(), not_done], axis=0)
    days, start, end = read.day[sound], study.setting("observed_from"), study.setting("observed_to")
    first = as_day(start) if start else int(days.min()) if len(days) else 0
    last = max(first, as_day(end) if end else int(days.max()) if len(days) else 0)
    listed = [fleet(study).one(name) for name in names]
    since = np.array([max(first, as_day(one.since)) if one and one.since else first for one in listed], np.int64)
    until = np.array([min(last, as_day(one.until)) if one and one.until else last for one in listed], np.int64)
    outside = (read.day < since[asset]) | (read.day > until[asset]) | bool(end and as_day(end) < first)
    kept = sound & ~outside
    corrective = kept & failure
    follows = corrective & corrective[read.main] & (asset == asset[read.main])
    reasons = [*read.faults.values(), not_done, outside, unknown, ~failure]
    fate = np.select(reasons, range(len(reasons)), FATES.index("merged"))
    known = bool(corrective.any() or not (kept & unknown).any())
    day, kinds = np.where(follows, read.day[read.main], read.day), (of_type(says_caught), of_type(says_test))
    return Log(names, asset, day, kept, corrective, *kinds, fate, since, np.maximum(until, since), first, last, known)


@step
def repair_basis(study: Study) -> str | None:
    """What a repair's duration is taken from, the same for the whole log: repair, downtime or elapsed."""
    read, rows = _read(study), log(study).corrective
    return next((name for name in ("repair", "downtime", "elapsed") if (getattr(read, name)[rows] > 0).any()), None)


@step
def stray_day(study: Study) -> date | None:
    """A first or last date so far from nearly all the others that it is probably mistyped, and stretches every MTBF."""
    days = np.sort(_read(study).day[log(study).kept])
    few = max(1, int(_STRAY_SHARE * len(days)))
    if len(days) < 10:
        return None
    limit = max(_STRAY_DAYS, (days[-few - 1] - days[few]) / 2)
    if not study.setting("observed_from") and days[few] - days[0] > limit:
        return as_date(days[0])
    return as_date(days[-1]) if not study.setting("observed_to") and days[-1] - days[-few - 1] > limit else None


@step
def late_starts(study: Study) -> dict[int, date]:
    """By place, the day of the first order of each machine whose orders begin too late for chance: was it there?"""
    found = log(study)
    size, asset = len(found.assets), found.asset[found.kept]
    first, count = found.until.copy(), np.bincount(asset, minlength=size)
    np.minimum.at(first, asset, found.day[found.kept])
    wait = first - found.since
    expected = wait * (count - 1) / np.maximum(found.until - first, 1)  # In that wait, at its pace since.
    late = np.flatnonzero((count >= _PACE_FROM) & (wait > _LATE_DAYS) & (expected > np.log(_LATE_ODDS * size)))
    dated = {None, *(machine.code for machine in fleet(study).machines if machine.since)}
    return {place: as_date(first[place]) for place in late.tolist() if found.assets[place] not in dated}
