"""The budget's frontier against an integer solver, and its slider's wait in the browser."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

import rbm
from benchmarks import browser
from benchmarks.measure import Ratio, best_time
from rbm.methods import knapsack
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.strategy.analysis.budget import funding, rivals

MODES = 500
t = Language("en")


def plant(modes: int) -> Study:
    """Made-up modes that give warning and wear out, so that each can be checked, replaced or left to fail."""
    random, codes = np.random.default_rng(0), [f"M{n}" for n in range(modes)]

    def between(low: float, high: float) -> list[float]:
        return list(np.exp(random.uniform(np.log(low), np.log(high), modes)).round().tolist())

    answers: dict[str, Sequence[object]] = {
        "warning_time": [f"{days:.0f} days" for days in between(14, 180)],
        "typical_life": [f"{days:.0f} days" for days in between(200, 2000)],
        "check_cost": between(10, 200),
        "planned_cost": between(200, 3000),
    }
    same = {"hidden": False, "harm": "production", "shape": 3.5}
    described = {"equipment": [f"Machine {n // 10}" for n in range(modes)], "failure_mode": ["Wears"] * modes}
    tables = {
        "modes": Table({"code": codes, **described}),
        "consequences": Table({"code": codes, "loss": between(20_000, 300_000)}),
        "strategy": Table({"code": codes, **answers, **{name: [cell] * modes for name, cell in same.items()}}),
    }
    return Study(tables, {"currency": "USD"})


def _against_milp(study: Study, budget: float) -> Iterator[Ratio]:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    groups = [rival.group for rival in rivals(study)]
    figures = [[cost - spend for spend, cost in group] for group in groups]
    spends, costs = np.array([choice for group in groups for choice in group]).T
    rows = np.repeat(np.arange(len(groups)), list(map(len, groups)))
    one_each = csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))
    limits = [LinearConstraint(one_each, 1, 1), LinearConstraint(spends, 0, budget)]
    solve = best_time(lambda: milp(costs, constraints=limits, integrality=1, bounds=Bounds(0, 1)))
    whole, one = best_time(lambda: knapsack.frontier(groups, figures)), best_time(lambda: knapsack.best(groups, budget))
    yield Ratio(f"whole frontier of {len(groups)} modes / one milp solve", whole, solve, at_most=1)
    yield Ratio("the exact plan for one budget / one milp solve", one, solve)


def run() -> Iterator[Ratio]:
    study = plant(MODES)
    budget = round(funding(study, None).spend / 2)
    yield from _against_milp(study, budget)
    with tempfile.TemporaryDirectory() as folder, browser.app_and_trivial_page() as (app, trivial):
        rbm.save(rbm.change(study, budget=budget), path := Path(folder) / "plant.xlsx")
        app.open("upload").upload(path).click(t("upload.use_new"))
        app.go(t("page.plan.title")).tab(t("plan.tab.budget"))
        app.main.get_by_role("slider").scroll_into_view_if_needed()
        ours, theirs = browser.medians(*(partial(browser.slide, visitor) for visitor in (app, trivial)))
    yield Ratio(
        f"budget slider released to new figures and chart, {MODES} modes / trivial page", ours, theirs, at_most=2
    )
