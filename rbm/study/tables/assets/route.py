"""The flowchart's route."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rbm.study.problems import Problem
from rbm.study.tables.assets.cells import CLASSES
from rbm.study.tables.assets.specs import STEP

if TYPE_CHECKING:
    from rbm.study.model import Study

Route = dict[str, dict[str, str]]


def route(study: Study) -> Route:
    """{question: {answer: the next question, or a class}}. The first question is the start."""
    return {row["question"]: {a: row[f"if_{a}"] for a in CLASSES} for row in study.table("flowchart_route").rows}


def follow(steps: Route, answers: Mapping[str, Any]) -> tuple[str, ...]:
    """The questions that an asset meets, and then its class; or as far as the first one that it does not answer."""
    path = [next(iter(steps))]
    while (following := steps.get(path[-1], {}).get(answers.get(path[-1], ""))) and following not in path:
        path.append(following)
    return tuple(path)


def _after(steps: Route, question: str) -> set[str]:
    """All that can follow a question."""
    found: set[str] = set()
    ahead = [question]
    while ahead:
        new = set(steps.get(ahead.pop(), {}).values()) - found
        found |= new
        ahead += new
    return found


def check(study: Study) -> Iterator[Problem]:
    steps, table = route(study), study.table("flowchart_route")
    for index, row in enumerate(table.rows):
        question = row["question"]
        for column in (f"if_{answer}" for answer in CLASSES):
            details = {"question": STEP.labels[row[column]]}
            if row[column] not in steps and row[column] not in CLASSES:
                yield Problem("route_dead_end", "flowchart_route", index, column, row[column], details)
            elif row[column] in table["question"][: index + 1] and question in _after(steps, row[column]):
                yield Problem("route_loops", "flowchart_route", index, column, row[column], details)
        if index and question not in _after(steps, table["question"][0]):
            yield Problem("route_unreached", "flowchart_route", index, "question", question, warning=True)
