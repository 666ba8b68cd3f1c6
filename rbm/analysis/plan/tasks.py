"""The maintenance plan: today's tasks, the HAZOP's actions, the required measures and the proof tests, by priority."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from rbm.analysis.hazop import sif
from rbm.analysis.hazop.measures import Measure, measures
from rbm.analysis.ranking import Ranked, ranking
from rbm.methods import risk_graph
from rbm.study.intervals import Period, interval_text, periods
from rbm.study.model import Study, step
from rbm.study.table import Row
from rbm.study.tables.hazop.sif import SUBSYSTEMS
from rbm.study.text import LANGUAGES, Label, fold

_URGENT = (*risk_graph.SILS, "NO")
_PROOF_TEST = Label("Proof-test", "Prueba periódica de")


class Task(NamedTuple):
    """`origin` is "action", "measure" or "proof_test". `every` is empty for a one-off.

    `top` is the covered mode that gives it its priority, `npr` the highest of those covered, and
    `event` the covered event with the highest SIL.
    """

    action: Label
    origin: str
    codes: tuple[str, ...] = ()
    kind: str | None = None
    every: tuple[Period, ...] = ()
    owner: str | None = None
    status: str = "open"
    due: str | None = None
    hours: float | None = None
    measure: Measure | None = None
    top: Ranked | None = None
    npr: float = 0
    event: sif.Event | None = None

    @property
    def new(self) -> bool:
        return self.status != "existing"

    @property
    def priority(self) -> int:
        return 1 if self.event else _priority(self.top) if self.top else 3


def _priority(mode: Ranked) -> int:
    return 1 if mode.zone == "critical" or mode.flag == "severe" else 2 if mode.matters else 3


def _action(row: Row) -> Task:
    every = periods(row["every"]) if row["every"] else ()
    # A recurring task tied to no mode and no date is a line of today's plan, uploaded as it was.
    status = row["status"] or ("existing" if every and not row["codes"] and not row["due"] else "open")
    same = {name: row[name] for name in ("kind", "owner", "due", "hours")}
    return Task(Label(row["action"], row["action"]), "action", row["codes"] or (), every=every, status=status, **same)


def _with_measures(study: Study, tasks: list[Task]) -> list[Task]:
    """A required measure that is already among the actions, in the same words and for its mode, is not listed twice."""
    required = [m for m in measures(study) if m.verdict == "required" and m.cells["status"] != "cancelled"]
    places = {(fold(t.action.en), c): i for i, t in enumerate(tasks if required else ()) for c in t.codes or [None]}
    for measure in required:
        cells = measure.cells
        if (place := places.pop((fold(cells["measure"]), cells["code"]), None)) is not None:
            task = tasks[place]
            tasks[place] = task._replace(measure=measure, **{n: getattr(task, n) or cells[n] for n in ("owner", "due")})
        else:
            action, codes = Label(cells["measure"], cells["measure"]), tuple(filter(None, [cells["code"]]))
            who = {"owner": cells["owner"], "status": cells["status"] or "open", "due": cells["due"]}
            tasks.append(Task(action, "measure", codes, measure=measure, **who))
    return tasks


def calendar_period(hours: float) -> Period:
    """Calendar hours in the largest unit that fits them, never longer than they are.

    >>> [calendar_period(hours).text("en") for hours in (17_520, 4380, 336, 1000)]
    ['2 years', '6 months', '2 weeks', '41 days']
    """
    for unit, length in (("year", 8760), ("month", 730), ("week", 168)):
        if hours % length == 0:
            return Period(hours // length, unit)
    return Period(hours // 24, "day") if hours >= 24 else Period(1, "day", math.ceil(24 / hours))


def _proof_tests(study: Study) -> Iterator[Task]:
    """A task for each interval of each design."""
    for name, design in sif.designs(study).items():
        event = sif.events(study)[name]
        for hours in sorted({row["proof_test_hours"] for row in design.rows}):
            rows = [row for row in design.rows if row["proof_test_hours"] == hours]
            parts = dict.fromkeys(row["subsystem"] for row in rows if row["subsystem"])
            lists = {language: ", ".join(SUBSYSTEMS.text(part, language) for part in parts) for language in LANGUAGES}
            work = [row["work_hours"] for row in rows if row["work_hours"] is not None]
            yield Task(
                Label(*(": ".join(filter(None, (f"{_PROOF_TEST.of(k)} {name}", v))) for k, v in lists.items())),
                "proof_test",
                tuple(filter(None, [event.code])),
                "test",
                (calendar_period(hours),),
                event.cells["owner"],
                due=event.cells["due"],
                hours=sum(work) if work else None,
                event=event,
            )


def _severity(event: sif.Event | None) -> int:
    return risk_graph.OUTCOMES.index(event.required or "OK") if event else 0


@step
def tasks(study: Study) -> tuple[Task, ...]:
    """By priority, then by highest NPR, then by highest SIL. Cancelled actions are left out."""
    actions = [_action(row) for row in study.table("actions").rows if row["status"] != "cancelled"]
    modes, by_code, found = ranking(study).by_code, sif.events_by_code(study), []
    for task in (*_with_measures(study, actions), *_proof_tests(study)):
        events = [task.event, *(task.measure.before if task.measure else ())]
        events += [event for code in task.codes for event in by_code.get(code, ())]
        urgent = max((event for event in events if event and event.required in _URGENT), key=_severity, default=None)
        covers = [modes[code] for code in task.codes if code in modes]
        top = min(covers, key=lambda mode: (_priority(mode), -(mode.npr or 0)), default=None)
        found.append(task._replace(top=top, npr=max((mode.npr or 0 for mode in covers), default=0), event=urgent))
    return tuple(sorted(found, key=lambda task: (task.priority, -task.npr, -_severity(task.event))))


@step
def covered(study: Study) -> frozenset[str]:
    """The codes that some task covers."""
    return frozenset(code for task in tasks(study) for code in task.codes)


def _needing_sil(study: Study) -> set[str | None]:
    return {event.code for event in sif.events(study).values() if event.required in _URGENT}


@step
def without_task(study: Study) -> tuple[Ranked, ...]:
    """The modes that are critical, semi-critical or flagged, or need a SIL, and that no task covers; in rank order."""
    urgent, done = _needing_sil(study), covered(study)
    return tuple(m for m in ranking(study).modes if (m.matters or m.code in urgent) and m.code not in done)


def untested(study: Study) -> list[str]:
    """The safety functions that need a SIL and have no design, and so no proof test."""
    return [name for name, event in sif.events(study).items() if event.sil and name not in sif.designs(study)]


@step
def time_based(study: Study) -> tuple[Ranked, ...]:
    """The non-critical modes, which stay on time-based maintenance; but not those flagged or needing a function."""
    urgent = _needing_sil(study) | {e.code for e in sif.events_to_rate(study).values() if e.required is None}
    return tuple(m for m in ranking(study).modes if m.zone == "non-critical" and not m.flag and m.code not in urgent)


def records(study: Study) -> list[dict[str, Any]]:
    return [
        {"action": task.action.en, "codes": list(task.codes), "priority": task.priority}
        | {"every": interval_text(task.every, "en") or None}
        | {name: getattr(task, name) for name in ("owner", "kind", "origin", "status", "due", "hours")}
        for task in tasks(study)
    ]
