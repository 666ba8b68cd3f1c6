"""A task's interval and its cost belong together, wherever they are read."""

import random

import pytest

import rbm
from rbm.topics import overview
from rbm.topics.plan import present as plan
from rbm.topics.plan.analysis import linking, worth
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.plan.present import budget, changes
from rbm.topics.plan.present import strategies as words
from rbm.topics.strategy.analysis.budget import funded, funding
from rbm.topics.strategy.analysis.changes import pending
from rbm.topics.strategy.analysis.working import strategies
from rbm.topics.strategy.present import advice, curve
from tests.support import EN, ES, says
from tests.topics.strategy.studies import BEARING, HIDDEN, NEITHER, WEARING, station

# 0.25 failures a year of 14,000 are 3,500. Two checks in 3 months: 8 × 350 + 0.25 × (2,500 + 11,500 × 1%) = 3,453.75.
MOTOR = {"hidden": "no", "harm": "production", "warning_time": "3 months", "wears_out": "no"}
MOTOR |= {"check_cost": 350, "planned_cost": 2500}
LET_IT_FAIL = EN("strategy.say.failing", do=EN("strategy.do.run-to-failure"), cost="3,500 USD")


def doing(words, every, codes="A", **more):
    return {"action": words, "every": every, "codes": codes, "status": "existing", **more}


def motor(*actions, **answers):
    more = {"actions": list(actions)} if actions else {}
    return station({"A": MOTOR | answers}, mode={"failures_per_year": 0.25}, harm={"loss": 14_000}, **more)


def said(study):
    strategy = strategies(study)["A"]
    return " ".join((advice.headline(study, EN, strategy).text, *advice.notes(study, EN, strategy)))


def keeping(task, interval):
    return EN("strategy.do.keep", task=task, every=EN("strategy.every", interval=interval))


def column(listing, title):
    return list(next(field for field in listing.fields if field.label == title).values)


def test_a_safety_task_that_stays_is_budgeted_at_its_real_cost():
    study = station({"A": HIDDEN | {"harm": "safety"}}, {"budget": 1000}, actions=[doing("Test the cut-off", "daily")])
    assert funded(study).shortfall == pytest.approx(20 * 365 - 1000)
    assert budget.stops(study)[-1] == 7300 == worth.worth(study).cost.amount
    keep = keeping("Test the cut-off", "day")
    for listing, title in (
        (words.listing(study, EN), "strategy.advice"),
        (budget.listing(study, EN, 1000), "plan.task"),
    ):
        assert keep in str(column(listing, EN(title)))
        assert column(listing, EN("strategy.spend")) == [7300]
    assert says(words.section(study, EN).notes[-1], "strategy.say.spend", do=keep, cost="7,300 USD")
    (record,) = rbm.analyze(study)["strategies"]
    assert (record["best_interval_days"], record["interval_days"], record["spend"]) == pytest.approx((14.6, 1, 7300))


def test_a_safety_tests_interval_is_never_given_without_its_caution():
    study = station({"A": HIDDEN | {"harm": "safety"}})
    texts = [words.section(study, ES).notes[-1], plan.tasks.why(study, ES, tasks(study)[0])]
    texts += [column(words.listing(study, ES), ES("strategy.advice"))[0].name]
    texts += column(budget.listing(study, ES, None), ES("plan.task"))
    every = ES("strategy.every", interval="2 semanas")
    assert all(says(text, "strategy.do.at_least", ES, every=every) for text in texts)


def test_a_shared_task_is_paid_once_and_at_its_own_cost():
    study = station({"A": HIDDEN, "B": HIDDEN}, actions=[doing("Test both", "daily", "A; B", cost=30)])
    assert column(words.listing(study, EN), EN("strategy.spend")) == [15 * 365, 15 * 365]
    assert funded(study).spend == worth.worth(study).cost.amount == 30 * 365
    assert says(said(study), "strategy.plans_cost", cost="15 USD")


def test_todays_check_stays_if_it_is_cheaper():
    # 1.5 checks in the warning miss 0.1 × (1 − 0.5 × 0.9) = 5.5%: 6 × 350 + 0.25 × (2,500 + 632.5) = 2,883.125.
    study = motor(doing("Measure vibration", "2 months"))
    keep = keeping("Measure vibration", "2 months")
    assert said(study).startswith(EN("strategy.say.against", do=keep, cost="2,883 USD", failing="3,500 USD"))
    assert says(said(study), "strategy.kept.few_checks", missed=0.055)
    assert pending(study) == {}
    assert not curve.chart(study, EN, strategies(study)["A"]).layer_rows["flat"]
    assert rbm.analyze(study)["strategies"][0]["yearly_cost"] == pytest.approx(2883.125)


def test_todays_check_stays_where_only_it_pays():
    # At 400, two checks make 3,853.75, and today's 2,400 + 783.125.
    text = said(motor(doing("Measure", "2 months"), check_cost=400))
    assert says(text, "strategy.say.against", do=keeping("Measure", "2 months"), cost="3,183 USD")
    assert said(motor(check_cost=400)).startswith(LET_IT_FAIL)


@pytest.mark.parametrize(
    ("every", "answers", "why"),
    [
        ("2 months", {"harm": "safety"}, "strategy.pay_more.danger"),
        ("2 months", {"longest_interval": "1 month"}, "strategy.dearer.demanded"),
    ],
)
def test_advice_that_costs_more_says_why(every, answers, why):
    study = motor(doing("Measure", every), **answers)
    assert says(said(study), why) and len(pending(study)) == 1


def test_rounding_never_uses_up_the_saving():
    # 6 weeks would cost 3,690. At 45 days: 2,838.89 + 0.25 × (2,500 + 11,500 × 0.975%) = 3,491.92.
    do = EN("strategy.do.on-condition", sign=EN("strategy.any_sign"), every=EN("strategy.every", interval="45 days"))
    assert says(said(motor()), "strategy.say.against", do=do, cost="3,492 USD", failing="3,500 USD")
    assert column(words.listing(motor(), EN), EN("strategy.yearly_cost")) == [pytest.approx(3491.92, abs=0.01)]
    assert said(motor(check_cost=353)).startswith(LET_IT_FAIL)  # 3,477.75 at best, but 3,516.25 at 45 days.


def test_the_rule_of_two_checks_is_in_the_advice_and_its_chart():
    assert says(said(motor()), "strategy.basis.checks") and says(said(motor()), "strategy.one_check")
    layers = curve.chart(motor(), EN, strategies(motor())["A"]).layer_rows
    marks = {mark["name"]: mark["x"] * 7 for mark in layers["marks"]}
    assert marks == pytest.approx({EN("strategy.chart.advised"): 45, EN("strategy.chart.two_checks"): 45.625})
    assert layers["flat"][0]["x"] * 7 < 45 < layers["flat"][0]["x2"] * 7


@pytest.mark.parametrize("seed", range(20))
def test_the_corrected_plan_costs_what_the_budget_says(seed):
    chance, answers, actions = random.Random(seed), {}, []
    for code in "ABCDEF":
        costs = {"check_cost": chance.choice([5, 200, 1500]), "warning_time": f"{chance.randint(10, 200)} days"}
        answers[code] = chance.choice([BEARING | costs, BEARING | costs | {"harm": "safety"}, HIDDEN])
    for codes in ("A", "B", "C; D", "E; Z"):
        every, cost = f"{chance.randint(1, 120)} days", chance.choice([None, 80])
        actions.append(doing("Check", every, codes, cost=cost))
    study = station(answers | {"Z": NEITHER}, actions=actions)
    study = changes.made(study, EN)
    assert not pending(study)
    assert funding(study, None).spend == pytest.approx(sum(t.a_year(t.cost) for t in tasks(study) if t.duties))


def test_a_task_that_the_budget_drops_is_cancelled_and_returns_with_the_money():
    study = station({"A": BEARING | {"check_cost": None}}, {"budget": 0}, actions=[doing("Check", "3 weeks", cost=50)])
    assert says(plan.headline(study, EN).text, "strategy.change.listed_cancel", task="Check")
    after = changes.made(study, EN)
    assert (after.table("actions")["status"], tasks(after)) == (("cancelled",), ())
    assert rbm.analyze(rbm.change(after, budget=900))["plan"][0]["yearly_cost"] == pytest.approx(869.0476)


@pytest.mark.parametrize("codes", ["A", "A; B"])
def test_a_task_that_the_budget_drops_goes_though_a_question_is_open(codes):
    unsure = BEARING | {"wears_out": None}
    study = station({"A": unsure, "B": unsure}, {"budget": 100}, actions=[doing("Check", "weekly", codes)])
    after = changes.made(study, EN)
    assert (funded(after).spend, tasks(after)) == (0, ())
    brief = overview.decisions(study, EN)["plan"]
    assert says(brief.sentence, "budget.in_short", budget="100 USD") and "Pump A" in brief.sentence
    assert says(brief.sentence, "budget.cut")
    assert len(set(brief.cautions)) == len(brief.cautions)


def test_modes_that_lose_their_shared_task_get_the_best_of_their_own():
    """The round costs 5,000 a time. Apart, 1,310 a year checks both once in the warning: 435 and 869."""
    answers = {"A": BEARING, "B": BEARING | {"check_cost": 100}}
    study = station(answers, {"budget": 1310}, actions=[doing("Check", "weekly", "A; B", cost=5000)])
    assert [policy.interval for policy in funded(study).policies.values()] == [42, 42]
    assert sum(task.yearly_cost for task in tasks(changes.made(study, EN))) == pytest.approx(150 * 365 / 42)


def test_a_task_for_peoples_safety_is_never_of_low_priority():
    low = {"frequency": 2, "severity": 3}
    assert tasks(station({"A": BEARING}, mode=low))[0].priority == 3
    assert tasks(station({"A": BEARING}, mode=low, hazop=[{"code": "A", "hazard": "yes"}]))[0].priority == 1


def test_a_record_never_argues_for_dropping_the_task_that_holds_it_down():
    def advised(rate, **history):
        return pending(
            station({"A": MOTOR}, mode={"failures_per_year": rate}, actions=[doing("Check", "45 days")], **history)
        )

    assert [change.every for change in advised(0.01).values()] == [()]
    assert advised(None, history=[{"code": "A", "failures": 1, "years": 100}]) == {}


def test_any_recurring_task_can_stand_in_for_a_replacement():
    actions = [{"action": "Change the oil", "every": "yearly"}, {"action": "Clean the burner", "every": "15 days"}]
    study = station({"A": WEARING}, mode={"item": "Burner", "failure_mode": "Does not light"}, actions=actions)
    own = tasks(study)[0]
    assert own.action.en == "Replace or restore what wears: Burner · Does not light"
    assert [task.row for task in linking.stand_ins(study, own)] == [1, 0]
    linked = tasks(linking.with_stand_in(study, 1, own))
    assert [(task.row, len(task.duties), task.status) for task in linked] == [(1, 1, "existing"), (0, 0, "existing")]


def test_what_the_budget_leaves_out_is_said_on_its_chart():
    study = station({"A": BEARING}, actions=[{"action": "Wash", "every": "monthly", "cost": 100}])
    chart = budget.chart(study, EN, funded(study))
    assert says(chart.title, "budget.outside", count=1, cost="1,200 USD")
    assert chart.layer_rows["points"][1]["name"] == EN("budget.chart.today")
    assert says(" ".join(budget.notes(study, EN, funded(study))), "budget.today_unlinked", count=1)


def test_a_task_linked_to_no_mode_is_not_low():
    study = station({"A": NEITHER}, actions=[{"action": "Lift the safety valve", "every": "weekly"}])
    listing = plan.tasks.listing(study, EN, EN.today)
    assert column(listing, EN("plan.priority_heading"))[0].name == EN("plan.priority.unknown")
    assert says(plan.headline(study, EN).text, "plan.unlinked", count=1)
    assert plan.tasks.priority(tasks(linking.with_link(study, 0, "A"))[0], EN).name == EN("plan.priority.1")


@pytest.mark.parametrize(
    ("severity", "human", "warns"), [(7, None, False), (8, None, False), (9, None, True), (7, 7, True)]
)
def test_an_answer_settles_a_harm_that_was_only_presumed(severity, human, warns):
    more = {"mode": {"severity": severity}, "harm": {"human": human}}
    text = said(station({"A": BEARING}, **more))
    of_people = ("harm_conflict", "overruled.register", "overruled.hazop", "filled.severity")
    assert any(says(text, f"strategy.{key}") for key in of_people) == warns
    assert strategies(station({"A": BEARING | {"harm": None}}, **more))["A"].facts.harm == "safety"


def test_sending_names_the_lines_that_may_overlap_and_takes_some_machines():
    names = ("Gas", "Mantenimiento anual", "Pérdidas por paradas")
    study = station(
        {"A": BEARING, "B": BEARING},
        actions=[{"action": "Wash", "every": "monthly", "cost": 100, "equipment": "Old pump A"}],
        options=[{"option": "Keep", "investment": 0, "horizon": 5}],
        costs=[{"option": "Keep", "name": name, "amount": 900} for name in names],
    )
    about, (twice, unsorted) = budget.sending(study, EN, "Keep")
    assert about.endswith(EN("budget.send_all", names="Old pump A, Pump A, and Pump B"))
    gas, *alike = (EN("budget.line", name=name, amount="900 USD") for name in names)
    assert says(twice, "budget.send_alike", names=" and ".join(alike)) and gas in unsorted
    assert says(budget.sending(study, EN, "Keep", ("Pump A",))[1][-1], "budget.send_same_machine", names="Old pump A")
    sent = worth.with_cost_lines(study, "Keep", "en", ("Pump A", "Old pump A"))
    assert worth.lines_sent(sent, "Keep") == [795, 2069.05]  # 869.05 + 1,200.
