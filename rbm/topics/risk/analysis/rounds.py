"""A further round of questions: what each expert is asked again, and what their new answers changed."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from rbm.study.model import Study
from rbm.topics.risk.analysis import agreement
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.analysis.surveys import answers, mode_rows
from rbm.topics.risk.edits import lasting_keys
from rbm.topics.risk.edits.answering import RATINGS, Answer, with_answers
from rbm.topics.risk.edits.forms import Asked, Earlier
from rbm.topics.risk.tables.surveys import TERMS


class Change(NamedTuple):
    """One question of a round. A spread counts the panel's answers by term; `moved` those who changed theirs."""

    question: str
    before: Ranked
    after: Ranked
    spread_before: tuple[int, ...]
    spread_after: tuple[int, ...]
    moved: int
    disputed: bool


def _spread(terms: list[int]) -> tuple[int, ...]:
    return tuple(terms.count(term) for term in range(len(TERMS)))


def next_round(study: Study, who: Collection[str] | None = None) -> dict[str, Asked]:
    """By expert's name: the questions in dispute that they answered. One of `who` that answered none gets them all."""
    keys, experts = lasting_keys.keys(study, "modes"), study.table("experts")["expert"]
    found: dict[str, dict[str, dict[str, Earlier | None]]] = {}
    every: dict[str, dict[str, Earlier | None]] = {}
    for asked in sorted(agreement.second_round(study), key=lambda asked: RATINGS.index(asked.question)):
        every.setdefault(keys[asked.mode.code], {})[asked.question] = None
        for expert, term in zip(experts, asked.answers, strict=True):
            if term in range(len(TERMS)):
                questions = found.setdefault(expert, {}).setdefault(keys[asked.mode.code], {})
                questions[asked.question] = Earlier(TERMS[term], _spread(asked.answers))
    return {expert: found.get(expert, every) for expert in experts if expert in (found if who is None else who)}


def changes(study: Study, round_: Mapping[str, Asked]) -> list[Change]:
    """Today's study against itself with the answers from before a round, which is by experts' lasting keys."""
    codes, names = lasting_keys.names(study, "modes"), lasting_keys.names(study, "experts")
    earlier = [
        Answer(names[expert], codes[mode], question, was.own)
        for expert, asked in round_.items()
        for mode, questions in asked.items()
        for question, was in questions.items()
        if was and expert in names and mode in codes
    ]
    before, rows, found = with_answers(study, earlier), mode_rows(study), []
    disputed = {(asked.mode.code, asked.question) for asked in agreement.second_round(study)}
    terms = {question: [answers(s, question) for s in (before, study)] for question in RATINGS}
    modes = [ranking(s).by_code for s in (before, study)]
    for code, question in dict.fromkeys((answer.code, answer.question) for answer in earlier):
        old, new = (given[rows[code]].tolist() for given in terms[question])
        moved = sum(a != b for a, b in zip(old, new, strict=True))
        still = (code, question) in disputed
        found.append(Change(question, modes[0][code], modes[1][code], _spread(old), _spread(new), moved, still))
    return sorted(found, key=lambda change: (change.before.zone == change.after.zone, not change.moved))
