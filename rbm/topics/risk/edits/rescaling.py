"""A study's typed ranks on another scale, or given up for the panel's."""

import math
from collections.abc import Collection, Mapping

from rbm.study.kinds import RANK
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.study.table import Table
from rbm.topics.risk.lookups.modes import LIMITS, default_limits, rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE


def rank_columns(name: str) -> list[str]:
    return [column.name for column in TABLES[name].columns if column.kind is RANK]


def highest(name: str, table: Table) -> int:
    """The highest rank in that table; 0 if it has none."""
    return max((rank for column in rank_columns(name) for rank in table[column] if rank is not None), default=0)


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


def with_panels_ranks(study: Study, answered: Mapping[str, Collection[str]]) -> tuple[Study, int]:
    """The study without the typed ranks of the modes `answered` in each survey, and how many modes had one."""
    modes = study.table("modes")
    cleared = {
        rank: [
            None if code in answered.get(survey, ()) else own
            for code, own in zip(modes["code"], modes[rank], strict=True)
        ]
        for rank, survey in (("frequency", "probability"), ("severity", "severity"))
    }
    count = sum(any(cells[row] != modes[rank][row] for rank, cells in cleared.items()) for row in range(len(modes)))
    return on_scale(study.replace({"modes": modes.with_columns(cleared)}), FULL_SCALE), count
