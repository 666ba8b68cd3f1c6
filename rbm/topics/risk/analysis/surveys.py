"""The panel's answers, combined into a crisp value and a rank for each mode."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rbm.methods import fuzzy
from rbm.methods.limits import Floats, denoise_all
from rbm.study.model import Study, step
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.lookups.modes import on_scale
from rbm.topics.risk.lookups.surveys import confidence_table
from rbm.topics.risk.tables.surveys import CORNERS, TERMS

_INDEX = {None: fuzzy.SKIPPED, **{term: index for index, term in enumerate(TERMS)}}


@dataclass(frozen=True)
class Scale:
    """The seven terms from very low to very high. `ranks` are on the study's rating scale."""

    trapezoids: Floats
    ranks: Floats
    starts: Floats
    per_year: Floats


@dataclass(frozen=True)
class Survey:
    """Arrays with a row for each mode of the register, in its order; NaN where nobody answered."""

    answers: fuzzy.Answers
    confidence: fuzzy.Answers
    aggregate: Floats
    crisp: Floats
    rank: Floats


@dataclass(frozen=True)
class Voice:
    """One expert's part in one mode's result. `trapezoid` is the answer after confidence."""

    expert: str
    answer: str | None
    confidence: str | None
    weight: float
    share: float
    factor: float
    trapezoid: tuple[float, ...] | None


@step
def scale(study: Study) -> Scale:
    table = study.table("scale")
    table = table.take(table["term"].index(term) for term in TERMS)
    starts, per_year = (np.array(table[name], dtype=float) for name in ("crisp_from", "per_year"))
    ranks = np.array([on_scale(rank, study.setting("rating_scale")) for rank in table["rank"]], dtype=float)
    return Scale(np.array([table[corner] for corner in CORNERS], dtype=float).T, ranks, starts, per_year)


@step
def mode_rows(study: Study) -> dict[str, int]:
    """Each code's row in the register."""
    return {code: row for row, code in enumerate(study.table("modes")["code"])}


@step
def answers(study: Study, name: str) -> fuzzy.Answers:
    """A survey table as modes × experts, in the order of the register and of the experts' table."""
    table, experts, rows = study.table(name), study.table("experts")["expert"], mode_rows(study)
    found = np.full((len(rows), len(experts)), fuzzy.SKIPPED, dtype=np.int8)
    places = np.fromiter(map(rows.__getitem__, table["code"]), np.intp, len(table))
    for column, expert in enumerate(experts):
        found[places, column] = np.fromiter(map(_INDEX.__getitem__, table.column_or_blank(expert)), np.int8, len(table))
    return found


@step
def survey(study: Study, name: str) -> Survey:
    """The result of "probability" or of "severity"."""
    given, confidence = answers(study, name), answers(study, confidence_table(study, name))
    terms = scale(study)
    aggregate = fuzzy.aggregate(given, confidence, weights(study).values, terms.trapezoids, as_weight(study))
    crisp = fuzzy.centroid(aggregate)
    return Survey(given, confidence, aggregate, crisp, fuzzy.rank(crisp, terms.starts, terms.ranks))


@step
def ranks_with(study: Study, name: str, confidence: Literal["left out", "as weight"]) -> Floats:
    """A survey's ranks with confidence used otherwise, so that it shrinks no answer."""
    own, terms = survey(study, name), scale(study)
    if not study.has(confidence_table(study, name)):
        return own.rank
    sure = own.confidence if confidence == "as weight" else np.full_like(own.confidence, fuzzy.SKIPPED)
    aggregate = fuzzy.aggregate(own.answers, sure, weights(study).values, terms.trapezoids, confidence_as_weight=True)
    return fuzzy.rank(fuzzy.centroid(aggregate), terms.starts, terms.ranks)


@step
def share_from(study: Study, name: str, rank: float) -> Floats:
    """For each mode, the share of the answering experts' weight that gave a term of that rank or more."""
    given = answers(study, name)
    weight = np.where(given == fuzzy.SKIPPED, 0.0, weights(study).values)
    total = weight.sum(axis=1)
    return denoise_all((weight * (scale(study).ranks[given] >= rank)).sum(axis=1) / np.where(total > 0, total, 1))


def as_weight(study: Study) -> bool:
    """Whether confidence weighs an answer instead of shrinking it."""
    return bool(study.setting("confidence_method") == "weight")


def trace(study: Study, name: str, code: str) -> list[Voice]:
    """How each expert's words enter one mode's result."""
    result, panel, shapes = survey(study, name), weights(study), scale(study).trapezoids
    given, sure = result.answers[row := mode_rows(study)[code]], result.confidence[row]
    shares, factors = fuzzy.contributions(given, sure, panel.values, shapes, as_weight(study))
    words = (*TERMS, None)
    return [
        Voice(
            expert,
            words[given[i]],
            words[sure[i]],
            float(panel.values[i]),
            float(np.nan_to_num(shares[i])),
            float(fuzzy.reliability(sure, shapes)[i]),
            None if given[i] == fuzzy.SKIPPED else tuple((factors[i] * shapes[given[i]]).tolist()),
        )
        for i, expert in enumerate(panel.experts)
    ]


def coverage(study: Study) -> tuple[int, int]:
    """How many probability and severity answers there are, and how many modes have any."""
    given = np.hstack([answers(study, name) != fuzzy.SKIPPED for name in ("probability", "severity")])
    return int(given.sum()), int(given.any(axis=1).sum())


def silent_experts(study: Study) -> list[str]:
    """Those who gave no probability or severity answer."""
    given = np.vstack([answers(study, name) != fuzzy.SKIPPED for name in ("probability", "severity")]).sum(axis=0)
    return [name for name, any_given in zip(weights(study).experts, given, strict=True) if not any_given]
