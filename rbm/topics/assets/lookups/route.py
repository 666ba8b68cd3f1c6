"""The flowchart's route."""

from collections.abc import Mapping
from typing import Any

from rbm.study.model import Study
from rbm.topics.assets.tables.cells import CLASSES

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
