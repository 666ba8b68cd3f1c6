"""From answers to a policy, and to the best policies for a budget."""

import json
import math
import random

import pytest

import rbm
from rbm.present.problems import describe
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis.tasks import other_choices, without_task
from rbm.topics.plan.present import strategies as words
from rbm.topics.strategy.analysis import budget
from rbm.topics.strategy.analysis.facts import suggestions
from rbm.topics.strategy.analysis.working import strategy_of
from rbm.topics.strategy.present import advice, curve
from tests.support import EN, ES, assert_valid_chart, attempt, build, says
from tests.topics.strategy.studies import BEARING, HIDDEN, NEITHER, WEARING, station, tables

SAFE = BEARING | {"harm": "safety", "tolerable_per_year": 0.01}


def result(cells, **more):
    (record,) = rbm.analyze(station({"A": cells}, **more))["strategies"]
    return record


def said(study, t=EN):
    strategy = strategy_of(study, "A")
    return " ".join((advice.headline(study, t, strategy).text, *advice.notes(study, t, strategy)))


def test_a_warning_gives_checks():
    wanted = {"policy": "on-condition", "interval_days": 21, "spend": 869.0476, "yearly_cost": 1664.0476}
    assert {key: result(BEARING)[key] for key in wanted} == pytest.approx(wanted)
    do = EN("strategy.do.on-condition", sign="the vibration", every=EN("strategy.every", interval="3 weeks"))
    wording = EN("strategy.say.against", do=do, cost="1,664 USD", failing="30,000 USD")
    assert said(station({"A": BEARING})).startswith(wording)


@pytest.mark.parametrize(("shape", "scale", "planned", "loss", "policy", "age"), [
    (2.5, 1000, 1, 5, "replace-at-age", 493.046958),
    (1.5, 30_000, 80, 250, "run-to-failure", None),  # It would save 3.4%.
    (1, 1000, 1, 5, "run-to-failure", None),
    (3, 1000, 6, 5, "run-to-failure", None),
])  # fmt: skip
def test_replacing_must_pay(shape, scale, planned, loss, policy, age):
    life = f"{scale * math.log(2) ** (1 / shape):.6f} days"
    record = result(WEARING | {"typical_life": life, "shape": shape, "planned_cost": planned}, harm={"loss": loss})
    assert (record["policy"], record["best_interval_days"]) == (policy, pytest.approx(age))
    assert record["run_to_failure_cost"] == pytest.approx(365 * loss / (scale * math.gamma(1 + 1 / shape)))


@pytest.mark.parametrize(
    ("cells", "policy", "days", "missing"),
    [
        ({"owner": "Ana"}, "undecided", None, ["hidden", "harm", "gives_warning", "wears_out"]),
        (NEITHER, "run-to-failure", None, []),
        (NEITHER | {"wears_out": None}, "undecided", None, ["wears_out"]),
        (NEITHER | {"gives_warning": "yes"}, "undecided", None, ["warning_time"]),
        (NEITHER | {"harm": None}, "undecided", None, ["harm"]),
        (NEITHER | {"harm": "safety"}, "redesign", None, []),
        (NEITHER | {"harm": "environment", "gives_warning": None}, "undecided", None, ["gives_warning"]),
        (BEARING | {"check_cost": None}, "on-condition", 21, ["check_cost"]),
        (BEARING | {"check_cost": 5000}, "run-to-failure", None, []),
        (SAFE | {"check_cost": 5000, "detection_chance": "70%"}, "on-condition", 10.5, []),
        (SAFE | {"tolerable_per_year": 0.0005}, "on-condition", 14, []),
        (SAFE | {"tolerable_per_year": 1e-9, "detection_chance": "1%"}, "redesign", None, []),
        (BEARING | {"check_cost": 5000, "longest_interval": "1 year"}, "on-condition", 21, []),
        (BEARING | {"check_cost": 0}, "on-condition", 21, []),
        (BEARING | {"longest_interval": "10 days"}, "on-condition", 10, []),
        (BEARING | {"time_to_act": "De inmediato"}, "on-condition", 24.5, []),
        (BEARING | {"time_to_act": "0"}, "on-condition", 24.5, []),
        (BEARING | {"time_to_act": "2 months"}, "run-to-failure", None, []),
        (BEARING | {"time_to_act": "2 months", "harm": "safety"}, "redesign", None, []),
        (BEARING | {"warning_time": "500 h"}, "undecided", None, ["operating_hours"]),
        (WEARING | {"harm": "safety"}, "undecided", None, ["tolerable_per_year"]),
        (WEARING | {"harm": "safety", "tolerable_per_year": 10}, "replace-at-age", 730, []),
        (WEARING | {"harm": "safety", "tolerable_per_year": 1e-12}, "redesign", None, []),
        (HIDDEN, "failure-finding", 14.6, []),
        (HIDDEN | {"availability": "80%"}, "undecided", None, ["availability"]),
    ],
)
def test_the_questions(cells, policy, days, missing):
    record = result(cells)
    assert (record["policy"], record["best_interval_days"]) == (policy, pytest.approx(days))
    assert record["missing"] == missing and 0.8 * (days or 0) <= (record["interval_days"] or 0) <= (days or 0)


def test_a_figure_that_lacks_an_input_is_missing():
    record = result(BEARING, mode={"failures_per_year": None})
    assert (record["interval_days"], record["yearly_cost"], record["run_to_failure_cost"]) == (21, None, None)


@pytest.mark.parametrize(
    ("source", "more"),
    [
        ("register", {"harm": {"human": 9}}),
        ("register", {"mode": {"severity": 9}}),
        ("hazop", {"hazop": [{"code": "A", "hazard": "yes"}]}),
    ],
)
def test_harm_to_people_is_filled_in_and_never_left_to_fail(source, more):
    study = station({"A": NEITHER | {"harm": None}}, {"budget": 0}, **more)
    assert rbm.analyze(study)["strategies"][0]["policy"] == "redesign"
    assert says(words.listing(study, EN).fields[-1].values[0], f"strategy.filled.{source}")


@pytest.mark.parametrize(
    "more",
    [
        {"harm": {"human": 7}},
        {"hazop": [{"code": "A", "hazard": "yes"}]},
        {"sif": [{"sif": "S", "code": "A", "human": "C"}]},
    ],
)
def test_no_answer_and_no_budget_drops_what_the_study_says_endangers_people(more):
    study = station({"A": BEARING}, {"budget": 0}, **more)
    (record,) = rbm.analyze(study)["strategies"]
    assert (record["policy"], record["interval_days"], record["left_out"]) == ("on-condition", 21, False)
    source = "register" if "harm" in more else "hazop"
    assert says(said(study), f"strategy.overruled.{source}", answer=EN("strategy.harms.production"))
    assert says(words.headline(study, EN).text, "strategy.caution.overruled")


def test_an_answer_stands_against_a_mere_severity_but_is_questioned():
    study = station({"A": NEITHER}, mode={"severity": 9})
    assert says(words.headline(study, EN).text, "strategy.caution.harmful")
    assert [mode.code for mode in without_task(study)] == ["A"]


def test_no_harm_is_only_ever_suggested():
    study = station({"A": NEITHER | {"harm": None}}, hazop=[{"code": "A", "hazard": "no"}])
    strategy = strategy_of(study, "A")
    assert (strategy.decided, dict(suggestions(study, strategy.facts))) == (False, {"harm": "production"})


def test_a_loss_from_a_band_is_said_to_be_one():
    banded = station({"A": BEARING}, {"currency": "COP"}, harm={"loss": None, "financial": 3})
    assert says(said(banded), "strategy.loss_from_band")
    assert not says(said(station({"A": BEARING})), "strategy.loss_from_band")


@pytest.mark.parametrize(
    ("cells", "warning", "key", "values"),
    [
        (BEARING | {"time_to_act": "7 weeks"}, True, "act_beyond_warning", {}),
        (BEARING | {"detection_chance": "120%"}, False, "out_of_range", {"least": "0%", "most": "100%"}),
        (BEARING | {"detection_chance": -0.1}, False, "out_of_range", {"least": "0%", "most": "100%"}),
        (BEARING | {"planned_cost": 70_000}, True, "planned_dearer", {"planned": "70,000", "loss": "60,000"}),
        (WEARING | {"typical_life": "5 years"}, True, "life_against_rate", {}),
        (BEARING | {"warning_time": "soon"}, False, "not_a_duration", {}),
    ],
)
def test_bad_input_is_said(cells, warning, key, values):
    (problem,) = attempt(**tables({"A": cells}))[1]
    assert (problem.key, problem.table, problem.row, problem.warning) == (key, "strategy", 0, warning)
    assert says(describe(problem, EN), f"problem.{key}", **values)
    assert not warning or says(said(station({"A": cells})), f"problem.{key}", **values)


def test_over_maintenance_shows():
    action = {"action": "Medir la vibración", "codes": "A", "every": "weekly", "status": "existing"}
    study = station({"A": BEARING}, actions=[action])
    assert says(said(study), "strategy.today_often")
    chart = curve.chart(study, EN, strategy_of(study, "A"))
    assert_valid_chart(chart)
    marks = {mark["name"]: mark["x"] for mark in chart.layer_rows["marks"]}
    assert marks == {EN("strategy.chart.advised"): 3, EN("strategy.chart.today"): 1}
    point = words.budget.chart(study, EN, budget.funded(study)).layer_rows["points"][1]
    assert (point["spend"], point["loss"]) == pytest.approx((50 * 365 / 7, 0.5 * (1000 + 59_000e-6)))


# A check of A costs 50 and one of B 100: 869 and 1,738 every 3 weeks, and half of that once in the warning of 6.
# The test of H, every 2 weeks, is 521.
RIVALS = {"A": BEARING, "B": BEARING | {"check_cost": 100}, "H": HIDDEN}


@pytest.mark.parametrize(
    ("amount", "weeks", "short"),
    [
        (None, (3, 3), 0),
        (3129, (3, 3), 0),
        (3128, (3, 4), 0),
        (1826, (6, 6), 0),
        (1824, (3, 0), 0),
        (100, (0, 0), 20 * 365 / 14 - 100),
    ],
)
def test_safety_comes_first_and_the_others_stretch_before_they_fail(amount, weeks, short):
    study = station(RIVALS, {"budget": amount})
    found = rbm.analyze(study)
    assert [(one["interval_days"] or 0) / 7 for one in found["strategies"]] == [*weeks, 2]
    assert budget.funded(study).shortfall == pytest.approx(short)
    assert {task["codes"][0] for task in found["plan"]} == {c for c, n in zip("ABH", (*weeks, 2), strict=True) if n}
    text = words.headline(study, EN).text
    assert says(text, "budget.shortfall", short="421 USD") == says(text, "budget.shortfall") == bool(short)


def test_what_a_cut_adds_in_losses():
    """One check in the warning misses 10% in place of 1%: 0.5 × 59,000 × 9% more, for half of 869."""
    study = station({"A": BEARING}, {"budget": 440})
    cut = EN("budget.cut", saved="435 USD", added="2,655 USD")
    assert cut in words.headline(study, EN).sentence
    assert cut in words.budget.headline(study, EN, budget.funded(study)).sentence


def test_what_the_next_amount_buys_and_drops():
    """With 500, only A can be checked, every 6 weeks. For 870 B can be, and loses more."""
    study = station({"A": BEARING | {"detection_chance": "100%"}, "B": BEARING | {"check_cost": 100}})
    study = study.replace({"consequences": study.table("consequences").with_cells(1, {"loss": 100_000.0})})
    within = budget.funding(study, 869)
    notes = " ".join(words.budget.notes(study, EN, within))
    assert says(notes, "budget.next", more="0.05 USD") and budget.funding(study, 869.05).left_out == ("A",)
    assert says(notes, "budget.next", names="Pump B · Seizes (B)") and says(
        notes, "budget.drops", names="Pump A · Seizes (A)"
    )


def test_the_other_modes_get_what_the_user_chose():
    modes = [{"code": code, "frequency": 1, "severity": 3} for code in "ABCD"]
    given = {"modes": modes, "consequences": [{"code": "B", "human": 4}], "strategy": [{"code": "C", **NEITHER}]}
    given["actions"] = [{"action": "Grease", "codes": "D"}]
    assert other_choices(build(**given)) == {"B": "undecided", "A": "undecided", "C": "strategy", "D": "task"}
    chosen = other_choices(build({"other_modes": "run-to-failure"}, **given))
    assert (chosen["A"], chosen["B"]) == ("run-to-failure", "may_harm")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(25))
def test_any_answers_give_a_result_in_words(seed):
    chance = random.Random(seed)
    times, amounts = [None, "0.01 hours", "1 day", "6 weeks", "3 years", "100 years"], [None, 0, 1e-9, 40, 900, 1e12]
    values = {
        "hidden": ["no", "no", "no", "yes"],
        "harm": ["safety", "production", "repair"],
        "gives_warning": [None, None, "no"],
        "wears_out": [None, None, "no"],
        "detection_chance": [None, 0, 1e-12, 0.01, 0.5, 1],
        "shape": [None, 0.1, 1, 1.0001, 2, 50],
        "tolerable_per_year": [None, 1e-12, 0.01, 1e6],
        "availability": [None, 0.5, 0.95, 0.999999999],
        "longest_interval": [None] * 12 + times,
        "time_to_act": [None] * 6 + times,
    } | {"warning_time": times, "typical_life": times, "check_cost": amounts, "planned_cost": amounts}
    answers = {code: {name: chance.choice(options) for name, options in values.items()} for code in "ABCDEFGHIJKL"}
    actions = [
        {"action": chance.choice(["Check", "Replace"]), "codes": c, "every": chance.choice(times)} for c in "ABCD"
    ]
    study = station(
        answers,
        {"operating_hours": 4000, "budget": chance.choice(amounts)},
        {"failures_per_year": chance.choice([None, 1e-9, 0.5, 1e6])},
        {"loss": chance.choice(amounts)},
        actions=actions,
    )
    t, records = (EN, ES)[seed % 2], rbm.analyze(study)["strategies"]
    assert json.dumps(records, allow_nan=False)
    assert all(r["policy"] != "run-to-failure" for r in records if answers[r["code"]]["harm"] == "safety")
    for code in answers:
        strategy = strategy_of(study, code)
        chart = curve.chart(study, t, strategy)
        assert json.dumps([chart and chart.spec, list(advice.notes(study, t, strategy))], allow_nan=False)
        assert "–" not in advice.headline(study, t, strategy).text
    assert words.section(study, t).listings and plan.section(study, t).listings
