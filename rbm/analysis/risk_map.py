"""Where the risk lies: on the frequency × severity matrix, and in the machine's taxonomy."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

from rbm.analysis.ranking import ranking
from rbm.analysis.surveys import scale
from rbm.methods import npr
from rbm.study.model import Study, step
from rbm.study.tables.modes import TAXONOMY
from rbm.study.text import natural

Cell = tuple[int, int]  # (frequency, severity)


@dataclass(frozen=True)
class Matrix:
    """`zones` is each cell's own zone, empty where detection also counts; `cells` is each rated mode's place."""

    ranks: tuple[int, ...]
    zones: dict[Cell, str]
    cells: dict[str, Cell]


@dataclass(frozen=True)
class Branch:
    """A node of the taxonomy, such as (system, equipment): its modes and summed NPR, by zone."""

    path: tuple[str | None, ...]
    counts: Counter[str]
    npr: dict[str, float]


@step
def matrix(study: Study, residual: bool = False) -> Matrix:
    """The scale's seven ranks, and any other that was typed. A mode sits at the rank nearest its weighted severity."""
    result = ranking(study, residual=True) if residual else ranking(study)
    modes = study.table("modes")
    typed = {rank for name in ("frequency", "severity") for rank in modes[name] + modes[f"residual_{name}"] if rank}
    ranks = tuple(sorted(typed | {int(rank) for rank in scale(study).ranks}))
    severities = {mode.weighted_severity or 0 for mode in result.rated}
    nearest = {value: min(reversed(ranks), key=lambda rank: round(abs(rank - value), 9)) for value in severities}
    cells = {mode.code: (mode.frequency or 0, nearest[mode.weighted_severity or 0]) for mode in result.rated}
    grid = [] if result.with_detection else [(frequency, severity) for frequency in ranks for severity in ranks]
    zones = npr.zone_index([f * s for f, s in grid], result.semi_critical_above, result.critical_from)
    return Matrix(ranks, {cell: npr.ZONES[zone] for cell, zone in zip(grid, zones.tolist(), strict=True)}, cells)


@step
def branches(study: Study, depth: int) -> list[Branch]:
    """The taxonomy's nodes at that depth (1: systems), the largest summed NPR first."""
    paths = list(zip(*(study.table("modes")[level] for level in TAXONOMY[:depth]), strict=True))
    found = {path: Branch(path, Counter(), dict.fromkeys(npr.ZONES, 0.0)) for path in set(paths)}
    for mode in ranking(study).modes:
        branch = found[paths[mode.row]]
        branch.counts[mode.zone] += 1
        branch.npr[mode.zone] += mode.npr or 0
    return sorted(found.values(), key=lambda b: (-sum(b.npr.values()), [natural(name or "") for name in b.path]))


def cumulative_shares(study: Study) -> list[float]:
    """For each rated mode in rank order, the share of all NPR that it and those above it hold."""
    running = list(accumulate(mode.npr or 0 for mode in ranking(study).rated))
    return [total / running[-1] for total in running]


def counts_under(study: Study, level: str, where: Mapping[str, str]) -> Counter[str | None]:
    """How many modes each name of a taxonomy level has, among the modes with the values of `where`."""
    modes, wanted = study.table("modes"), tuple(where.values())
    rows = zip(modes[level], *(modes[name] for name in where), strict=True)
    return Counter(row[0] for row in rows if row[1:] == wanted)
