"""The NPR ranking."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rbm.analysis.surveys import mode_rows, survey
from rbm.methods import fuzzy, npr
from rbm.methods.limits import Floats, denoise_all, positions
from rbm.study.lookups.modes import zone_limits
from rbm.study.model import Study, step
from rbm.study.tables.modes import DIMENSIONS
from rbm.study.text import natural

NEEDS_HAZOP = ("critical", "semi-critical")


class Ranked(NamedTuple):
    """One mode's result; None where there is none. `row` is its row in the register."""

    code: str
    failure_mode: str | None
    probability_crisp: float | None
    severity_crisp: float | None
    annual_probability: float | None
    frequency: int | None
    severity: int | None
    detection: int | None
    weighted_severity: float | None
    npr: float | None
    position: int | None
    zone: str
    row: int


@dataclass(frozen=True)
class Ranking:
    """The modes in rank order, those not rated last."""

    modes: tuple[Ranked, ...]
    semi_critical_above: float
    critical_from: float
    with_detection: bool

    @cached_property
    def by_code(self) -> dict[str, Ranked]:
        return {mode.code: mode for mode in self.modes}

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(mode.zone for mode in self.modes)

    @cached_property
    def rated(self) -> tuple[Ranked, ...]:
        return tuple(mode for mode in self.modes if mode.npr is not None)


def typed_ranks(study: Study, column: str) -> Floats:
    """A column of the register, NaN where it is blank."""
    return np.array(study.table("modes")[column], dtype=float)


@step
def consequence_ranks(study: Study) -> Floats:
    """Modes × dimensions, in the order of the register and of `DIMENSIONS`; NaN where blank."""
    table, rows = study.table("consequences"), mode_rows(study)
    ranks = np.full((len(rows), len(DIMENSIONS)), np.nan)
    ranks[[rows[code] for code in table["code"]]] = np.array([table[name] for name in DIMENSIONS], dtype=float).T
    return ranks


def dimension_weights(study: Study) -> Floats:
    """In the order of `DIMENSIONS`. A dimension that the table leaves out counts for nothing."""
    table = study.table("dimensions")
    given = dict(zip(table["dimension"], table["weight"], strict=True))
    return np.array([given.get(name, 0.0) for name in DIMENSIONS])


@step
def ranking(study: Study, residual: bool = False) -> Ranking:
    """Today's ranking; with `residual`, the one after the actions, where each residual rank replaces today's."""
    modes = study.table("modes")
    likely, severe = survey(study, "probability"), survey(study, "severity")
    frequency = _or(typed_ranks(study, "frequency"), likely.rank)
    severity = _or(typed_ranks(study, "severity"), severe.rank)
    detection = typed_ranks(study, "detection")
    weighted = npr.weighted_severity(severity, consequence_ranks(study), dimension_weights(study))
    if residual:
        frequency = _or(typed_ranks(study, "residual_frequency"), frequency)
        detection = _or(typed_ranks(study, "residual_detection"), detection)
        severity, weighted = (_or(typed_ranks(study, "residual_severity"), today) for today in (severity, weighted))
    with_detection, limits = modes.has("detection"), zone_limits(study)
    scores = denoise_all(frequency * weighted * (detection if with_detection else 1))
    rated = ~np.isnan(scores)
    places = np.full(len(modes), np.nan)
    places[rated] = positions(scores[rated])
    columns = (
        modes["code"],
        modes["failure_mode"],
        *(_listed(values, float) for values in (likely.crisp, severe.crisp, fuzzy.annual_probability(likely.crisp))),
        *(_listed(values, int) for values in (frequency, severity, detection)),
        *(_listed(values, float) for values in (weighted, scores)),
        _listed(places, int),
        [npr.ZONES[index] for index in npr.zone_index(scores, *limits).tolist()],
        range(len(modes)),
    )
    entries = list(map(Ranked._make, zip(*columns, strict=True)))
    ties = [np.where(rated, -np.nan_to_num(values), 0) for values in (weighted, severity)]
    order = np.lexsort((_natural_places(study), *ties, np.where(rated, places, np.inf)))
    return Ranking(tuple(entries[row] for row in order.tolist()), *limits, with_detection)


def _natural_places(study: Study) -> np.ndarray:
    keys = [natural(code) for code in study.table("modes")["code"]]
    return np.argsort(np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp))


def _or(first: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(first), otherwise, first)


def _listed(values: Floats, kind: type) -> list[Any]:
    return [None if value != value else kind(value) for value in values.tolist()]


@step
def losses(study: Study) -> dict[str, float]:
    """What one failure of each mode costs: its typed loss, or else the middle of its financial band.

    The top band gives its lower limit, and a rank below the lowest band half of that band's start.
    The default bands are in COP, so a study in another currency gets nothing from them.
    """
    table, found = study.table("consequences"), {}
    if study.has("financial_bands") or study.setting("currency").upper() == "COP":
        bands = study.table("financial_bands")
        ranks, starts = zip(*sorted(zip(bands["rank"], bands["loss_from"], strict=True)), strict=True)
        middles = (np.array([0, *starts]) + np.array([*starts, starts[-1]])) / 2
        financial = dict(zip(table["code"], table["financial"], strict=True))
        for mode in ranking(study).modes:
            if rank := financial.get(mode.code) or mode.severity:
                found[mode.code] = float(middles[sum(rank >= start for start in ranks)])
    return found | {code: loss for code, loss in zip(table["code"], table["loss"], strict=True) if loss is not None}


def records(study: Study) -> list[dict[str, Any]]:
    names = Ranked._fields[:-1]
    return [dict(zip(names, mode, strict=False)) for mode in ranking(study).modes]
