"""From what is known of a mode to its policy. What is unanswered stays undecided."""

import math
from typing import NamedTuple

from rbm.methods.limits import denoise
from rbm.methods.policies import (
    LEAST_AVAILABILITY,
    LEAST_CHECKS,
    SHORTEST,
    Checking,
    Replacing,
    Yearly,
    failure_finding_interval,
    safe_age,
)
from rbm.study.intervals import Period
from rbm.topics.risk.analysis.harm import GRAVE
from rbm.topics.strategy.analysis.facts import Facts
from rbm.topics.strategy.tables import PolicyName

TASK_POLICIES = (PolicyName.ON_CONDITION, PolicyName.REPLACE_AT_AGE, PolicyName.FAILURE_FINDING)
LEAST_SAVING = 0.05  # On running to failure, for replacing to be worth it.
_LEAST_AGE, _LONGEST = 1, 36_500  # Days.


class Kept(NamedTuple):
    """Today's `task` stays as it is.

    It is a "guard", is "shared" with other modes, "fits" the advice, is "cheap", or is what the "budget" allows.
    """

    task: str
    why: str


class Policy(NamedTuple):
    """`interval` is in days. `basis` is what set it.

    That is "cost", "no_costs", "free_checks", "detection", "rare_enough", "tolerable", "any_age", "availability",
    "limit", "shared" or "budget". A policy with no task of its own has an interval only where the law or the maker
    sets one.

    The rest is set by `jobs` and `sharing`. `every` is the interval in a crew's words, `best` the one that the formula
    gave, and `cost` the mode's part of one job. `at_least` marks a danger's test that is timed by nothing but the
    availability that was typed. One that is `apart` does without any action that the mode shares with others.
    """

    name: PolicyName
    interval: float | None = None
    yearly: Yearly = Yearly(None, None)
    basis: str | None = None
    every: tuple[Period, ...] = ()
    best: float | None = None
    kept: Kept | None = None
    at_least: bool = False
    cost: float | None = None
    apart: bool = False

    def is_like(self, other: "Policy") -> bool:
        """Whether the same is done as often."""
        return (self.name, self.interval) == (other.name, other.interval)

    @property
    def task(self) -> PolicyName | None:
        """The recurring task that it puts in the plan."""
        return self.name if self.name in TASK_POLICIES else PolicyName.DEMANDED if self.basis == "limit" else None


class Strategy(NamedTuple):
    """`policies` are those open to it, the chosen one first.

    `missing` names the answers that it waits for; once decided, those that could change it or its figures.
    `ruled_out` says why a task is not among the policies.
    """

    facts: Facts
    policies: tuple[Policy, ...]
    missing: tuple[str, ...] = ()
    ruled_out: tuple[str, ...] = ()

    @property
    def chosen(self) -> Policy:
        return self.policies[0]

    @property
    def decided(self) -> bool:
        return self.chosen.name != PolicyName.UNDECIDED


_UNDECIDED = (Policy(PolicyName.UNDECIDED),)


def _task(facts: Facts, name: PolicyName, interval: float, basis: str) -> Policy:
    if facts.longest and denoise(facts.longest) < denoise(interval):
        interval, basis = facts.longest, "limit"
    model, interval = facts.model(name), min(interval, _LONGEST)
    return Policy(name, interval, model.at(interval) if model else Yearly(None, None), basis)


def _blank(facts: Facts, *names: str) -> list[str]:
    known = {**facts.cells, "rate": facts.rate, "loss": facts.loss}
    known["check_cost"] = facts.job_cost(PolicyName.FAILURE_FINDING if facts.hidden else PolicyName.ON_CONDITION)
    return [name for name in names if known[name] is None]


def _unanswered(facts: Facts) -> tuple[list[str], list[str]]:
    """What is still to be said of its warning, and of its wear."""
    warning = ["gives_warning"] if facts.warns is None else _blank(facts, "warning_time") if facts.warns else []
    life = _blank(facts, "typical_life", "shape") if facts.wears and not facts.fit else []
    wear = ["wears_out"] if facts.wears is None else life
    return warning, [] if facts.wears and (facts.cells["shape"] or 2) <= 1 else wear


def _checking(facts: Facts) -> Checking | None:
    model = facts.model(PolicyName.ON_CONDITION)
    return model if isinstance(model, Checking) and model.window / LEAST_CHECKS >= SHORTEST else None


def _impossible(facts: Facts) -> list[str]:
    """Why a warning or a wear that it has is of no use."""
    short = facts.warns and facts.window is not None and not _checking(facts)
    return ["warning_useless"] * bool(short) + ["random"] * bool(facts.wears and (facts.cells["shape"] or 2) <= 1)


def _hidden(facts: Facts) -> Strategy:
    """A safety function's proof test is of that function, and says nothing of the part that it guards."""
    wanted = facts.cells["availability"]
    if not (facts.rate and wanted and denoise(wanted) >= LEAST_AVAILABILITY):
        low = ["availability"] * (denoise(wanted or 0) < LEAST_AVAILABILITY)
        return Strategy(facts, _UNDECIDED, (*_blank(facts, "rate"), *low))
    policy = _task(facts, PolicyName.FAILURE_FINDING, failure_finding_interval(facts.rate, wanted), "availability")
    if (policy.interval or 0) < SHORTEST:
        return Strategy(facts, (Policy(PolicyName.REDESIGN),), ruled_out=("tests_too_often",))
    return Strategy(facts, (policy,), tuple(_blank(facts, "check_cost")))


def _grave(facts: Facts) -> Strategy:
    """Cost does not decide, and running to failure is never the answer."""
    (warning, wear), ruled_out = _unanswered(facts), _impossible(facts)
    tolerable = facts.cells["tolerable_per_year"]
    if checking := _checking(facts):
        share = tolerable / rate if tolerable and (rate := facts.remaining()) else 1
        if checking.chance > 1e-9 and (interval := checking.safe(share)) >= SHORTEST:
            policy = _task(
                facts, PolicyName.ON_CONDITION, interval, "rare_enough" if interval < checking.safe() else "detection"
            )
            blank = _blank(facts, "tolerable_per_year", "rate", "check_cost", "planned_cost", "loss")
            return Strategy(facts, (policy,), tuple(blank))
        ruled_out.append("warning_useless")
    if isinstance(replacing := facts.model(PolicyName.REPLACE_AT_AGE), Replacing):
        if tolerable is None:
            wear.append("tolerable_per_year")
        elif (age := safe_age(facts.lives, tolerable)) >= _LEAST_AGE:
            basis = "tolerable"
            if math.isinf(age):  # Any age would do, but it may not be left to fail.
                median = replacing.life.scale * math.log(2) ** (1 / replacing.life.shape)
                age, basis = median, "any_age"
            policy = _task(facts, PolicyName.REPLACE_AT_AGE, age, basis)
            return Strategy(facts, (policy,), (*warning, *_blank(facts, "planned_cost", "loss")), tuple(ruled_out))
        else:
            ruled_out.append("no_safe_age")
    policies = _UNDECIDED if warning or wear else (Policy(PolicyName.REDESIGN),)
    return Strategy(facts, policies, (*warning, *wear), tuple(ruled_out))


def _economic(facts: Facts) -> Strategy:
    """The cheapest policy. A task that the law or the maker demands is never given up for its cost."""
    (warning, wear), ruled_out, failing = _unanswered(facts), _impossible(facts), facts.run_to_failure
    found: list[Policy] = []
    planned, demanded = facts.cells["planned_cost"], facts.longest is not None
    useless = planned is not None and facts.loss is not None and planned >= facts.loss and not demanded
    if checking := _checking(facts):
        blank = _blank(facts, "check_cost", "planned_cost", "rate", "loss")
        basis = "no_costs" if blank else "cost" if checking.check_cost else "free_checks"
        policy = _task(facts, PolicyName.ON_CONDITION, checking.cheapest(), basis)
        total = policy.yearly.total
        if useless or (not demanded and total is not None and failing is not None and denoise(total) >= failing):
            ruled_out.append("checks_dear")
        else:
            found.append(policy)
            warning += blank
    if isinstance(replacing := facts.model(PolicyName.REPLACE_AT_AGE), Replacing):
        # A free part has no best age.
        if blank := _blank(facts, "loss") + ["planned_cost"] * (not replacing.planned_cost):
            wear += blank
        else:
            policy = _task(facts, PolicyName.REPLACE_AT_AGE, replacing.cheapest() or math.inf, "cost")
            if demanded or denoise(1 - (policy.yearly.total or 0) / (failing or math.inf)) >= LEAST_SAVING:
                found.append(policy)
            else:
                ruled_out.append("replacing_dear")
    missing = tuple(dict.fromkeys((*warning, *wear)))
    if not found and missing:
        return Strategy(facts, _UNDECIDED, missing, tuple(ruled_out))
    found.sort(key=lambda policy: (policy.yearly.total is None, policy.yearly.total or 0))
    if not (found and demanded):
        found.append(Policy(PolicyName.RUN_TO_FAILURE, None, Yearly(0.0, failing)))
    return Strategy(facts, tuple(found), missing or tuple(_blank(facts, "rate", "loss")), tuple(ruled_out))


def _policies(facts: Facts) -> Strategy:
    if facts.needs_hours:
        return Strategy(facts, _UNDECIDED, ("operating_hours",))
    if facts.hidden:
        return _hidden(facts)
    if first := _blank(facts, "hidden") + ["harm"] * (facts.harm is None):
        warning, wear = _unanswered(facts)
        return Strategy(facts, _UNDECIDED, (*first, *warning, *wear))
    return _grave(facts) if facts.harm in GRAVE else _economic(facts)


def decide(facts: Facts) -> Strategy:
    """At the intervals that the formulas give. What the law or the maker demands is done whatever else is."""
    found = _policies(facts)
    if found.chosen.task or not facts.cells["longest_interval"]:
        return found
    return found._replace(policies=(found.chosen._replace(interval=facts.longest, basis="limit"),))
