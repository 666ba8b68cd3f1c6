"""One mode's strategy in words."""

from collections.abc import Iterator

from rbm.methods.limits import denoise
from rbm.methods.policies import LEAST_CHECKS, Checking, Replacing, Yearly, flat_range, unavailability
from rbm.present.blocks import Headline
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.study.intervals import UNITS, Period, interval_text, periods
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.history.analysis import rates
from rbm.topics.history.analysis.figures import loss_pairs
from rbm.topics.history.analysis.lives import fits
from rbm.topics.history.present.lives import median_text
from rbm.topics.history.tables import Counts
from rbm.topics.risk.analysis.harm import GRAVE, may_harm, presumed_harmful
from rbm.topics.risk.present.guides import rate_text
from rbm.topics.strategy.analysis.budget import funded
from rbm.topics.strategy.analysis.choice import TASK_POLICIES, Policy, Strategy
from rbm.topics.strategy.analysis.existing import Existing, action_of, todays_tasks, yearly_of
from rbm.topics.strategy.analysis.facts import Facts, answers, dangerous
from rbm.topics.strategy.lookups import oddities
from rbm.topics.strategy.tables import PolicyName

_UNITS = (("year", 365, 3 * 365), ("month", 365 / 12, 120), ("week", 7, 14), ("day", 1, 0))  # Days in it, and from.
_NEVER = 1e-9  # Failures a year. No check is so sure that less can be claimed.


def money(study: Study, t: Language, amount: float | None) -> str:
    return t.money(amount, study.setting("currency"))


def unit_of(days: float) -> tuple[str, float]:
    return next((unit, length) for unit, length, least in _UNITS if days >= least)


def span_text(days: float, t: Language) -> str:
    """Any length of time, in a unit that suits it.

    >>> span_text(23.4, Language("en")), span_text(365, Language("es"))
    ('3.3 weeks', '12 meses')
    """
    unit, length = unit_of(days)
    amount = round(days / length, 1 if days >= 1 else 2)
    return f"{t.number(amount)} {t.show(UNITS[unit][amount != 1])}"


def every_text(every: tuple[Period, ...], t: Language) -> str:
    """Such as "every 3 weeks", "every month" or "2 times per day"."""
    if len(every) == 1 and every[0].times > 1:
        return every[0].text(t.code)
    one = len(every) == 1 and every[0].amount == 1
    return t("strategy.every", interval=UNITS[every[0].unit][0] if one else interval_text(every, t.code))


def _task_text(facts: Facts, policy: Policy, t: Language) -> str:
    every = every_text(policy.every, t)
    if policy.kept:
        return t("strategy.do.keep", task=short(policy.kept.task, 80), every=every)
    if policy.task == PolicyName.REPLACE_AT_AGE:
        return t("strategy.do.replace-at-age", age=interval_text(policy.every, t.code))
    if policy.task == PolicyName.ON_CONDITION:
        return t("strategy.do.on-condition", sign=facts.cells["sign"] or t("strategy.any_sign"), every=every)
    return t(f"strategy.do.{'at_least' if policy.at_least else policy.task}", every=every)


def what_to_do(facts: Facts, policy: Policy, t: Language) -> str:
    if not policy.task:
        return t(f"strategy.do.{policy.name}")
    task = _task_text(facts, policy, t)
    if policy.task == PolicyName.DEMANDED and policy.name != PolicyName.RUN_TO_FAILURE:
        return t("strategy.do.also", do=t(f"strategy.do.{policy.name}"), task=task)
    return task


def lacking(strategy: Strategy, t: Language) -> str:
    return t.join((t(f"strategy.missing.{name}") for name in strategy.missing), 8)


def remains(facts: Facts, policy: Policy, t: Language) -> str:
    """How often a danger would still happen under its task."""
    if (
        policy.task == PolicyName.FAILURE_FINDING
        and facts.rate
        and policy.interval
        and (policy.at_least or facts.harm in GRAVE)
    ):
        return t("strategy.remains_hidden", demands=round(1 / unavailability(facts.rate, policy.interval)))
    rate, tolerable = facts.remaining(policy.task, policy.interval), facts.cells["tolerable_per_year"]
    if facts.harm not in GRAVE or policy.task not in TASK_POLICIES or rate is None:
        return ""
    rate = max(rate, _NEVER)
    words = {"rate": rate_text(rate, t), "tolerable": tolerable and rate_text(tolerable, t)}
    said = t("strategy.remains_within" if tolerable else "strategy.remains", **words)
    return f"{said} {t('strategy.provisional', count=fit.failures)}" if (fit := facts.fit) and fit.provisional else said


def _task_sentence(study: Study, t: Language, facts: Facts, policy: Policy) -> str:
    do, yearly = _task_text(facts, policy, t), policy.yearly
    if yearly.total is None or policy.task == PolicyName.DEMANDED:
        key = "strategy.say.demanded" if policy.task == PolicyName.DEMANDED else "strategy.say.spend"
        return f"{do}." if yearly.spend is None else t(key, do=do, cost=money(study, t, yearly.spend))
    costs = {"cost": money(study, t, yearly.total), "failing": money(study, t, facts.run_to_failure)}
    said = t("strategy.say.against", do=do, **costs)
    if yearly.total <= (facts.run_to_failure or 0):
        return said
    why = "danger" if dangerous(study, facts) else "demanded" if facts.longest else "shared"
    return f"{said} {t(f'strategy.dearer.{why}')}"


def sentence(study: Study, t: Language, strategy: Strategy, policy: Policy | None = None) -> str:
    """Such as "Check the vibration every 3 weeks: 1,900 a year against 30,000 if left to fail."""
    facts, policy, said = strategy.facts, policy or strategy.chosen, []
    if not strategy.decided:
        said.append(t("strategy.undecided", missing=lacking(strategy, t)))
    elif policy.name == PolicyName.REDESIGN:
        said.append(t("strategy.say.redesign"))
    elif policy.name == PolicyName.RUN_TO_FAILURE and not policy.task:
        do, cost = what_to_do(facts, policy, t), policy.yearly.total
        said.append(f"{do}." if cost is None else t("strategy.say.failing", do=do, cost=money(study, t, cost)))
    if policy.task:
        said += [_task_sentence(study, t, facts, policy), remains(facts, policy, t)]
    return " ".join(filter(None, said))


def flat_of(facts: Facts, policy: Policy) -> tuple[float, float] | None:
    """Only where cost decides, never beyond what is allowed, and not where something else set the interval."""
    model = facts.model(policy.name)
    if policy.basis != "cost" or not policy.best or not isinstance(model, Checking | Replacing):
        return None
    longest = model.window / LEAST_CHECKS if isinstance(model, Checking) else model.life.oldest
    flat = flat_range(model, policy.best, max(min(longest, facts.longest or longest), policy.best))
    return flat if flat and flat[0] <= (policy.interval or 0) <= flat[1] * (1 + 1e-9) else None


def falls_further(model: Checking, policy: Policy) -> bool:
    """Whether fewer than two checks within the warning would cost less than the best that is allowed."""
    if policy.basis != "cost" or not policy.best:
        return False
    return (model.at(model.window).total or 0) < (model.at(policy.best).total or 0)


def _basis(t: Language, facts: Facts, policy: Policy) -> Iterator[str]:
    """What set the ideal interval, and the range that is as good."""
    model = facts.model(policy.name)
    if policy.basis == "shared" and not policy.kept:
        yield t("strategy.basis.shared")
    if not policy.best or policy.basis == "shared":
        return
    values = {
        "best": span_text(policy.best, t),
        "window": span_text(facts.window or 0, t),
        "missed": model.missed(policy.interval or policy.best) if isinstance(model, Checking) else None,
        "tolerable": rate_text(facts.cells["tolerable_per_year"] or 1, t),
        "availability": facts.cells["availability"],
    }
    checks = policy.basis == "cost" and isinstance(model, Checking)
    said = [t("strategy.basis.checks" if checks else f"strategy.basis.{policy.basis}", **values)]
    if not policy.kept and span_text(policy.interval or 0, t) != values["best"]:
        said.append(t("strategy.rounded"))
    yield " ".join(said)
    if isinstance(model, Checking) and falls_further(model, policy) and not policy.kept:
        yield t("strategy.one_check")
    if (flat := flat_of(facts, policy)) and not policy.kept:
        yield t("strategy.flat", low=span_text(flat[0], t), high=span_text(flat[1], t))


def _kept(study: Study, t: Language, facts: Facts, policy: Policy, why: str) -> str:
    """Why today's task stays as it is."""
    model, days = facts.model(policy.name), policy.interval or 0
    said = [t(f"strategy.kept.{why}")]
    if isinstance(model, Checking) and denoise(days) > denoise(model.window / LEAST_CHECKS):
        twice = model.window / LEAST_CHECKS
        values = {"missed": round(model.missed(days), 3), "cost": money(study, t, model.at(twice).total)}
        said.append(t("strategy.kept.few_checks", twice=span_text(twice, t), **values))
    return " ".join(said)


def _today(study: Study, t: Language, strategy: Strategy, name: PolicyName, action: Existing) -> str:
    """A task of today's that should change, and why if it looks cheaper than the advice."""
    facts, policy = strategy.facts, strategy.chosen
    spend, loss = yearly_of(facts, name, action)
    yearly = Yearly(spend and spend / action.modes, loss)  # This mode's part.
    said = [t("strategy.today", task=action.cells["action"], every=every_text(periods(action.cells["every"]), t))]
    if yearly.total is not None:
        said.append(t("strategy.today_costs", cost=money(study, t, yearly.total)))
    if not action.days:
        return " ".join(said)
    if action != action_of(study, facts, policy):
        said.append(t("strategy.today_guards" if dangerous(study, facts) else "strategy.today_other"))
    elif policy.interval:
        said.append(t("strategy.today_rare" if action.days > policy.interval else "strategy.today_often"))
    if yearly.total is not None and yearly.total < (policy.yearly.total or 0):
        reasons = {
            "danger": dangerous(study, facts),
            "demanded": action.days > (facts.longest or action.days),
            "shared": action.modes > 1,
        }
        said += [t(f"strategy.pay_more.{why}") for why, holds in reasons.items() if holds][:1]
    return " ".join(said)


def notes(study: Study, t: Language, strategy: Strategy) -> Iterator[str]:
    """Why this answer, what it rests on, and how today's task compares."""
    facts, policy = strategy.facts, strategy.chosen
    if policy.kept:
        yield _kept(study, t, facts, policy, policy.kept.why)
    yield from _basis(t, facts, policy)
    if facts.hidden and facts.cells["tolerable_per_year"]:
        yield t("strategy.tolerable_unused")
    if facts.fit:
        yield t("strategy.from_bound")
    if policy.name == PolicyName.ON_CONDITION and remains(facts, policy, t):
        yield t("strategy.best_case")
    if policy.task and (cost := facts.job_cost(policy.task)) != facts.cells[facts.cost_column(policy.task)]:
        yield t("strategy.plans_cost", cost=money(study, t, cost))
    if policy.name == PolicyName.REPLACE_AT_AGE:
        yield t("strategy.age_restarts")
    for other in strategy.policies[1:]:
        if other.interval and other.yearly.total is not None:
            yield t("strategy.runner_up", advice=sentence(study, t, strategy, other))
    yield from (t(f"strategy.ruled_out.{why}") for why in strategy.ruled_out)
    if policy.name == PolicyName.RUN_TO_FAILURE and not strategy.ruled_out:
        yield t("strategy.no_task_helps")
    if not strategy.decided:
        return
    used = action_of(study, facts, policy)
    for name, action in todays_tasks(study, strategy).items():
        if action != used or (name == policy.task and not policy.kept):
            yield _today(study, t, strategy, name, action)
    if policy.name == PolicyName.ON_CONDITION and facts.cells["detection_chance"] is None:
        yield t("strategy.assumed_chance")
    if policy.name == PolicyName.ON_CONDITION and facts.cells["time_to_act"] is None:
        yield t("strategy.assumed_act")
    if facts.life and facts.rate:
        yield t("strategy.rate_from_life", rate=rate_text(facts.rate, t))
    if loss_is_banded(study, facts) and not facts.hidden:
        yield t("strategy.loss_from_band", loss=money(study, t, facts.loss))


@step
def _known_losses(study: Study) -> frozenset[str]:
    recorded = {code for code, pair in loss_pairs(study).items() if pair.counts == Counts.RECORD}
    return frozenset(row["code"] for row in study.table("consequences").rows if row["loss"] is not None) | recorded


def loss_is_banded(study: Study, facts: Facts) -> bool:
    return facts.loss is not None and facts.mode.code not in _known_losses(study)


def life_words(study: Study, t: Language, code: str) -> tuple[str | None, str]:
    """What was answered of a part's wear, if anything, and what its record says."""
    cells, fit = answers(study).get(code, study.table("strategy").blank), fits(study)[code]
    said = {True: t("history.pair.wears"), False: t("history.pair.random"), None: None}[cells["wears_out"]]
    if cells["typical_life"]:
        said = t("history.pair.worn", life=interval_text(periods(cells["typical_life"]), t.code))
    if fit.verdict == "random":
        return said, t("history.pair.random")
    return said, t("history.pair.worn", life=median_text(study, t, fit))


def filled_in(study: Study, t: Language, facts: Facts) -> str:
    """Where a harm that is not the one answered comes from."""
    if facts.overruled:
        return t(f"strategy.overruled.{facts.harm_from}", answer=t(f"strategy.harms.{facts.cells['harm']}"))
    return t(f"strategy.filled.{'severity' if facts.mode.code in presumed_harmful(study) else facts.harm_from}")


def odd(study: Study, t: Language, facts: Facts) -> list[str]:
    own = rates(study).get(facts.mode.code)
    causes = (cause(problem, t) for problem in oddities(study, facts.cells, own.per_year if own else None, facts.loss))
    return [text[0].upper() + text[1:] for text in causes]


def headline(study: Study, t: Language, strategy: Strategy) -> Headline:
    facts, code, cautions = strategy.facts, strategy.facts.mode.code, odd(study, t, strategy.facts)
    if facts.harm and not facts.protected and code in may_harm(study):
        cautions.append(t("strategy.harm_conflict"))
    if facts.overruled:
        cautions.append(filled_in(study, t, facts))
    if strategy.chosen.at_least:
        cautions.append(t("strategy.only_a_limit"))
    if strategy.decided and strategy.missing:
        cautions.append(t("strategy.could_change", missing=lacking(strategy, t)))
    if not (within := funded(study).policies.get(code, strategy.chosen)).is_like(strategy.chosen):
        cautions.append(t("strategy.not_funded", advice=sentence(study, t, strategy, within)))
    each = [t("strategy.one_of", count=facts.scope.size)] if facts.scope.size > 1 and strategy.decided else []
    if strategy.decided and not facts.protected and loss_is_banded(study, facts):
        each.append(t("strategy.loss_assumed", loss=money(study, t, facts.loss)))
    return Headline(" ".join([sentence(study, t, strategy), *each]), cautions=tuple(cautions))
