"""The buttons of the strategy and plan pages."""

from datetime import date

import rbm
from rbm.examples import example
from tests.pages.user import User
from tests.support import EN, open_page, open_study, open_tab, run, says, words
from tests.topics.strategy.studies import BEARING, WEARING, station


def failure(study, code="A", fold=None):
    you = User("ranking", study).failure(code)
    return (you.tab(fold) if fold else you).app


def press(app, label):
    return run(next(button for button in app.button if label in button.label).click())


def test_an_existing_task_is_corrected_with_its_reason():
    change = {"task": "Measure the bearing vibration", "old": "1 week", "new": "3 weeks"}
    app = press(
        failure(example("station"), example("station").table("actions")["codes"][0][0]),
        EN("strategy.change.every", **change),
    )
    action = open_study(app).table("actions").rows[0]
    assert action["every"] == "3 weeks"
    assert says(action["reason"], "strategy.change.reason", old="1 week")
    assert says(action["reason"], "strategy.say.against")


def test_a_task_of_the_plan_is_taken_for_the_strategy():
    app = failure(station({"A": BEARING}, actions=[{"action": "Route 7", "every": "monthly"}]), fold="failure.tie")
    run(next(box for box in app.selectbox if EN("strategy.link") in box.label).select(0))
    assert says(words(open_tab(app, EN("failure.tie"))), "strategy.carried_out", task="Route 7")
    assert says(
        words(open_tab(press(app, EN("strategy.separate")), EN("failure.tie"))),
        "strategy.in_plan",
        task="Check the vibration",
    )


def test_a_budget_is_tried_kept_and_sent():
    study = station({"A": BEARING}, options=[{"option": "Keep", "investment": 0, "horizon": 5}])
    app = open_tab(open_page("plan", study), EN("plan.tab.budget"))
    assert says(words(run(app.select_slider[0].set_value(400.0))), "budget.funds_none", count=1)
    assert open_study(app) == study
    assert open_study(press(app, EN("budget.keep"))).setting("budget") == 400
    assert open_study(press(app, EN("budget.send"))).table("costs")["amount"] == (30_000,)


def test_one_click_takes_a_budget_and_what_it_changes():
    action = {"action": "Check", "codes": "A", "every": "weekly", "status": "existing"}
    study = station({"A": BEARING}, actions=[action])
    app = open_tab(open_page("plan", study), EN("plan.tab.budget"))
    taken = open_study(press(run(app.select_slider[0].set_value(660.0)), EN("budget.keep_and_change", count=1)))
    assert (taken.setting("budget"), taken.table("actions")["every"]) == (660, ("4 weeks",))
    changed = open_study(press(open_page("plan", study), EN("strategy.change.apply", count=1)))
    assert changed.table("actions")["every"] == ("3 weeks",)


def test_the_tolerable_rate_is_asked_for_whenever_people_are_at_risk():
    for harm, asked in (("safety", True), ("production", False)):
        app = failure(station({"A": BEARING | {"harm": harm}}))
        assert any(EN("strategy.ask.tolerable_per_year") in box.label for box in app.text_input) == asked


def test_a_fitted_life_counts_where_the_life_is_asked_for():
    lives = [{"code": "A", "age": age, "failed": "yes"} for age in (1250, 1600, 1850, 2100, 2500)]
    study = station({"A": WEARING | {"typical_life": None, "shape": None}}, {"age_unit": "days"}, lives=lives)
    app = failure(study)
    assert says(words(app), "history.pair.only") and rbm.analyze(study)["strategies"][0]["policy"] == "replace-at-age"


def test_a_replacements_age_is_asked_for():
    app = open_page("plan", station({"A": WEARING}))
    assert says(words(run(app.text_input[0].set_value(f"{date.today().year + 1}-06-30"))), "problem.done_in_future")
    assert says(words(run(app.text_input[0].set_value("2020-06-30"))), "plan.late_count", count=1)


def test_a_task_is_linked_to_its_mode_on_the_plans_page():
    app = open_page("plan", station({"A": BEARING}, actions=[{"action": "Lift the valve", "every": "weekly"}]))
    app.session_state[f"fold.{EN('plan.link')}"] = True
    box = next(box for box in run(app).selectbox if EN("plan.link_mode") in box.label)
    app.session_state[f"fold.{EN('plan.link')}"] = True
    assert open_study(run(box.select("A"))).table("actions")["codes"] == (("A",),)


def test_a_rate_is_shown_with_its_unit():
    app = failure(station({"A": BEARING}, mode={"failures_per_year": 1 / 3}), fold="failure.answers")
    box = next(box for box in app.text_input if EN("strategy.ask.rate") in box.label)
    assert box.value == EN("guide.once_in", years=3)
