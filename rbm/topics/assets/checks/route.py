"""Checks of the flowchart's route: no dead end, no loop, and no question out of reach."""

from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.assets.lookups.route import Route, route
from rbm.topics.assets.tables.cells import CLASSES
from rbm.topics.assets.tables.specs import STEP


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
