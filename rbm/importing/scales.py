"""The scale that each worksheet is rated on, and how ratings on different scales come to share one."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rbm.importing import legends
from rbm.importing.account import Account
from rbm.importing.grades import RATINGS
from rbm.importing.layout import NAMED, Layout
from rbm.importing.worksheet import Worksheet
from rbm.study.kinds import RANK
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.study.text import fold
from rbm.topics.risk.lookups.modes import LIMITS, default_limits, rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE, MODES

SHORT_SCALE = 5


class Scale(NamedTuple):
    """A sheet's highest possible rank. `said` is what the user or the file gave, and `note` the key of a warning."""

    top: int
    note: str | None = None
    said: int | None = None


def rank_columns(name: str) -> list[str]:
    return [column.name for column in TABLES[name].columns if column.kind is RANK]


def highest(name: str, table: Table) -> int:
    """The highest rank in that table; 0 if it has none."""
    return max((rank for column in rank_columns(name) for rank in table[column] if rank is not None), default=0)


def is_our_table(layout: Account) -> bool:
    """Whether a sheet is our own table of modes, whose ranks are declared to run to 10, and no one's worksheet."""
    headings = {role: layout.header.heading(c) for c, role in layout.roles.items() if role in MODES.by_name}
    if not all(fold(text) in MODES.column(role).own_spellings for role, text in headings.items()):
        return False
    keys = all(text == role for role, text in headings.items())
    return sum((keys, "code" in headings, layout.reason == NAMED)) >= 2


def of_sheet(
    sheet: Worksheet, sheets: Sequence[Worksheet], layouts: Sequence[Layout], chosen: int | None
) -> Scale | None:
    """By the user's word, else by the legend, else by the ratings of the whole file. None where nothing is rated."""
    layout, most = sheet.layout, highest("modes", sheet.parts[0].table)
    if not most:
        return None
    if chosen is None and is_our_table(layout):
        return Scale(FULL_SCALE)
    said = chosen or legends.stated_top(layout, layouts)
    if said is not None and most <= said:
        return Scale(said, None if chosen or said == FULL_SCALE else "scale_stated", said)
    if said is not None:
        return Scale(SHORT_SCALE if most <= SHORT_SCALE else FULL_SCALE, "scale_exceeded", said)
    in_file = (highest("modes", one.parts[0].table) for one in sheets if one.layout.sheet.file == layout.sheet.file)
    return Scale(SHORT_SCALE, "scale_guessed") if max(in_file) <= SHORT_SCALE else Scale(FULL_SCALE)


def stretch(rank: int | None, top: int, to: int) -> int | None:
    """A rank of a scale to `top` on a longer one. It is rounded up, so that no risk shrinks.

    >>> [stretch(rank, 4, 10) for rank in (1, 2, 3, 4)]
    [3, 5, 8, 10]
    """
    return None if rank is None else min(to, math.ceil(rank * to / top))


def stretched(name: str, table: Table, top: int, to: int) -> Table:
    """A table whose ranks pass `top` is on the longer scale already."""
    if top >= to or not 0 < highest(name, table) <= top:
        return table
    return table.with_columns({c: [stretch(rank, top, to) for rank in table[c]] for c in rank_columns(name)})


def on_scale(study: Study, to: int) -> Study:
    """The study on that scale: its ranks stretched if it is longer, and its limits in proportion."""
    top = rating_scale(study)
    if top == to:
        return study
    tables = {name: stretched(name, study.table(name), top, to) for name in ("modes", "consequences")}
    return study.replace(tables, {"rating_scale": to, **limits_on(study, to)})


def limits_on(study: Study, to: int) -> dict[str, float | None]:
    """The study's own zone limits in proportion on that scale; none where they are only its scale's defaults."""
    own, usual = tuple(map(study.setting, LIMITS)), default_limits(study, rating_scale(study))
    share = default_limits(study, to)[1] / usual[1]
    moved = (None if limit is None or own == usual else min(1000, limit * share) for limit in own)
    return dict(zip(LIMITS, moved, strict=True))


def repeats_ranks(old: Table, new: Table, pairs: Iterable[tuple[int, int]], top: int, to: int) -> bool:
    """Whether matched modes have the ranks that they had more often as they stand than stretched from `top`."""
    ranks = [(old[name][before], new[name][row]) for row, before in pairs for name in RATINGS if new[name][row]]
    return sum(was == now for was, now in ranks) > sum(was == stretch(now, top, to) for was, now in ranks)
