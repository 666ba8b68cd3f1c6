"""What the strategies' words must not leave a manager believing."""

import pytest

from rbm.topics.plan import present as plan
from rbm.topics.plan.present import budget
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.strategy.analysis.budget import funding
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.present import advice
from tests.support import EN, build, says

VALVE = {"code": "V", "failure_mode": "Valve sticks", "frequency": 1, "severity": 10, "failures_per_year": 0.01}
SEAL = {"code": "S", "failure_mode": "Seal leaks", "frequency": 8, "severity": 7, "failures_per_year": 2}
# A window of 19 days is checked every 9.5 days, for 1,921 a year; once a week it is 2,607.
CHECKED = {"hidden": "no", "harm": "production", "warning_time": "19 days", "detection_chance": "100%"}
BOILER = build(
    {"currency": "USD"},
    modes=[VALVE, SEAL],
    consequences=[{"code": "S", "loss": 4500}],
    strategy=[
        {"code": "V", "hidden": "yes", "harm": "safety", "availability": "95%", "check_cost": 0},
        {"code": "S", **CHECKED, "check_cost": 50, "planned_cost": 1000, "wears_out": "no"},
    ],
    actions=[
        {"codes": "V", "action": "Test the valve", "every": "6 months", "status": "existing"},
        {"codes": "S", "action": "Inspect the seal", "every": "1 week", "status": "existing", "cost": 50},
    ],
)


def test_a_safety_test_is_never_made_rarer():
    valve = strategies(BOILER)["V"]
    assert round(valve.chosen.best) == 3650  # 2 × 5% / 0.01 years
    assert list(pending(BOILER)) == [1]
    assert says(" ".join(advice.notes(BOILER, EN, valve)), "strategy.kept.guard")
    assert says(advice.headline(BOILER, EN, valve).text, "strategy.remains_hidden", demands=400)  # 0.01 × ½ year / 2.
    assert says(strategy.headline(BOILER, EN).text, "strategy.caution.unchecked")
    said = plan.headline(BOILER, EN).text
    assert says(said, "strategy.change.listed", task="Inspect the seal", old="1 week", new="9 days")


def test_the_expected_loss_names_what_it_leaves_out():
    assert says(strategy.headline(BOILER, EN).text, "budget.uncounted", count=1, names="Valve sticks (V)")


def test_a_budget_says_what_it_changes_in_todays_tasks():
    assert funding(BOILER, 2700).spend == pytest.approx(50 * 365 / 9)  # A week would be 17% dearer in all.
    said = next(budget.notes(BOILER, EN, funding(BOILER, 2000)))
    assert says(said, "strategy.change.listed", old="1 week", new="10 days")
    assert says(budget.headline(BOILER, EN, within := funding(BOILER, 900)).text, "budget.part.out", count=1)
    assert says(next(budget.notes(BOILER, EN, within)), "strategy.change.listed_cancel", task="Inspect the seal")
