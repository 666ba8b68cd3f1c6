"""What the strategies' words must not leave a manager believing."""

import pytest

from rbm.analysis.plan import worth
from rbm.analysis.strategy.budget import funding
from rbm.analysis.strategy.working import strategies
from rbm.present import plan, strategy
from rbm.present.strategy import advice, budget
from tests.support import EN, build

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
    assert [task.codes for task in worth.to_correct(BOILER)] == [("S",)]
    assert "so it stays as it is" in " ".join(advice.notes(BOILER, EN, valve))
    assert "fail 1 time in 20" in advice.headline(BOILER, EN, valve).text
    assert "not been checked against what the law" in strategy.headline(BOILER, EN).text
    assert "1 task is done more often than pays" in plan.headline(BOILER, EN).text  # The seal's alone.


def test_the_expected_loss_names_what_it_leaves_out():
    assert "leaves out 1 mode that is hidden or has no strategy yet: Valve sticks" in strategy.headline(BOILER, EN).text


def test_a_budget_that_working_intervals_exceed_is_said():
    assert funding(BOILER, 2700).spend == pytest.approx(50 * 365 / 9)  # A week would be 17% dearer in all.
    assert "cost 2,028 USD a year: 27.78 USD over the budget" in budget.headline(BOILER, EN, funding(BOILER, 2000)).text
    assert "leaves out 1" in budget.headline(BOILER, EN, within := funding(BOILER, 1000)).text
    assert "until you cancel it: Inspect the seal." in next(budget.notes(BOILER, EN, within))
