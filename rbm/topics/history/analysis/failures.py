"""Which corrective orders are one failure."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rbm.methods.repairable import Flags, Floats, Ints, covered, sums
from rbm.study.model import Study, step
from rbm.study.text import tag
from rbm.topics.history.analysis.cleaning import FATES, log, numbered, orders, repair_basis
from rbm.topics.history.analysis.matching import Tie, matched, ties


class Failures(NamedTuple):
    """An item a failure, by group and then day. `row` is its first order. One `caught` by a check never broke."""

    group: Ints
    day: Ints
    row: Ints
    cost: Floats
    downtime: Floats
    repair: Floats
    caught: Flags


@dataclass
class _Open:
    """A failure that further orders may belong to. `end` is that of its stops by the clock, in hours."""

    first: int
    day: int
    kind: int
    end: float
    stopped: bool
    orders: set[int]


def _firsts(study: Study, rows: Ints, kind: Ints, linked: Flags) -> Ints:
    """For each order, the place of its failure's first. Only one `linked` to the one before can have another."""
    read, window = orders(study), study.setting("repeat_days")
    firsts, recent = np.arange(len(rows)), list[_Open]()
    places = np.flatnonzero(linked | np.append(linked[1:], False))
    own = rows[places]
    cells = (log(study).day[own], kind[places], read.main[own], read.start[own], read.downtime[own], read.timed[own])
    for place, day, mode, main, start, hours, timed in zip(places.tolist(), *(c.tolist() for c in cells), strict=True):
        end = start + hours if timed and hours > 0 else -np.inf
        recent = [one for one in recent if linked[place] and (day - one.day <= window or one.end > start)][-50:]
        same = [one for one in recent if main in one.orders or (timed and start < one.end)]
        # A window is the user's word that orders so near are one failure, whatever downtime each has.
        near = (one for one in recent if day - one.day <= window and (window or not (one.stopped and hours > 0)))
        same = same or [one for one in near if one.kind == mode or -1 in (one.kind, mode)]
        if not same:
            recent.append(_Open(place, day, mode, end, hours > 0, {main}))
            continue
        failure = same[-1]
        firsts[place], failure.kind, failure.end = failure.first, max(failure.kind, mode), max(failure.end, end)
        failure.stopped |= hours > 0
        failure.orders.add(main)
    return firsts


def _merged(study: Study, rows: Ints, group: Ints, kind: Ints) -> Failures:
    """`group` is each order's asset, or its asset and mode. Orders of two `kind`s are two failures; −1 is unknown.

    Orders that name no asset may be about any machine, so only the rows of one order are merged.
    """
    read, found = orders(study), log(study)
    unnamed = np.array([name is None for name in found.assets], bool)[found.asset[rows]]
    apart = np.where(unnamed, read.main[rows], -1)
    order = np.lexsort((read.start[rows], found.day[rows], apart, group))
    rows, group, apart, kind, day = rows[order], group[order], apart[order], kind[order], found.day[rows[order]]
    other = (np.diff(group, prepend=-1) != 0) | (np.diff(apart, prepend=-2) != 0)
    clock = np.where(read.timed[rows], read.start[rows], np.nan)
    shift = np.cumsum(other) * 1e7  # Hours: more than any stop, so that none reaches into the next group.
    ends = np.maximum.accumulate(np.nan_to_num(clock + read.downtime[rows]) + shift)
    overlaps = read.start[rows] + shift < np.append(-np.inf, ends)[:-1]
    near = np.diff(day, prepend=0) <= study.setting("repeat_days")
    firsts, failure = np.unique(_firsts(study, rows, kind, ~other & (near | overlaps)), return_inverse=True)
    size, basis = len(firsts), repair_basis(study)
    downtime = covered(failure, clock, read.downtime[rows], size)
    if basis == "elapsed":
        repair = covered(failure, read.start[rows], read.elapsed[rows], size)
    else:
        repair = downtime if basis == "downtime" else sums(failure, read.repair[rows], size)
    caught = np.bincount(failure[~found.caught[rows]], minlength=size) == 0
    figures = sums(failure, read.cost[rows], size), downtime, np.where(repair > 0, repair, np.nan), caught
    by_day = np.lexsort((day[firsts], group[firsts]))
    return Failures._make(part[by_day] for part in (group[firsts], day[firsts], rows[firsts], *figures))


@step
def of_assets(study: Study, tied: tuple[Tie, ...]) -> Failures:
    """An order with no mode is of the kind that its own failure code says."""
    found, mode = log(study), matched(study, tied)
    rows = np.flatnonzero(found.corrective)
    codes, code = numbered(study.table("work_orders")["code"])
    names, same = numbered(name and tag(name) for name in codes)
    own = np.where(np.array([name is None for name in names], bool)[same[code]], -1, len(tied) + same[code])
    return _merged(study, rows, found.asset[rows], np.where(mode >= 0, mode, own)[rows])


def failures(study: Study) -> Failures:
    """Grouped by asset."""
    return of_assets(study, ties(study))


@step
def mode_failures(study: Study, tied: tuple[Tie, ...]) -> Failures:
    """Grouped by mode × the number of assets + asset."""
    found, mode = log(study), matched(study, tied)
    rows = np.flatnonzero(found.corrective & (mode >= 0))
    return _merged(study, rows, mode[rows] * len(found.assets) + found.asset[rows], mode[rows])


@step
def _fates(study: Study, tied: tuple[Tie, ...]) -> dict[str, Ints]:
    fate = log(study).fate.copy()
    fate[of_assets(study, tied).row] = FATES.index("failure")
    return {name: np.flatnonzero(fate == index) for index, name in enumerate(FATES)}


def fates(study: Study) -> dict[str, Ints]:
    """The rows that met each of the FATES. Every row is in one."""
    return _fates(study, ties(study))
