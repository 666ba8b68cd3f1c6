"""How firm the ranking is: a simulation over the fuzzy answers and weights, and each expert left out in turn."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rbm.methods import fuzzy, npr, sampling
from rbm.methods.limits import Floats, denoise, denoise_all
from rbm.study.model import Study, step
from rbm.topics.risk.analysis import rescoring, surveys
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.analysis.rescoring import QUESTIONS, Move

RANGE = (0.05, 0.95)
NEAR = 0.05
_CELLS = 100_000  # Modes × draws worked at once: what bounds the memory.


class Spread(NamedTuple):
    """A rated mode over the draws. `chances` is by zone, worst first; `typed` names the ranks that cannot move."""

    mode: Ranked
    low: float
    high: float
    chances: tuple[float, ...]
    typed: tuple[str, ...]

    @property
    def elsewhere(self) -> float:
        """Its chance of a zone other than its own."""
        return sum(chance for zone, chance in zip(npr.ZONES, self.chances, strict=False) if zone != self.mode.zone)


class _Draws(NamedTuple):
    """`weights` is experts × draws. The others are by survey: terms × draws, and a last row for a skipped question."""

    weights: Floats
    answers: dict[str, Floats]
    reliability: dict[str, Floats]


def _draw(study: Study) -> _Draws:
    """A draw reads every word of a survey at the same point of its trapezoid.

    Drawn apart, the experts' vagueness would cancel out, and the ranking look firmer than the aggregate trapezoid says.
    One set of draws serves all modes, and the weights' go to the experts in the order of their triangles, then of their
    names: so modes that were answered alike get the same result, and no order of rows or columns changes any.
    """
    panel, shapes, count = weights(study), surveys.scale(study).trapezoids, study.setting("ranking_draws")
    random = np.random.default_rng(study.setting("simulation_seed"))

    def words(skipped: float) -> Floats:
        return np.vstack([sampling.trapezoid_quantile(shapes[:, None], random.random(count)), np.full(count, skipped)])

    answers, reliability = {q: words(0) for q in QUESTIONS}, {q: np.sqrt(words(1)) for q in QUESTIONS}
    shares = np.repeat(panel.values[:, None], count, axis=1)
    if panel.triangles is not None:  # Scaled component by component, a triangle's corners can be out of order.
        order = np.lexsort((panel.experts, *denoise_all(panel.triangles).T))
        chances = random.random(shares.shape)[np.argsort(order)]
        shares = sampling.trapezoid_quantile(np.sort(panel.triangles)[:, None, [0, 1, 1, 2]], chances)
    return _Draws(shares, answers, reliability)


def _terms(study: Study, question: str, draws: _Draws, rows: slice) -> NDArray[np.intp]:
    """Modes × draws: the term whose rank the drawn answers come to, or one past the last where nobody answered."""
    survey, scale, as_weight = surveys.survey(study, question), surveys.scale(study), surveys.as_weight(study)
    given, sure, count = survey.answers[rows], survey.confidence[rows], len(scale.ranks)
    summed, total = np.zeros((2, len(given), draws.weights.shape[1]))
    for expert, weight in enumerate(draws.weights):
        trusted = (draws.reliability[question] * weight)[sure[:, expert]]
        summed += trusted * draws.answers[question][given[:, expert]]
        np.add(total, trusted if as_weight else weight, out=total, where=given[:, [expert]] != fuzzy.SKIPPED)
    crisp = summed / np.where(total > 0, total, np.nan)
    return np.where(total > 0, fuzzy.rank(crisp, scale.starts, np.arange(count)), count).astype(np.intp)


def _figures(study: Study) -> Iterator[list[float]]:
    """For each mode of the register: its low and high NPR, and its chance of each zone.

    A mode has one NPR for each pair of terms, so only how often each pair comes up is kept.
    """
    draws, ranks = _draw(study), np.append(surveys.scale(study).ranks, np.nan)
    count, pairs = draws.weights.shape[1], len(ranks) ** 2
    size = max(1, _CELLS // max(count, 8 * pairs))
    for first in range(0, len(study.table("modes")), size):
        scorer = rescoring.scorer(study).of(rows := slice(first, first + size))
        likely, severe = (_terms(study, question, draws, rows) for question in QUESTIONS)
        cells = np.arange(len(likely))[:, None] * pairs + likely * len(ranks) + severe
        counts = np.bincount(cells.ravel(), minlength=len(likely) * pairs).reshape(-1, pairs)
        scores = scorer.scores(ranks[:, None, None], ranks[:, None]).reshape(pairs, -1).T
        zones = scorer.zones(scores)
        chances = [(counts * (zones == zone)).sum(axis=1) / count for zone in range(3)]
        yield from np.column_stack([*sampling.percentiles(scores, counts, RANGE), *chances]).tolist()


@step
def simulate(study: Study) -> tuple[Spread, ...]:
    """Every rated mode, in rank order."""
    figures = list(_figures(study))
    sources = [rescoring.rank_sources(study, question).tolist() for question in QUESTIONS]
    return tuple(
        Spread(mode, low, high, tuple(chances), typed)
        for mode in ranking(study).rated
        for low, high, *chances in [figures[mode.row]]
        for typed in [tuple(q for q, source in zip(QUESTIONS, sources, strict=True) if source[mode.row] == "typed")]
    )


@step
def borderline(study: Study) -> tuple[Spread, ...]:
    """The modes that fall in another zone often enough to be worth another question, the least firm first."""
    limit = study.setting("borderline_chance")
    loose = (spread for spread in simulate(study) if denoise(spread.elsewhere) >= limit)
    return tuple(sorted(loose, key=lambda spread: -denoise(spread.elsewhere)))


def near_limit(study: Study) -> list[str]:
    """The modes so close to a zone's limit that a small change in a typed rank, which no draw makes, could cross it."""
    result = ranking(study)
    limits = result.semi_critical_above, result.critical_from
    return [m.code for m in result.rated if any(denoise(abs((m.npr or 0) - at)) <= denoise(NEAR * at) for at in limits)]


def can_vary(study: Study) -> bool:
    """Whether any rated mode takes a rank from a survey."""
    rows = [mode.row for mode in ranking(study).rated]
    return any((rescoring.rank_sources(study, question)[rows] == "survey").any() for question in QUESTIONS)


@step
def left_out(study: Study) -> dict[str, tuple[Move, ...]]:
    """By expert: the modes that change zone without their answers."""
    return {name: rescoring.moves(study, rescoring.scores_without(study, name)) for name in weights(study).experts}
