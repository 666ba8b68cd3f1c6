"""What holds of any study's advice. Rates and costs are worked out here, from the formulas of the methods page."""

import math
import random

import pytest
from scipy.integrate import quad

import rbm
from rbm.exporting.report import pdf
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.plan.present.changes import made
from rbm.topics.strategy.analysis import budget, changes
from tests.support import EN, build


def drawn(seed, harms, shared):
    """Made-up modes with every figure, and today's tasks for about half of them."""
    chance, modes, actions = random.Random(seed), {}, []

    def between(low, high):
        return round(math.exp(chance.uniform(math.log(low), math.log(high))))

    for code in "ABCDEF":
        warns, wears = chance.choice([(True, False), (False, True), (True, True)])
        modes[code] = {
            "harm": chance.choice(harms),
            "window": warns and between(5, 200),
            "chance": chance.choice([0.5, 0.7, 0.9, 1]),
            "life": wears and between(100, 4000),
            "shape": chance.choice([1.5, 2, 3.5]),
            "rate": between(2, 300) / 100,
            "check": between(10, 800),
            "planned": between(100, 3000),
            "loss": between(4000, 200_000),
            "tolerable": 10 ** -chance.uniform(1, 5),
        }
    for kind, figure in (("inspection", "window"), ("replacement", "life")):
        free = [code for code, mode in modes.items() if mode[figure] and chance.random() < 0.6]
        while free:
            codes = [free.pop() for _ in range(min(len(free), chance.randint(1, 3) if shared else 1))]
            days = math.ceil(modes[codes[0]][figure] * chance.uniform(0.1, 1.3))
            cost = modes[codes[0]]["check" if kind == "inspection" else "planned"]
            actions.append({"codes": codes, "kind": kind, "days": days, "cost": cost})
    return chance, modes, actions


def study_of(modes, actions):
    def answers(mode):
        warning = {"warning_time": f"{mode['window']} days"} if mode["window"] else {"gives_warning": "no"}
        wear = {"typical_life": f"{mode['life']} days", "shape": mode["shape"]} if mode["life"] else {"wears_out": "no"}
        costs = {"check_cost": mode["check"], "planned_cost": mode["planned"], "detection_chance": mode["chance"]}
        return {"hidden": "no", "harm": mode["harm"], "tolerable_per_year": mode["tolerable"]} | warning | wear | costs

    return build(
        {"currency": "USD"},
        modes=[{"code": c, "frequency": 9, "severity": 6, "failures_per_year": m["rate"]} for c, m in modes.items()],
        consequences=[{"code": code, "loss": mode["loss"]} for code, mode in modes.items()],
        strategy=[{"code": code} | answers(mode) for code, mode in modes.items()],
        actions=[
            {"action": f"Task {n}", "codes": "; ".join(a["codes"]), "kind": a["kind"], "cost": a["cost"]}
            | {"every": f"{a['days']} days", "status": "existing"}
            for n, a in enumerate(actions)
        ],
    )


def renewals(mode, age):
    """Failures and planned changes a year, when the part is changed at that age."""

    def alive(t):
        return 0.5 ** ((t / mode["life"]) ** mode["shape"])

    served = quad(alive, 0, min(age, 30 * mode["life"]))[0]
    return 365 * (1 - alive(age)) / served, 365 * alive(age) / served


def rate_of(mode):
    return renewals(mode, 30 * mode["life"])[0] if mode["life"] else mode["rate"]


def missed(mode, days):
    checks = mode["window"] / days + 1e-12
    return (1 - mode["chance"]) ** int(checks) * (1 - checks % 1 * mode["chance"])


def today(modes, actions):
    """The spend and the loss a year under today's tasks."""
    spend, losses = 0, {code: [] for code in modes}
    for action in actions:
        jobs = [365 / action["days"]] if action["kind"] == "inspection" else []
        for code in action["codes"]:
            mode = modes[code]
            if action["kind"] == "inspection":
                unseen = missed(mode, action["days"])
                losses[code].append(rate_of(mode) * (mode["planned"] * (1 - unseen) + mode["loss"] * unseen))
            else:
                failures, planned = renewals(mode, action["days"])
                losses[code].append(failures * mode["loss"])
                jobs.append(planned)
        spend += action["cost"] * max(jobs)
    return spend, sum(min(losses[code], default=rate_of(mode) * mode["loss"]) for code, mode in modes.items())


@pytest.mark.parametrize("seed", range(40))
def test_no_safety_task_leaves_more_than_is_tolerable(seed):
    chance, modes, actions = drawn(seed, ["safety", "environment", "production"], shared=seed % 2)
    study = rbm.change(study_of(modes, actions), budget=chance.choice([None, 0, 3000]))
    for found in rbm.analyze(study)["strategies"]:
        mode, days = modes[found["code"]], found["interval_days"]
        if mode["harm"] != "production" and found["policy"] != "redesign":
            checked = found["policy"] == "on-condition"
            left = rate_of(mode) * missed(mode, days) if checked else renewals(mode, days)[0]
            assert left <= mode["tolerable"] * (1 + 1e-6)
            assert found["remaining_per_year"] == pytest.approx(left, rel=1e-5, abs=1e-12)
    before, after = (one.table("actions").rows for one in (study, made(study, EN)))
    for action, old, new in zip(actions, before, after, strict=True):
        if any(modes[code]["harm"] != "production" for code in action["codes"]) and old != new:
            (task,) = (task for task in tasks(made(study, EN)) if task.action.en == old["action"])
            assert task.cycle.days < action["days"]


@pytest.mark.parametrize("seed", range(60))
def test_the_budgets_plan_is_never_worse_than_todays_tasks_when_those_fit(seed):
    chance, modes, actions = drawn(seed, ["production", "repair"], shared=seed % 2)
    spend, loss = today(modes, actions)
    amount = math.ceil(spend * chance.choice([1, 1, 1.2, 5]))
    found = rbm.analyze(rbm.change(study_of(modes, actions), budget=amount))["strategies"]
    assert sum(one["spend"] for one in found) <= amount * (1 + 1e-9)
    assert sum(one["yearly_cost"] for one in found) <= (spend + loss) * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_the_strategy_the_budget_and_the_plan_give_one_spend(seed):
    chance, modes, actions = drawn(seed, ["safety", "production", "production", "repair"], shared=seed % 2)
    study = study_of(modes, actions)
    study = rbm.change(study, budget=round(budget.funding(study, None).spend * chance.uniform(0.3, 1.1)))
    promised, study = budget.funded(study), made(study, EN)
    if seed % 2:  # Once a shared task has changed, its modes may find something better still.
        study = made(made(study, EN), EN)
    within, found = budget.funded(study), rbm.analyze(study)
    assert within.spend <= max(within.budget, promised.first) * (1 + 1e-9)
    assert not changes.pending(study)
    assert sum(one["spend"] or 0 for one in found["strategies"]) == pytest.approx(within.spend)
    assert sum(task.yearly_cost or 0 for task in tasks(study) if task.duties) == pytest.approx(within.spend)
    assert seed % 2 or within.spend == pytest.approx(promised.spend)
    if more := budget.next_step(study, within):
        assert within.budget < more.spend <= more.budget * (1 + 1e-9) and more.loss < within.loss


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_pages_and_the_brief_print_that_spend(seed):
    _, modes, actions = drawn(seed, ["production"], shared=False)
    study = study_of(modes, actions)
    study = made(rbm.change(study, budget=round(budget.funding(study, None).spend / 2)), EN)
    within = budget.funded(study)
    headlines = (strategy.headline(study, EN), strategy.budget.headline(study, EN, within), plan.headline(study, EN))
    printed = {headline.figures[0].value for headline in headlines}
    assert printed == {pdf._brief_contents(study, EN)["figures"][0]["value"]} == {EN.money(within.spend, "USD")}
