"""The plan's page: ticking jobs, its budget, and what puts its cautions right."""

from datetime import date, timedelta

from tests.pages.user import User
from tests.support import EN, build, run
from tests.topics.strategy.studies import BEARING, WEARING, station

LATE = [{"action": name, "every": "yearly", "due": "2020-01-31", "owner": name[0]} for name in ("Oil", "Paint", "Wash")]


def test_only_the_jobs_ticked_are_done_and_the_ticks_pass_to_no_other():
    you, yesterday = User("plan", build(actions=LATE)).sees("week.late", count=3), str(date.today() - timedelta(days=1))
    you.tick(0, 2).widget("text_input", EN("week.done_on")).set_value(yesterday)
    you.click("week.mark", count=2).sees("week.late", count=1)
    assert you.study.table("actions")["last_done"] == (yesterday, None, yesterday)
    assert not [button for button in you.app.button if button.key == "plan.mark"]


def test_a_replacement_of_unknown_age_is_not_taken_as_done_today():
    you = User("plan", station({"A": WEARING})).sees("week.and_dateless", count=1)
    you.tick(0).click("week.mark", count=1).sees("problem.done_when")
    you.tick(0).widget("text_input", EN("week.done_on")).set_value("2020-06-30")
    assert you.click("week.mark", count=1).sees("week.late_urgent", count=1).study.table("done_tasks")["done_on"] == (
        "2020-06-30",
    )


def test_a_meter_that_does_not_fit_is_named_and_nothing_is_recorded():
    readings = [{"machine": "G1", "date": f"2020-0{n}-01", "hours": 300 * n} for n in (1, 2)]
    study = build(actions=[LATE[0] | {"equipment": "G1", "every": "500 hours"}], readings=readings)
    you = User("plan", study).tick(0)
    you.app.text_input[1].set_value("20")
    assert not you.click("week.mark", count=1).sees("problem.on_machine", machine="G1").study.has("done_tasks")


def test_an_empty_plan_stays_in_its_editor_and_is_next_opened_on_its_week():
    you = User("plan", build())
    you.app.session_state["workspace"].study = build(actions=LATE)
    assert run(you.app).toggle[0].value
    assert "Paint" in you.go("share").go("plan").sees("week.tick").cells()


def test_a_budget_is_tried_kept_and_sent():
    study = station({"A": BEARING}, options=[{"option": "Keep", "investment": 0, "horizon": 5}])
    you = User("plan", study).tab("plan.tab.budget").set("select_slider", EN("budget.slider"), 400.0)
    assert you.sees("budget.funds_none", count=1).study == study
    assert you.click("budget.keep").study.setting("budget") == 400
    assert you.menu(f"fold.{EN('budget.send_title')}").click("budget.send").study.table("costs")["amount"] == (30_000,)


def test_one_click_takes_a_budget_and_what_it_changes():
    study = station(
        {"A": BEARING}, actions=[{"action": "Check", "codes": "A", "every": "weekly", "status": "existing"}]
    )
    you = User("plan", study).tab("plan.tab.budget").set("select_slider", EN("budget.slider"), 660.0)
    taken = you.click("budget.keep_and_change", count=1).study
    assert (taken.setting("budget"), taken.table("actions")["every"]) == (660, ("4 weeks",))
    changed = User("plan", study).menu("findings.plan").click("strategy.change.apply", count=1).study
    assert changed.table("actions")["every"] == ("3 weeks",)


def test_a_task_is_linked_to_its_mode():
    you = User("plan", station({"A": BEARING}, actions=[{"action": "Lift the valve", "every": "weekly"}]))
    assert you.menu("findings.plan").set("selectbox", EN("plan.link_mode"), "A").study.table("actions")["codes"] == (
        ("A",),
    )
