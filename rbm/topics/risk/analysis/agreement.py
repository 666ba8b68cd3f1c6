"""How far the experts agree, and which questions to put to them again."""

from typing import NamedTuple

import numpy as np

from rbm.methods import agreement, fuzzy
from rbm.methods.limits import denoise
from rbm.study.model import Study, step
from rbm.topics.risk.analysis import rescoring
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.analysis.rescoring import QUESTIONS
from rbm.topics.risk.analysis.surveys import answers


class Overall(NamedTuple):
    """Kendall's W of one survey, over the `experts` who took part and the `modes` that all of them answered."""

    question: str
    w: float | None
    experts: int
    modes: int
    answered: int


class Asked(NamedTuple):
    """One question on one mode that two or more experts answered. `answers` follows the experts' table.

    `decisive`: the mode's zone is not the same at the lowest answer as at the highest.
    `again`: it is for a second round.
    """

    mode: Ranked
    question: str
    answers: list[int]
    concordance: float
    gap: int
    typed: bool
    decisive: bool
    again: bool


@step
def overall(study: Study) -> tuple[Overall, ...]:
    """For each survey that has answers."""
    found = []
    for question in QUESTIONS:
        given = answers(study, question)
        given = given[:, (given != fuzzy.SKIPPED).any(axis=0)]
        if given.size:
            whole, answered = given[(given != fuzzy.SKIPPED).all(axis=1)], (given != fuzzy.SKIPPED).any(axis=1)
            found.append(Overall(question, agreement.kendall_w(whole), given.shape[1], len(whole), int(answered.sum())))
    return tuple(found)


def _asked(study: Study, question: str) -> list[Asked]:
    given, zones = answers(study, question), rescoring.scorer(study).zones
    lowest, highest = agreement.extremes(given)
    at_low, at_high = (
        zones(rescoring.scores(study, **{question: r})) for r in rescoring.ranks_at_extremes(study, question)
    )
    typed = rescoring.rank_sources(study, question) == "typed"
    columns = (given, agreement.concordance(given), highest - lowest, typed, at_low != at_high)
    rows = list(zip(*(column.tolist() for column in columns), strict=True))
    needed, apart = denoise(study.setting("survey_concordance")), study.setting("disagreement_terms")
    return [
        Asked(
            mode, question, words, share, gap, fixed, decisive, not fixed and (denoise(share) < needed or gap >= apart)
        )
        for mode in ranking(study).modes
        for words, share, gap, fixed, decisive in [rows[mode.row]]
        if not np.isnan(share)
    ]


@step
def questions(study: Study) -> tuple[Asked, ...]:
    """In rank order."""
    places = {mode.code: place for place, mode in enumerate(ranking(study).modes)}
    return tuple(sorted((a for q in QUESTIONS for a in _asked(study, q)), key=lambda asked: places[asked.mode.code]))


def second_round(study: Study) -> list[Asked]:
    """The questions to ask again: first those that can change a zone, then in rank order."""
    return sorted((asked for asked in questions(study) if asked.again), key=lambda asked: not asked.decisive)
