"""Which task of today's plan is which task of an earlier calendar file. Neither its place nor its date counts."""

import hashlib
from collections import Counter, defaultdict, deque
from collections.abc import Sequence

from rbm.study.intervals import interval_text
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.plan.analysis.tasks import Task

# What must be alike, surest first. A wrong match does no harm, since the whole event is written anew.
_ALIKE = (("summary", "covers", "details"), ("summary", "covers"), ("summary",), ("covers", "details"))


def _digest(text: str, length: int) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:length]


def marks(task: Task) -> dict[str, str]:
    """What a task is known again by."""
    return {
        "summary": short(" ".join(task.action.en.split()), 300),
        "covers": "m" + _digest(repr(sorted(task.codes)), 10),
        "details": "d" + _digest(repr((interval_text(task.every, "en"), task.owner, task.kind)), 10),
    }


def identifiers(study: Study, tasks: Sequence[Task]) -> list[str]:
    """For each task, the identifier that it was exported under, or else a new one.

    A new one follows from the title, the task and its modes, so a study read again from its files gives the same.
    """
    earlier, marked = study.table("calendar_events").rows, [marks(task) for task in tasks]
    order = sorted(range(len(tasks)), key=lambda place: (marked[place]["details"], tasks[place].due or ""))
    found: dict[int, str] = {}
    for names in _ALIKE:
        used, free = set(found.values()), defaultdict[tuple[str, ...], deque[str]](deque)
        for row in earlier:
            if row["uid"] not in used:
                free[tuple(row[name] for name in names)].append(row["uid"])
        for place in order:
            if place not in found and (alike := free[tuple(marked[place][name] for name in names)]):
                found[place] = alike.popleft()
    taken, counts = {row["uid"] for row in earlier}, Counter[str]()
    for place in order:
        name = repr((study.setting("title"), tasks[place].action.en, tasks[place].codes))
        while place not in found:
            counts[name] += 1
            if (uid := _digest(f"{name}{counts[name]}", 24)) not in taken:
                found[place] = uid
    return [found[place] for place in range(len(tasks))]
