"""The buttons of the strategy and plan pages."""

from datetime import date

from rbm.examples import example
from tests.support import open_page, open_study, open_tab, run, words
from tests.topics.strategy.studies import BEARING, WEARING, station


def press(app, label):
    return run(next(button for button in app.button if label in button.label).click())


def test_an_existing_task_is_corrected_with_its_reason():
    action = (
        open_study(press(open_page("strategy", example("station")), "from 1 week to 3 weeks")).table("actions").rows[0]
    )
    assert action["every"] == "3 weeks"
    assert "Changed from 1 week" in action["reason"] and "against 30,000 USD" in action["reason"]


def test_a_task_of_the_plan_is_taken_for_the_strategy():
    app = open_page("strategy", station({"A": BEARING}, actions=[{"action": "Route 7", "every": "monthly"}]))
    run(next(box for box in app.selectbox if "already do this" in box.label).select(0))
    assert "The plan's task “Route 7” does this." in words(app)
    assert "In the plan as “Check the vibration”." in words(press(app, "That is another job"))


def test_a_budget_is_tried_kept_and_sent():
    study = station({"A": BEARING}, options=[{"option": "Keep", "investment": 0, "horizon": 5}])
    app = open_tab(open_page("strategy", study), "Budget")
    assert "leaves 1 mode to fail" in words(run(app.select_slider[0].set_value(400.0)))
    assert open_study(app) == study
    assert open_study(press(app, "Plan with this budget")).setting("budget") == 400
    assert open_study(press(app, "Send the two lines")).table("costs")["amount"] == (30_000,)


def test_one_click_takes_a_budget_and_what_it_changes():
    action = {"action": "Check", "codes": "A", "every": "weekly", "status": "existing"}
    study = station({"A": BEARING}, actions=[action])
    app = open_tab(open_page("strategy", study), "Budget")
    taken = open_study(press(run(app.select_slider[0].set_value(660.0)), "change 1 task"))
    assert (taken.setting("budget"), taken.table("actions")["every"]) == (660, ("4 weeks",))
    assert open_study(press(open_page("plan", study), "Change that task")).table("actions")["every"] == ("3 weeks",)


def test_the_tolerable_rate_is_asked_for_whenever_people_are_at_risk():
    for harm, asked in (("safety", True), ("production", False)):
        app = open_page("strategy", station({"A": BEARING | {"harm": harm}}))
        assert any("tolerated" in box.label for box in app.text_input) == asked


def test_a_fitted_life_is_offered_where_the_life_is_asked_for():
    lives = [{"code": "A", "age": age, "failed": "yes"} for age in (1250, 1600, 1850, 2100, 2500)]
    study = station({"A": WEARING | {"typical_life": None, "shape": None}}, {"age_unit": "days"}, lives=lives)
    (row,) = open_study(run(open_page("strategy", study).button("strategy.use_fit").click())).table("strategy").rows
    assert (row["shape"], bool(row["life_source"])) == (4.92, True)


def test_a_replacements_age_is_asked_for():
    app = open_page("plan", station({"A": WEARING}))
    assert "has not come yet" in words(run(app.text_input[0].set_value(f"{date.today().year + 1}-06-30")))
    assert "1 is overdue" in words(run(app.text_input[0].set_value("2020-06-30")))


def test_a_task_is_linked_to_its_mode_on_the_plans_page():
    app = open_page("plan", station({"A": BEARING}, actions=[{"action": "Lift the valve", "every": "weekly"}]))
    app.session_state["fold.Link the tasks to their failure modes"] = True
    box = next(box for box in run(app).selectbox if "Which failure" in box.label)
    app.session_state["fold.Link the tasks to their failure modes"] = True
    assert open_study(run(box.select("A"))).table("actions")["codes"] == (("A",),)


def test_a_rate_is_shown_with_its_unit():
    app = open_page("strategy", station({"A": BEARING}, mode={"failures_per_year": 1 / 3}))
    assert next(box for box in app.text_input if "How often does it fail" in box.label).value == "once in 3 years"
