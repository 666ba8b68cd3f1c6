"""The buttons of the strategy and plan pages."""

import rbm
from rbm.examples import example
from tests.pages.user import User
from tests.support import EN, open_study, open_tab, run, says, words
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


def test_the_tolerable_rate_is_asked_for_whenever_people_are_at_risk():
    for harm, asked in (("safety", True), ("production", False)):
        app = failure(station({"A": BEARING | {"harm": harm}}))
        assert any(EN("strategy.ask.tolerable_per_year") in box.label for box in app.text_input) == asked


def test_a_fitted_life_counts_where_the_life_is_asked_for():
    lives = [{"code": "A", "age": age, "failed": "yes"} for age in (1250, 1600, 1850, 2100, 2500)]
    study = station({"A": WEARING | {"typical_life": None, "shape": None}}, {"age_unit": "days"}, lives=lives)
    app = failure(study)
    assert says(words(app), "history.pair.only") and rbm.analyze(study)["strategies"][0]["policy"] == "replace-at-age"


def test_a_rate_is_shown_with_its_unit():
    app = failure(station({"A": BEARING}, mode={"failures_per_year": 1 / 3}), fold="failure.answers")
    box = next(box for box in app.text_input if EN("strategy.ask.rate") in box.label)
    assert box.value == EN("guide.once_in", years=3)
