"""Answers about a mode's strategy that are possible, but probably not meant."""

from collections.abc import Iterator
from dataclasses import replace

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.strategy.lookups import oddities


def _odd_answers(study: Study) -> Iterator[Problem]:
    if not study.has("strategy"):
        return
    modes, consequences = study.table("modes"), study.table("consequences")
    rates = {row["code"]: (row["failures"] or 0) / row["years"] for row in study.table("history").rows if row["years"]}
    rates |= {code: rate for code, rate in zip(modes["code"], modes["failures_per_year"], strict=True) if rate}
    losses = dict(zip(consequences["code"], consequences["loss"], strict=True))
    for place, row in enumerate(study.table("strategy").rows):
        for problem in oddities(study, row, rates.get(row["code"]), losses.get(row["code"])):
            yield replace(problem, row=place)


CHECKS = (_odd_answers,)
