"""The ranking's scores under other answers, weights or ranks: for all modes at once, in the register's order."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rbm.methods import agreement, fuzzy, npr
from rbm.methods.limits import Floats, denoise_all
from rbm.methods.npr import NprZone
from rbm.study.model import Study, step
from rbm.topics.risk.analysis import surveys
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import consequence_ranks, dimension_weights, ranking, typed_ranks
from rbm.topics.risk.lookups.modes import zone_limits

QUESTIONS = ("probability", "severity")
Zones = NDArray[np.int_]  # Indices into `npr.ZONES`: the lower, the worse.


class Scorer(NamedTuple):
    """All that a mode's NPR depends on besides the surveys. A typed rank is NaN where there is none."""

    frequency: Floats
    severity: Floats
    consequences: Floats
    detection: Floats
    weights: Floats
    limits: tuple[float, float]

    def of(self, rows: slice) -> "Scorer":
        return Scorer(
            self.frequency[rows], self.severity[rows], self.consequences[rows], self.detection[rows], *self[4:]
        )

    def scores(self, frequency: Floats, severity: Floats) -> Floats:
        """The NPRs if the surveys gave these ranks. The modes are the last axis."""
        frequency = np.where(np.isnan(self.frequency), frequency, self.frequency)
        severity = np.where(np.isnan(self.severity), severity, self.severity)
        return denoise_all(
            frequency * npr.weighted_severity(severity, self.consequences, self.weights) * self.detection
        )

    def zones(self, scores: Floats) -> Zones:
        return npr.zone_index(scores, *self.limits)


class Move(NamedTuple):
    """A mode that changes zone; `npr` is its new NPR."""

    code: str
    before: str
    after: str
    npr: float | None


@step
def scorer(study: Study) -> Scorer:
    modes = study.table("modes")
    detection = typed_ranks(study, "detection") if modes.has("detection") else np.ones(len(modes))
    typed = typed_ranks(study, "frequency"), typed_ranks(study, "severity")
    return Scorer(*typed, consequence_ranks(study), detection, dimension_weights(study), zone_limits(study))


def rank_sources(study: Study, question: str) -> NDArray[np.str_]:
    """Where each mode's rank comes from: typed, survey or none. Severity is typed too where every harm is."""
    fixed = scorer(study)
    typed = ~np.isnan(fixed.frequency if question == "probability" else fixed.severity)
    if question == "severity":
        typed |= ~np.isnan(fixed.consequences[:, fixed.weights > 0]).any(axis=1)
    return np.select([typed, np.isnan(surveys.survey(study, question).rank)], ["typed", "none"], "survey")


def ranks(
    study: Study,
    question: str,
    *,
    answers: fuzzy.Answers | None = None,
    confidence: fuzzy.Answers | None = None,
    shares: Floats | None = None,
    as_weight: bool = False,
) -> Floats:
    """A survey's ranks with any of these in place of the study's own. `shares` are the experts' weights."""
    own, scale = surveys.survey(study, question), surveys.scale(study)
    aggregate = fuzzy.aggregate(
        own.answers if answers is None else answers,
        own.confidence if confidence is None else confidence,
        weights(study).values if shares is None else shares,
        scale.trapezoids,
        as_weight or surveys.as_weight(study),
    )
    return fuzzy.rank(fuzzy.centroid(aggregate), scale.starts, scale.ranks)


def scores(study: Study, **changed: Floats) -> Floats:
    """The NPRs with other ranks for "probability", "severity" or both."""
    return scorer(study).scores(*(changed[q] if q in changed else surveys.survey(study, q).rank for q in QUESTIONS))


def scores_weighted(study: Study, shares: Floats, questions: tuple[str, ...] = QUESTIONS) -> Floats:
    """The NPRs with other weights for the experts, in those surveys."""
    return scores(study, **{question: ranks(study, question, shares=shares) for question in questions})


def scores_without(study: Study, expert: str, questions: tuple[str, ...] = QUESTIONS) -> Floats:
    """The NPRs as if that expert had skipped those surveys."""
    panel = weights(study)
    return scores_weighted(study, np.where(np.array(panel.experts) == expert, 0.0, panel.values), questions)


def ranks_at_extremes(study: Study, question: str) -> list[Floats]:
    """The ranks if all who answered gave each mode's lowest answer, and if they gave its highest."""
    given = surveys.survey(study, question).answers
    return [
        ranks(study, question, answers=np.where(given == fuzzy.SKIPPED, given, extreme[:, None]))
        for extreme in agreement.extremes(given)
    ]


def moves(study: Study, changed: Floats) -> tuple[Move, ...]:
    """The modes whose zone these NPRs change, in rank order."""
    zones, values = scorer(study).zones(changed).tolist(), changed.tolist()
    return tuple(
        Move(mode.code, mode.zone, after, None if after == NprZone.NOT_RATED else values[mode.row])
        for mode in ranking(study).modes
        if (after := npr.ZONES[zones[mode.row]]) != mode.zone
    )
