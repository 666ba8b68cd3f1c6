"""The NPR ranking."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from rbm import topics
from rbm.methods import fuzzy, npr
from rbm.methods.limits import Floats, denoise_all, positions
from rbm.methods.npr import NprZone
from rbm.study.model import Study, step
from rbm.study.text import natural
from rbm.topics.risk.analysis.surveys import answers, mode_rows, ranks_with, scale, share_from, survey
from rbm.topics.risk.lookups.modes import on_scale, rating_scale, zone_limits
from rbm.topics.risk.tables.modes import DIMENSIONS
from rbm.topics.risk.tables.surveys import TERMS

HIGH_ZONES = (NprZone.CRITICAL, NprZone.SEMI_CRITICAL)
Flag = Literal["severe", "doubt"]


class Ranked(NamedTuple):
    """One mode's result; None where there is none. `row` is its row in the register.

    `equipment` is the register's, or else its item, part or system; `item` is what it adds below that.
    `npr_as_weight` is the NPR with confidence as a weight.
    """

    code: str
    failure_mode: str | None
    equipment: str | None
    item: str | None
    probability_crisp: float | None
    severity_crisp: float | None
    probability_index: float | None
    frequency: int | None
    severity: int | None
    detection: int | None
    weighted_severity: float | None
    npr: float | None
    npr_as_weight: float | None
    position: int | None
    zone: NprZone
    flag: Flag | None
    row: int

    @property
    def matters(self) -> bool:
        """Whether it needs a HAZOP row and a task."""
        return self.zone in HIGH_ZONES or self.flag is not None

    @property
    def hidden(self) -> bool:
        """Whether it matters though its zone does not say so."""
        return self.flag is not None and self.zone not in HIGH_ZONES

    @property
    def group(self) -> str:
        """What it is counted and coloured as: its zone, or "flagged" where that would hide it."""
        return "flagged" if self.hidden else self.zone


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

    @property
    def unrated_count(self) -> int:
        return len(self.modes) - len(self.rated)

    def shrunk(self, mode: Ranked) -> bool:
        """Whether it is in doubt for the use of confidence, and not only for one expert's top severity."""
        return mode.flag == "doubt" and (mode.npr_as_weight or 0) > self.semi_critical_above

    def missing(self, mode: Ranked) -> list[str]:
        """The ranks that keep a mode from being rated."""
        ranks = {"frequency": mode.frequency, "severity": mode.weighted_severity, "detection": mode.detection}
        return [name for name, rank in ranks.items() if rank is None and (self.with_detection or name != "detection")]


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


def human_ranks(study: Study) -> Floats:
    """As typed in the consequences; NaN where blank."""
    return consequence_ranks(study)[:, list(DIMENSIONS).index("human")]


@step
def undoubted_severity(study: Study) -> Floats:
    """The severity rank as typed, or else as answered, with nothing taken off it for the experts' doubt."""
    answered = np.fmax(ranks_with(study, "severity", "left out"), survey(study, "severity").rank)
    return _or(typed_ranks(study, "severity"), answered)


@step
def ranks_of_rates(study: Study) -> Floats:
    """The frequency rank that the study's guide gives each mode's failures a year; NaN where it has none.

    Between two terms it is the nearest on a scale of ratios. The record is a later topic, and is asked for by name.
    """
    known = {
        c: r
        for module in topics.modules("following")
        for c, r in getattr(module, "failure_rates", _none)(study).items()
    }
    rates, guide = np.array([known.get(code) for code in study.table("modes")["code"]], float), scale(study)
    given = np.flatnonzero(guide.per_year > 0)
    if not (known and len(given)):
        return np.full(len(rates), np.nan)
    order = given[np.argsort(guide.per_year[given])]
    return np.floor(np.interp(np.log(rates), np.log(guide.per_year[order]), guide.ranks[order]) + 0.5)


def _none(study: Study) -> dict[str, float]:
    return {}


class _Scores(NamedTuple):
    frequency: Floats
    severity: Floats
    detection: Floats
    weighted: Floats
    npr: Floats


def _scores(study: Study, likely: Floats, severe: Floats, residual: bool) -> _Scores:
    """Every mode's ranks and NPR, given the surveys' ranks."""
    frequency, severity = _or(typed_ranks(study, "frequency"), likely), _or(typed_ranks(study, "severity"), severe)
    frequency, detection = (
        _or(frequency, ranks_of_rates(study)) if np.isnan(frequency).any() else frequency,
        typed_ranks(study, "detection"),
    )
    weighted = npr.weighted_severity(severity, consequence_ranks(study), dimension_weights(study))
    if residual:
        frequency = _or(typed_ranks(study, "residual_frequency"), frequency)
        detection = _or(typed_ranks(study, "residual_detection"), detection)
        severity, weighted = (_or(typed_ranks(study, "residual_severity"), today) for today in (severity, weighted))
    scores = denoise_all(frequency * weighted * (detection if study.table("modes").has("detection") else 1))
    return _Scores(frequency, severity, detection, weighted, scores)


def severe_from(study: Study) -> int:
    return on_scale(study.setting("severe_from"), rating_scale(study))


def severe_by_panel(study: Study) -> np.ndarray:
    """Whether half or more of the answering weight called each mode severe, which their mean can hide."""
    return share_from(study, "severity", severe_from(study)) >= 0.5


def _flags(study: Study, zones: np.ndarray, zones_as_weight: np.ndarray, residual: bool) -> list[Flag | None]:
    """A product of ranks can hide a rare death, a mean a split panel, and the published use of confidence either."""
    severe = (np.fmax(human_ranks(study), undoubted_severity(study)) >= severe_from(study)) | severe_by_panel(study)
    lone = (answers(study, "severity") == len(TERMS) - 1).any(axis=1)
    if residual:
        after = typed_ranks(study, "residual_severity")
        severe, lone = np.where(np.isnan(after), severe, after >= severe_from(study)), lone & np.isnan(after)
    calm = npr.ZONES.index(NprZone.NON_CRITICAL)
    flags: tuple[Flag | None, ...] = (None, "severe", "doubt")
    doubt = (zones == calm) & ((zones_as_weight < calm) | lone)
    return [flags[index] for index in np.select([severe, doubt], [1, 2]).tolist()]


def _places(study: Study) -> tuple[list[str | None], list[str | None]]:
    """Each mode's equipment, and its item below that."""
    modes = study.table("modes")
    own = [equipment or family for equipment, family in zip(modes["equipment"], modes["family"], strict=True)]
    given = list(zip(own, modes["item"], modes["part"], modes["system"], strict=True))
    below = [(item or part if own else part if item else None) for own, item, part, _ in given]
    return [own or item or part or system for own, item, part, system in given], below


@step
def ranking(study: Study, residual: bool = False) -> Ranking:
    """Today's ranking; with `residual`, the one after the actions, where each residual rank replaces today's."""
    modes, limits = study.table("modes"), zone_limits(study)
    likely, severe = survey(study, "probability"), survey(study, "severity")
    own = _scores(study, likely.rank, severe.rank, residual)
    undoubted = ranks_with(study, "probability", "as weight"), ranks_with(study, "severity", "as weight")
    as_weight = _scores(study, *undoubted, residual).npr
    zones, rated = npr.zone_index(own.npr, *limits), ~np.isnan(own.npr)
    places = np.full(len(modes), np.nan)
    places[rated] = positions(own.npr[rated])
    columns = (
        modes["code"],
        modes["failure_mode"],
        *_places(study),
        *(_listed(values, float) for values in (likely.crisp, severe.crisp, fuzzy.probability_index(likely.crisp))),
        *(_listed(values, int) for values in (own.frequency, own.severity, own.detection)),
        *(_listed(values, float) for values in (own.weighted, own.npr, as_weight)),
        _listed(places, int),
        [npr.ZONES[index] for index in zones.tolist()],
        _flags(study, zones, npr.zone_index(as_weight, *limits), residual),
        range(len(modes)),
    )
    entries = list(map(Ranked._make, zip(*columns, strict=True)))
    ties = [np.where(rated, -np.nan_to_num(values), 0) for values in (own.weighted, own.severity)]
    order = np.lexsort((_natural_places(study), *ties, np.where(rated, places, np.inf)))
    return Ranking(tuple(entries[row] for row in order.tolist()), *limits, modes.has("detection"))


def _natural_places(study: Study) -> np.ndarray:
    keys = [natural(code) for code in study.table("modes")["code"]]
    return np.argsort(np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp))


def _or(first: Floats, otherwise: Floats) -> Floats:
    return np.where(np.isnan(first), otherwise, first)


def _listed(values: Floats, kind: type) -> list[object]:
    return [None if value != value else kind(value) for value in values.tolist()]
