"""An answer to one of the questions that decide a task, for one mode or for several."""

from collections.abc import Iterable

from rbm.study.declare import Column
from rbm.study.edits import with_row
from rbm.study.model import Study
from rbm.study.schema import SETTINGS, TABLES

# The answers that other topics use too. The others are the columns of `strategy`.
_ELSEWHERE = {"loss": ("consequences", "loss"), "rate": ("modes", "failures_per_year")}


def _place(question: str) -> tuple[str, str]:
    return _ELSEWHERE.get(question, ("strategy", question))


def column_of(question: str) -> Column:
    table, name = _place(question)
    return SETTINGS[question] if question == "operating_hours" else TABLES[table].column(name)


def answer_of(study: Study, code: str, question: str) -> object:
    if question == "operating_hours":
        return study.setting(question)
    table, name = _place(question)
    return next((row.get(name) for row in study.table(table).rows if row.get("code") == code), None)


def with_answer(codes: Iterable[str], question: str, study: Study, value: object) -> Study:
    if question == "operating_hours":
        return study.replace(settings={question: value})
    table, name = _place(question)
    for code in codes:
        study = with_row(study, table, {"code": code}, {name: value})
    return study
