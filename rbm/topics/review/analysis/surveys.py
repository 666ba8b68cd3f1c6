"""Rules on the experts' answers, and on the ranking that they give."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from rbm.methods import agreement, npr
from rbm.methods.fuzzy import SKIPPED
from rbm.methods.limits import denoise
from rbm.methods.npr import NprZone
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.hazop.analysis.worksheet import worksheet
from rbm.topics.review.analysis.rule import Finding, Phrase, Rule, Spot, of_mode, say, setting, zone, zone_moves
from rbm.topics.risk.analysis import rescoring, surveys
from rbm.topics.risk.analysis.ranking import human_ranks, ranking, severe_by_panel, severe_from, undoubted_severity
from rbm.topics.risk.analysis.rescoring import QUESTIONS
from rbm.topics.risk.lookups.modes import rating_scale
from rbm.topics.risk.lookups.surveys import confidence_table
from rbm.topics.risk.tables.surveys import TERM, TERMS

_ENOUGH_TO_COPY = 6  # Fewer answers than this may match their confidence by chance.
_WORDS = tuple(TERM.labels.values())


def _about(question: str) -> Phrase:
    return say(f"review.question.{question}")


def _copies(study: Study) -> Iterator[Finding]:
    for name in dict.fromkeys(confidence_table(study, question) for question in QUESTIONS):
        sure, seen, copied = surveys.answers(study, name), [], []
        for question in QUESTIONS:
            given = surveys.answers(study, question)
            both = (given != SKIPPED) & (sure != SKIPPED)
            total, alike = int(both.sum()), int((both & (given == sure)).sum())
            if total >= _ENOUGH_TO_COPY and denoise(alike / total) >= study.setting("copied_share"):
                seen.append(say("seen", table=TABLES[name].label, alike=alike, total=total, question=_about(question)))
                copied.append((question, alike, total))
        if seen:
            yield Finding(name, tuple(seen), copied, Spot(name, {}), TABLES[name].label)


def _without_confidence(study: Study, findings: Sequence[Finding]) -> Iterator[Any]:
    for finding in findings:
        none = np.full_like(surveys.answers(study, finding.subject), SKIPPED)
        served = [question for question in QUESTIONS if confidence_table(study, question) == finding.subject]
        scores = rescoring.scores(study, **{q: rescoring.ranks(study, q, confidence=none) for q in served})
        yield say("change"), zone_moves(rescoring.moves(study, scores))


def _disagreements(study: Study) -> Iterator[Finding]:
    apart = study.setting("disagreement_terms")
    ends = {q: [end.tolist() for end in agreement.extremes(surveys.answers(study, q))] for q in QUESTIONS}
    for mode in ranking(study).modes:
        row = mode.row
        if split := [(q, low[row], high[row]) for q, (low, high) in ends.items() if high[row] - low[row] >= apart]:
            seen = (
                say("seen", code=mode.code, question=_about(q), low=_WORDS[low], high=_WORDS[high], gap=high - low)
                for q, low, high in split
            )
            yield of_mode(mode.code, tuple(seen), split, split[0][0], *study.table("experts")["expert"])


def _either_side(study: Study, findings: Sequence[Finding]) -> Iterator[Phrase]:
    """Each mode's NPR if the panel settled on its lowest answer, and on its highest, where it is split."""
    ends: list[dict[str, Any]] = [{}, {}]
    for question in QUESTIONS:
        survey = surveys.survey(study, question)
        lowest, highest = agreement.extremes(survey.answers)
        for end, ranks in zip(ends, rescoring.ranks_at_extremes(study, question), strict=True):
            end[question] = np.where(highest - lowest >= study.setting("disagreement_terms"), ranks, survey.rank)
    scores = np.column_stack([rescoring.scores(study, **end) for end in ends])
    values, zones, rows = scores.tolist(), rescoring.scorer(study).zones(scores).tolist(), surveys.mode_rows(study)
    for finding in findings:
        (low, high), (one, other) = values[row := rows[finding.subject]], (npr.ZONES[z] for z in zones[row])
        key = (
            "unrated"
            if one == NprZone.NOT_RATED
            else "fixed"
            if low == high
            else "same_zone"
            if one == other
            else "change"
        )
        yield say(key, low=low, high=high, one=zone(one), other=zone(other))


def _flat(study: Study) -> Iterator[Finding]:
    """Not in the confidence tables: to be equally sure of every answer is no fault."""
    counts = {q: agreement.term_counts(surveys.answers(study, q), axis=0).tolist() for q in QUESTIONS}
    for column, expert in enumerate(study.table("experts")["expert"]):
        seen, facts = [], []
        for question in QUESTIONS:
            total, most = sum(own := counts[question][column]), max(own)
            if total >= study.setting("flat_answers") and denoise(most / total) >= study.setting("flat_share"):
                term = own.index(most)
                seen.append(
                    say("seen", expert=expert, term=_WORDS[term], most=most, total=total, question=_about(question))
                )
                facts.append((question, TERMS[term]))
        if seen:
            yield Finding(expert, tuple(seen), facts, Spot(facts[0][0], {}, ("code", expert)))


def _without_expert(study: Study, findings: Sequence[Finding]) -> Iterator[Any]:
    for finding in findings:
        scores = rescoring.scores_without(study, finding.subject, tuple(question for question, _ in finding.facts))
        yield say("change"), zone_moves(rescoring.moves(study, scores))


def _worse_as_weight(study: Study) -> list[rescoring.Move]:
    if surveys.as_weight(study) or not any(study.has(confidence_table(study, q)) for q in QUESTIONS):
        return []
    scores = rescoring.scores(study, **{q: rescoring.ranks(study, q, as_weight=True) for q in QUESTIONS})
    return [m for m in rescoring.moves(study, scores) if npr.ZONES.index(m.after) < npr.ZONES.index(m.before)]


def _doubted(study: Study) -> Iterator[Finding]:
    modes = ranking(study).by_code
    for code, before, after, _ in _worse_as_weight(study):
        seen = say("seen", code=code, zone=zone(before), npr=modes[code].npr)
        yield Finding(code, seen, (before, after), setting("confidence_method"), say("review.mode", code=code))


def _as_weight(study: Study, findings: Sequence[Finding]) -> Iterator[Phrase]:
    return (say("change", zone=zone(move.after), npr=move.npr) for move in _worse_as_weight(study))


def _weighing(study: Study) -> Study:
    return study.replace(settings={"confidence_method": "weight"})


def _severe(study: Study) -> Iterator[Finding]:
    """Until its HAZOP is complete. Its flag stays, and so does its need of a task."""
    studied = {code for code, rows in worksheet(study).by_code.items() if all(r.progress == "complete" for r in rows)}
    limit, panel = severe_from(study), severe_by_panel(study).tolist()
    human, severity = human_ranks(study).tolist(), np.nan_to_num(undoubted_severity(study)).tolist()
    for mode in ranking(study).modes:
        if mode.zone == NprZone.NON_CRITICAL and mode.code not in studied:
            ranks = {"human": human[mode.row], "overall": max(severity[mode.row], mode.weighted_severity or 0)}
            high = {kind: rank for kind, rank in ranks.items() if rank >= limit}
            if high := high or ({"panel": limit} if panel[mode.row] else {}):
                harms = [say(kind, rank=rank) for kind, rank in high.items()]
                seen = say("seen", code=mode.code, harms=harms, npr=mode.npr)
                yield of_mode(mode.code, seen, list(high.items()), "hazop")


def _frequency_needed(study: Study, findings: Sequence[Finding]) -> Iterator[Phrase]:
    result = ranking(study)
    for finding in findings:
        mode = result.by_code[finding.subject]
        each = (mode.npr or 0) / (mode.frequency or 1)
        needed = next(
            (rank for rank in range(1, rating_scale(study) + 1) if denoise(rank * each) > result.semi_critical_above),
            None,
        )
        yield say("change" if needed else "never", frequency=mode.frequency, needed=needed)


RULES = (
    Rule("severe-below-threshold", "hazop/worksheet", _severe, _frequency_needed, touches=["ranking"]),
    Rule("confidence-copies-answers", "surveys/answers", _copies, _without_confidence, touches=["ranking"]),
    Rule("doubt-lowers-risk", "ranking", _doubted, _as_weight, touches=["surveys"], remedy=_weighing),
    Rule("experts-disagree", "surveys/answers", _disagreements, _either_side, touches=["ranking"]),
    Rule("flat-expert", "surveys/answers", _flat, _without_expert, touches=["experts", "ranking"]),
)
