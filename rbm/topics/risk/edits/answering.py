"""Answers given one at a time, by link or in a workshop, and the one choice of how confidence is asked."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rbm.study.checks import check
from rbm.study.edits import with_row
from rbm.study.model import Study
from rbm.study.problems import errors
from rbm.study.table import Table
from rbm.topics.risk.lookups.surveys import confidence_table

RATINGS = ("probability", "severity")
_OWN_CONFIDENCE = ("probability_confidence", "severity_confidence")
# What is asked of each mode, by how confidence is asked. A question has the name of its table.
QUESTIONS = {
    "none": RATINGS,
    "once": (*RATINGS, "confidence"),
    "each": ("probability", "probability_confidence", "severity", "severity_confidence"),
}


class Answer(NamedTuple):
    """With no term, it is "I don't know"."""

    expert: str
    code: str
    question: str
    term: str | None


def confidence_asked(study: Study) -> str:
    """The key of `QUESTIONS` that the answers so far were given by."""
    if any(confidence_table(study, survey) != "confidence" for survey in RATINGS):
        return "each"
    return "once" if study.table("confidence").filled_names[1:] else "none"


def _with_weighing(study: Study) -> Study:
    """A study that is about to get its first confidence weighs by it: "I am sure" must not lower an answer."""
    given = any(study.table(name).filled_names[1:] for name in ("confidence", *_OWN_CONFIDENCE))
    return study if given else study.replace(settings={"confidence_method": "weight"})


def with_confidence_asked(study: Study, choice: str) -> Study:
    """The study with its confidence in the tables of that choice, if they can hold it all. No result changes."""
    study = study if choice == "none" else _with_weighing(study)
    serving = [study.table(confidence_table(study, survey)) for survey in RATINGS]
    if choice == "each":
        return study.replace({**dict(zip(_OWN_CONFIDENCE, serving, strict=True)), "confidence": Table()})
    if choice == "once" and serving[0] == serving[1]:
        return study.replace({**dict.fromkeys(_OWN_CONFIDENCE, Table()), "confidence": serving[0]})
    return study


def with_answers(study: Study, answers: Iterable[Answer]) -> Study:
    """The study with these answers, a later one in place of an earlier. Their experts and modes must be in it."""
    answers = list(answers)
    if any(answer.question not in RATINGS and answer.term for answer in answers):
        study = _with_weighing(study)
    if any(answer.question in _OWN_CONFIDENCE and answer.term for answer in answers):
        study, apart = with_confidence_asked(study, "each"), True
    else:
        apart = confidence_asked(study) == "each"
        if apart and any(answer.question == "confidence" for answer in answers):
            study = with_confidence_asked(study, "each")
    cells: dict[str, dict[tuple[str, str], str | None]] = {}
    for expert, code, question, term in answers:
        for name in _OWN_CONFIDENCE if apart and question == "confidence" else (question,):
            cells.setdefault(name, {})[expert, code] = term
    return study.replace({name: _filled(study, name, given) for name, given in cells.items()})


def _filled(study: Study, name: str, cells: Mapping[tuple[str, str], str | None]) -> Table:
    """A survey with these cells. A row that says nothing is no row."""
    table = study.table(name)
    codes = list(dict.fromkeys((*table["code"], *(code for _, code in cells))))
    rows, more = {code: row for row, code in enumerate(codes)}, [None] * (len(codes) - len(table))
    columns = {expert: [*table.column_or_blank(expert), *more] for expert in study.table("experts")["expert"]}
    for (expert, code), term in cells.items():
        columns[expert][rows[code]] = term
    said = (row for row, terms in enumerate(zip(*columns.values(), strict=True)) if any(terms))
    return Table({"code": codes, **columns}).take(said)


def with_profile(study: Study, expert: str, profile: Mapping[str, object]) -> Study:
    """The study with what an expert says of themselves, but for any cell that would make it unsound."""
    for column, value in profile.items():
        if not errors(check(changed := with_row(study, "experts", {"expert": expert}, {column: value}))):
            study = changed
    return study
