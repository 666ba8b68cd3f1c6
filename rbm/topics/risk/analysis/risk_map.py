"""Where the risk lies: on the criticality matrix, and in the machine's taxonomy."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

from rbm.methods import npr
from rbm.methods.limits import denoise
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.surveys import scale
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.tables.modes import FULL_SCALE, TAXONOMY

Cell = tuple[int, int]  # (row, column)


@dataclass(frozen=True)
class Matrix:
    """Frequency by severity; or, with detection, bands of their product by detection.

    `rows` gives each row's lowest value by its highest, which names it. `zones` is the zone of each cell at that
    highest value, and `cells` each rated mode's place.
    """

    rows: dict[int, int]
    columns: tuple[int, ...]
    zones: dict[Cell, str]
    cells: dict[str, Cell]


@dataclass(frozen=True)
class Branch:
    """A node of the taxonomy, such as (system, equipment): its modes and summed NPR, by group."""

    path: tuple[str | None, ...]
    counts: Counter[str]
    npr: dict[str, float]


def _ranks(study: Study, every: bool) -> tuple[int, ...]:
    """The rating scale; for a surveyed study, only the ranks that its terms give. And any other that was typed."""
    modes, names = study.table("modes"), ("frequency", "severity", "detection")
    typed = {rank for name in names for rank in {*modes[name], *modes[f"residual_{name}"]} if rank}
    surveyed = not every and (study.has("probability") or study.has("severity"))
    return tuple(sorted(typed | set(map(int, scale(study).ranks) if surveyed else range(1, rating_scale(study) + 1))))


@step
def matrix(study: Study, residual: bool = False) -> Matrix:
    """A mode sits at the rank nearest its weighted severity, or in the band of its frequency × weighted severity."""
    result = ranking(study, residual=True) if residual else ranking(study)
    ranks = _ranks(study, every=result.with_detection or rating_scale(study) < FULL_SCALE)
    if result.with_detection:
        rows = {rank**2: (rank - 1) ** 2 + 1 for rank in range(1, max(ranks) + 1)}
        cells = {
            m.code: (
                math.ceil(denoise(math.sqrt((m.frequency or 0) * (m.weighted_severity or 0)))) ** 2,
                m.detection or 0,
            )
            for m in result.rated
        }
    else:
        severities = {mode.weighted_severity or 0 for mode in result.rated}
        nearest = {value: min(reversed(ranks), key=lambda rank: round(abs(rank - value), 9)) for value in severities}
        rows = {rank: rank for rank in ranks}
        cells = {mode.code: (mode.frequency or 0, nearest[mode.weighted_severity or 0]) for mode in result.rated}
    grid = [(row, column) for row in rows for column in ranks]
    zones = npr.zone_index([row * column for row, column in grid], result.semi_critical_above, result.critical_from)
    return Matrix(rows, ranks, {cell: npr.ZONES[zone] for cell, zone in zip(grid, zones.tolist(), strict=True)}, cells)


@step
def branches(study: Study, depth: int) -> list[Branch]:
    """The taxonomy's nodes at that depth (1: systems), the largest summed NPR first."""
    paths = list(zip(*(study.table("modes")[level] for level in TAXONOMY[:depth]), strict=True))
    found = {path: Branch(path, Counter(), dict.fromkeys((*npr.ZONES, "flagged"), 0.0)) for path in set(paths)}
    for mode in ranking(study).modes:
        branch = found[paths[mode.row]]
        branch.counts[mode.group] += 1
        branch.npr[mode.group] += mode.npr or 0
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
