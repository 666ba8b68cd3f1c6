"""The maintenance plan by priority: the actions, the required measures, the proof tests and the strategies' tasks."""

from collections.abc import Iterator
from typing import NamedTuple

from rbm.methods import risk_graph
from rbm.methods.limits import denoise
from rbm.methods.npr import NprZone
from rbm.methods.recurrence import YEAR_DAYS, Cycle
from rbm.study import ids
from rbm.study.declare import ID
from rbm.study.intervals import METERED, Period, periods
from rbm.study.model import Study, step
from rbm.study.text import LANGUAGES, Label, fold, short
from rbm.topics.actions.lookups import calendar_period, cycle_of, kind_of
from rbm.topics.actions.lookups.machines import action_scopes, jobs_a_year, mean_use
from rbm.topics.actions.tables import ActionRow, Status
from rbm.topics.fleet.lookups import Machine
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.analysis.measures import Measure, measures
from rbm.topics.hazop.tables.sif import SUBSYSTEMS
from rbm.topics.risk.analysis.harm import may_harm, presumed_harmful
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.edits.lasting_keys import keys
from rbm.topics.risk.lookups.machines import UNLISTED, Scope, whole_scope
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.choice import Policy, Strategy
from rbm.topics.strategy.analysis.existing import action_of, carrying_out, team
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
    """What a task does for a mode's funded policy: that policy's own `task`, or its redesign; on so many `machines`."""

    strategy: Strategy
    policy: Policy
    task: PolicyName
    machines: int = 1

    @property
    def cost(self) -> float | None:
        """The mode's part of one job."""
        return None if self.task == PolicyName.REDESIGN else self.policy.cost

    def spend(self, days: float) -> float | None:
        """Its part a year on one machine, at that interval."""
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

    It is a job on each machine of its `scope`, `jobs` times a year in all. `cycle` is the mean machine's, and
    `calendar` the part of its interval that no meter counts. `family_id` is that of the family's task it replaces.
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
    scope: Scope = UNLISTED
    calendar: Cycle | None = None
    jobs: float | None = None
    last_done_hours: float | None = None
    family_id: str | None = None

    @property
    def equipment(self) -> str | None:
        return "; ".join(self.machines) or None

    @property
    def metered(self) -> bool:
        return any(period.unit in METERED for period in self.every)

    def ids_on(self, machine: Machine | None) -> tuple[str, ...]:
        return (
            tuple(ids.task_id(own, None, machine.id) for own in self.ids) if machine and self.scope.shared else self.ids
        )

    def a_year(self, each: float | None) -> float | None:
        """That much for each job of a recurring task, on all its machines."""
        return None if each is None or self.jobs is None else each * self.jobs

    @property
    def yearly_cost(self) -> float | None:
        """As its strategies count it: a part that fails first is not also changed at its age."""
        spends = [(duty.spend(self.cycle.days), duty.machines) for duty in self.duties] if self.cycle else []
        if not spends or any(spend is None for spend, _ in spends) or not self.scope.size:
            return self.a_year(self.cost)
        others = 1 - max(machines for _, machines in spends) / self.scope.size
        return sum((spend or 0) * machines for spend, machines in spends) + others * (self.a_year(self.cost) or 0)

    def cost_on(self, cycle: Cycle | None) -> float | None:
        """The part of that of a machine with this cycle."""
        if self.scope.size < 2 or self.yearly_cost is None:
            return self.yearly_cost
        return self.yearly_cost * YEAR_DAYS / cycle.days / self.jobs if cycle and self.jobs else None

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


def _action(place: int, row: ActionRow, scope: Scope) -> Task:
    every = periods(row["every"]) if row["every"] else ()
    # A recurring task tied to no mode and no date is a line of today's plan, uploaded as it was.
    status = row["status"] or (Status.EXISTING if every and not row["codes"] and not row["due"] else Status.OPEN)
    same = {name: row[name] for name in ("kind", "owner", "due", "hours", "cost", "last_done", "reason")}
    same |= {"row": place, "work": kind_of(row), "machines": tuple(filter(None, [row["equipment"] or row["family"]]))}
    same |= {"scope": scope, "last_done_hours": None if scope.shared else row["last_done_hours"]}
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
            tasks.append(task._replace(status=cells["status"] or Status.OPEN, scope=whole_scope(study, cells["code"])))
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
                scope=whole_scope(study, event.code),
            )


def strategy_words(duty: Duty) -> Label:
    facts, words = duty.strategy.facts, _STRATEGY_TASKS[duty.task][1]
    if duty.task == PolicyName.ON_CONDITION and facts.cells["sign"]:
        return Label(*(f"{verb} {facts.cells['sign']}" for verb in _CHECK))
    what = " · ".join(filter(None, (facts.mode.item, short(facts.mode.failure_mode, 120))))
    return Label(*(": ".join(filter(None, (verb, what))) for verb in words))


def _with_strategies(study: Study, found: list[Task]) -> list[Task]:
    """Each funded policy is tied to the task that carries it out, which it never changes; or else adds its own."""
    if not study.has("strategy"):
        return found
    places = {task.row: place for place, task in enumerate(found)}
    for code, policy in funded(study).policies.items():
        strategy = strategies(study)[code]
        for name in filter(None, (policy.task, PolicyName.REDESIGN if policy.name == PolicyName.REDESIGN else None)):
            duty, facts, kind = Duty(strategy, policy, name), strategy.facts, _STRATEGY_TASKS[name][0]
            kept = action_of(study, facts, policy) if name == policy.task else carrying_out(study, facts, name)
            actions, left = team(study, facts, name) if kept else ((), facts.scope.now)
            for action, count in actions:
                task = found[places[action.row]]
                found[places[action.row]] = task._replace(duties=(*task.duties, duty._replace(machines=count)))
            if left or not kept:
                own_id, every = (
                    ids.task_id(keys(study, "modes")[code], name),
                    policy.every if name == policy.task else (),
                )
                task = Task(strategy_words(duty), "strategy", (own_id,), (code,), kind, every, facts.cells["owner"])
                scope = facts.scope._replace(now=left)
                duties = (duty._replace(machines=scope.size),)
                found.append(task._replace(hours=facts.cells["hours"], work=kind, scope=scope, duties=duties))
    return [_costed(task) for task in found]


def _costed(task: Task) -> Task:
    """One with no cost of its own has the sum of its modes' parts."""
    parts = [duty.cost for duty in task.duties if duty.cost is not None]
    return task._replace(cost=denoise(sum(parts))) if parts and task.cost is None else task


def _severity(event: sif.Event | None) -> int:
    return risk_graph.OUTCOMES.index(event.required or "OK") if event else 0


def _timed(study: Study, task: Task) -> Task:
    calendar, machines = cycle_of(study, task.every, {}), task.scope.now
    cycle = cycle_of(study, task.every, mean_use(study, machines, task.equipment)) if task.metered else calendar
    jobs = task.scope.size * YEAR_DAYS / cycle.days if cycle else None
    jobs = jobs_a_year(study, task.every, machines) if task.metered and len(machines) > 1 else jobs
    return task._replace(cycle=cycle, calendar=calendar, jobs=jobs)


@step
def tasks(study: Study) -> tuple[Task, ...]:
    """By priority, then by highest NPR, then by highest SIL. Cancelled actions are left out."""
    rows = enumerate(zip(study.table("actions").rows, action_scopes(study), strict=True))
    actions = [_action(place, row, scope) for place, (row, scope) in rows if row["status"] != Status.CANCELLED]
    families = {fold(task.action.en): task.ids[0] for task in actions if task.scope.shared}
    modes, by_code, found = ranking(study).by_code, sif.events_by_code(study), []
    for task in _with_strategies(study, [*_with_measures(study, actions), *_proof_tests(study)]):
        events = [task.event, *(task.measure.before if task.measure else ())]
        events += [event for code in task.codes for event in by_code.get(code, ())]
        urgent = max((event for event in events if event and event.required in _URGENT), key=_severity, default=None)
        covers = [modes[code] for code in task.codes if code in modes]
        top = min(covers, key=lambda mode: (_priority(mode), -(mode.npr or 0)), default=None)
        machines = task.machines or tuple(dict.fromkeys(mode.equipment for mode in covers if mode.equipment))
        npr = max((mode.npr or 0 for mode in covers), default=0)
        harmful = (duty.strategy.facts for duty in task.duties if duty.strategy.facts.harm == "safety")
        task = task._replace(
            protects=any(not (f.harm_from and f.mode.code in presumed_harmful(study)) for f in harmful)
        )
        family_id = families.get(fold(task.action.en)) if families and not task.scope.shared else None
        found.append(
            _timed(study, task._replace(top=top, npr=npr, event=urgent, machines=machines, family_id=family_id))
        )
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


def grave_gaps(study: Study) -> list[str]:
    """The codes of those that are critical or severe."""
    return [mode.code for mode in without_task(study) if _priority(mode) == 1]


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
