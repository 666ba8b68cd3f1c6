"""The maintenance plan by priority: the actions, the required measures, the proof tests and the strategies' tasks."""

from collections.abc import Iterator
from typing import NamedTuple

from rbm.methods import risk_graph
from rbm.methods.limits import denoise
from rbm.methods.npr import NprZone
from rbm.methods.recurrence import YEAR_DAYS, Cycle
from rbm.study.declare import ID
from rbm.study.intervals import Period, periods
from rbm.study.model import Study, step
from rbm.study.text import LANGUAGES, Label, fold, short
from rbm.topics.actions.lookups import calendar_period, cycle_of, kind_of
from rbm.topics.actions.tables import ActionRow, Status
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.measures import Measure, measures
from rbm.topics.hazop.tables.sif import SUBSYSTEMS
from rbm.topics.risk.analysis.harm import may_harm, presumed_harmful
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.edits.lasting_keys import keys
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.choice import Policy, Strategy
from rbm.topics.strategy.analysis.existing import action_of, carrying_out
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.tables import PolicyName

_URGENT = (*risk_graph.SILS, "NO")
_PROOF_TEST = Label("Proof-test", "Prueba periódica de")
_CHECK = Label("Check", "Revisar")
_STRATEGY_TASKS = {
    PolicyName.ON_CONDITION: ("inspection", Label("Check for early signs", "Buscar señales tempranas")),
    PolicyName.REPLACE_AT_AGE: (
        "replacement",
        Label("Replace or restore what wears", "Cambiar o renovar lo que se desgasta"),
    ),
    PolicyName.FAILURE_FINDING: ("test", Label("Test for a hidden failure", "Probar si hay una falla oculta")),
    PolicyName.REDESIGN: ("redesign", Label("Redesign", "Rediseñar")),
    PolicyName.DEMANDED: (
        "service",
        Label("Do what the law or the maker demands", "Hacer lo que exigen la ley o el fabricante"),
    ),
}


class Duty(NamedTuple):
    """What a task does for a mode's funded policy: that policy's own `task`, or its redesign."""

    strategy: Strategy
    policy: Policy
    task: PolicyName

    @property
    def cost(self) -> float | None:
        """The mode's part of one job."""
        return None if self.task == PolicyName.REDESIGN else self.policy.cost

    def spend(self, days: float) -> float | None:
        """Its part a year, at that interval."""
        if days == self.policy.interval:
            return self.policy.yearly.spend
        model = self.strategy.facts.at_cost(self.task, self.cost).model(self.task)
        return model.at(days).spend if model and self.cost is not None else None


class Task(NamedTuple):
    """`origin` is "action", "measure", "proof_test" or "strategy". `every` is empty for a one-off.

    `ids` are those of the rows that it comes from: several for a proof test, which has one for each subsystem.
    `row` is an action's in its table. `work` is its kind, or else the one that its words name. `cost` is of one job.

    `top` is the covered mode that gives it its priority, `npr` the highest of those covered, and
    `event` the covered event with the highest SIL. It `protects` people where its strategy is for their safety.
    """

    action: Label
    origin: str
    ids: tuple[str, ...]
    codes: tuple[str, ...] = ()
    kind: str | None = None
    every: tuple[Period, ...] = ()
    owner: str | None = None
    status: Status = Status.OPEN
    due: str | None = None
    hours: float | None = None
    measure: Measure | None = None
    top: Ranked | None = None
    npr: float = 0
    event: sif.Event | None = None
    machines: tuple[str, ...] = ()
    cycle: Cycle | None = None
    cost: float | None = None
    last_done: str | None = None
    reason: str | None = None
    row: int | None = None
    work: str | None = None
    duties: tuple[Duty, ...] = ()
    protects: bool = False

    @property
    def equipment(self) -> str | None:
        return "; ".join(self.machines) or None

    def a_year(self, each: float | None) -> float | None:
        """That much for each job of a recurring task."""
        return None if each is None or self.cycle is None else each * YEAR_DAYS / self.cycle.days

    @property
    def yearly_cost(self) -> float | None:
        """As its strategies count it: a part that fails first is not also changed at its age."""
        spends = [duty.spend(self.cycle.days) for duty in self.duties] if self.cycle else []
        return sum(filter(None, spends), 0.0) if spends and None not in spends else self.a_year(self.cost)

    @property
    def new(self) -> bool:
        return self.status != Status.EXISTING

    @property
    def priority(self) -> int:
        return 1 if self.event or self.protects else _priority(self.top) if self.top else 3

    @property
    def assessed(self) -> bool:
        """Whether anything says how much it matters. If not, its priority only places it last, and is not low."""
        rated = self.top is not None and self.top.npr is not None
        return self.priority < 3 or rated or self.origin == "proof_test"


def _priority(mode: Ranked) -> int:
    return 1 if mode.zone == NprZone.CRITICAL or mode.flag == "severe" else 2 if mode.matters else 3


def _action(place: int, row: ActionRow) -> Task:
    every = periods(row["every"]) if row["every"] else ()
    # A recurring task tied to no mode and no date is a line of today's plan, uploaded as it was.
    status = row["status"] or (Status.EXISTING if every and not row["codes"] and not row["due"] else Status.OPEN)
    same = {name: row[name] for name in ("kind", "owner", "due", "hours", "cost", "last_done", "reason")}
    same |= {"row": place, "work": kind_of(row), "machines": tuple(filter(None, [row["equipment"]]))}
    words = Label(row["action"], row["action"])
    return Task(words, "action", (row[ID],), row["codes"] or (), every=every, status=status, **same)


def _with_measures(study: Study, tasks: list[Task]) -> list[Task]:
    """A required measure that is already among the actions, in the same words and for its mode, is not listed twice."""
    required = [m for m in measures(study) if m.verdict == "required" and m.cells["status"] != Status.CANCELLED]
    places = {(fold(t.action.en), c): i for i, t in enumerate(tasks if required else ()) for c in t.codes or [None]}
    for measure in required:
        cells = measure.cells
        if (place := places.pop((fold(cells["measure"]), cells["code"]), None)) is not None:
            task = tasks[place]
            tasks[place] = task._replace(measure=measure, **{n: getattr(task, n) or cells[n] for n in ("owner", "due")})
        else:
            action, codes = Label(cells["measure"], cells["measure"]), tuple(filter(None, [cells["code"]]))
            task = Task(action, "measure", (cells[ID],), codes, measure=measure, owner=cells["owner"], due=cells["due"])
            tasks.append(task._replace(status=cells["status"] or Status.OPEN))
    return tasks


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
                tuple(row[ID] for row in rows),
                tuple(filter(None, [event.code])),
                "test",
                (calendar_period(hours),),
                event.cells["owner"],
                due=event.cells["due"],
                hours=sum(work) if work else None,
                event=event,
            )


def strategy_words(duty: Duty) -> Label:
    facts, words = duty.strategy.facts, _STRATEGY_TASKS[duty.task][1]
    if duty.task == PolicyName.ON_CONDITION and facts.cells["sign"]:
        return Label(*(f"{verb} {facts.cells['sign']}" for verb in _CHECK))
    what = " · ".join(filter(None, (facts.mode.item, short(facts.mode.failure_mode, 120))))
    return Label(*(": ".join(filter(None, (verb, what))) for verb in words))


def strategy_id(mode: str, task: PolicyName) -> str:
    return f"{mode}/{task}"


def _with_strategies(study: Study, found: list[Task]) -> list[Task]:
    """Each funded policy is tied to the task that carries it out, which it never changes; or else adds its own."""
    if not study.has("strategy"):
        return found
    places = {task.row: place for place, task in enumerate(found)}
    for code, policy in funded(study).policies.items():
        strategy = strategies(study)[code]
        for name in filter(None, (policy.task, PolicyName.REDESIGN if policy.name == PolicyName.REDESIGN else None)):
            duty, cells, kind = Duty(strategy, policy, name), strategy.facts.cells, _STRATEGY_TASKS[name][0]
            facts = strategy.facts
            if action := action_of(study, facts, policy) if name == policy.task else carrying_out(study, facts, name):
                place = places[action.row]
            else:
                place, every = len(found), policy.every if name == policy.task else ()
                own_id = strategy_id(keys(study, "modes")[code], name)
                task = Task(strategy_words(duty), "strategy", (own_id,), (code,), kind, every, cells["owner"])
                found.append(task._replace(hours=cells["hours"], work=kind))
            found[place] = found[place]._replace(duties=(*found[place].duties, duty))
    return [_costed(task) for task in found]


def _costed(task: Task) -> Task:
    """One with no cost of its own has the sum of its modes' parts."""
    parts = [duty.cost for duty in task.duties if duty.cost is not None]
    return task._replace(cost=denoise(sum(parts))) if parts and task.cost is None else task


def _severity(event: sif.Event | None) -> int:
    return risk_graph.OUTCOMES.index(event.required or "OK") if event else 0


@step
def tasks(study: Study) -> tuple[Task, ...]:
    """By priority, then by highest NPR, then by highest SIL. Cancelled actions are left out."""
    actions = [
        _action(place, row)
        for place, row in enumerate(study.table("actions").rows)
        if row["status"] != Status.CANCELLED
    ]
    modes, by_code, found = ranking(study).by_code, sif.events_by_code(study), []
    for task in _with_strategies(study, [*_with_measures(study, actions), *_proof_tests(study)]):
        events = [task.event, *(task.measure.before if task.measure else ())]
        events += [event for code in task.codes for event in by_code.get(code, ())]
        urgent = max((event for event in events if event and event.required in _URGENT), key=_severity, default=None)
        covers = [modes[code] for code in task.codes if code in modes]
        top = min(covers, key=lambda mode: (_priority(mode), -(mode.npr or 0)), default=None)
        machines = task.machines or tuple(dict.fromkeys(mode.equipment for mode in covers if mode.equipment))
        npr, cycle = max((mode.npr or 0 for mode in covers), default=0), cycle_of(study, task.every)
        harmful = (duty.strategy.facts for duty in task.duties if duty.strategy.facts.harm == "safety")
        task = task._replace(
            protects=any(not (f.harm_from and f.mode.code in presumed_harmful(study)) for f in harmful)
        )
        found.append(task._replace(top=top, npr=npr, event=urgent, machines=machines, cycle=cycle))
    return tuple(sorted(found, key=lambda task: (task.priority, -task.npr, -_severity(task.event))))


@step
def covered(study: Study) -> frozenset[str]:
    """The codes that some task covers."""
    return frozenset(code for task in tasks(study) for code in task.codes)


def unlinked(study: Study) -> list[Task]:
    """The recurring actions that cover no mode of the register."""
    return [task for task in tasks(study) if task.origin == "action" and task.every and not task.top]


def _needing_sil(study: Study) -> set[str | None]:
    return {event.code for event in sif.events(study).values() if event.required in _URGENT}


@step
def without_task(study: Study) -> tuple[Ranked, ...]:
    """The modes that are critical, semi-critical or flagged, or need a SIL, and that no task covers; in rank order.

    One that is best left to fail lacks nothing, unless something suggests that it can do harm.
    """
    urgent, done = _needing_sil(study), covered(study)
    if study.has("strategy"):
        failing = {c for c, s in strategies(study).items() if s.chosen.name == PolicyName.RUN_TO_FAILURE}
        done |= failing - urgent - may_harm(study)
    return tuple(m for m in ranking(study).modes if (m.matters or m.code in urgent) and m.code not in done)


def untested(study: Study) -> list[str]:
    """The safety functions that need a SIL and have no design, and so no proof test."""
    return [name for name, event in sif.events(study).items() if event.sil and name not in sif.designs(study)]


@step
def other_modes(study: Study) -> tuple[Ranked, ...]:
    """The non-critical modes; but not those that are flagged or need a safety function."""
    urgent = _needing_sil(study) | {e.code for e in sif.events_to_rate(study).values() if e.required is None}
    return tuple(
        m for m in ranking(study).modes if m.zone == NprZone.NON_CRITICAL and not m.flag and m.code not in urgent
    )


@step
def other_choices(study: Study) -> dict[str, str]:
    """What the user chose for each of the other modes.

    That is "strategy", "task", the setting `other_modes` or "undecided"; or "may_harm" where that setting would leave
    to fail a mode that can do harm.
    """
    general, own, done, harmful = study.setting("other_modes"), strategies(study), covered(study), may_harm(study)

    def choice(code: str) -> str:
        if code in own:
            return "strategy" if own[code].decided else "undecided"
        if code in done:
            return "task"
        return "may_harm" if general == PolicyName.RUN_TO_FAILURE and code in harmful else general or "undecided"

    return {mode.code: choice(mode.code) for mode in other_modes(study)}
