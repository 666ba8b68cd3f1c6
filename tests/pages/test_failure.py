"""A failure in one place: its questions one at a time, several failures at once, and starting from nothing."""

import pytest

from rbm.present.columns import label
from rbm.study.model import Study
from rbm.topics.plan.analysis.tasks import tasks
from rbm.topics.risk.analysis.ranking import ranking
from tests.pages.user import User, setting
from tests.support import EN, ES, build, run, says

MODES = [{"code": code, "failure_mode": f"Leak {code}", "frequency": 9, "severity": 6} for code in "ABC"]
QUESTIONS = ("hidden", "harm", "gives_warning", "warning_time", "sign", "wears_out", "check_cost", "loss", "rate")


def asked(you):
    return [name for name in QUESTIONS if EN(f"strategy.ask.{name}") in you.text()]


def answers(you, name):
    return {row["code"]: row[name] for row in you.study.table("strategy").rows}


def test_the_questions_come_one_at_a_time_and_one_can_be_skipped():
    you = User("ranking", build(modes=MODES)).failure("B")
    assert asked(you) == ["hidden"]
    assert asked(you.click("strategy.noticed.yes")) == ["harm"]
    assert asked(you.click("strategy.harms.production")) == ["gives_warning"]
    assert asked(you.click("strategy.skip")) == ["wears_out"]
    assert asked(you.click("strategy.no").sees("strategy.undecided")) == []
    assert asked(you.click("strategy.ask_again")) == ["gives_warning"]
    assert (answers(you, "gives_warning"), answers(you, "wears_out")) == ({"B": None}, {"B": False})


def test_an_answer_for_several_goes_only_to_those_that_wait_for_it():
    you = User("ranking", build(modes=MODES, strategy=[{"code": "A", "hidden": "yes"}]))
    you.app.session_state["workspace"].scratch["ranking.several"] = ["A", "B", "C"]  # AppTest cannot tick a row.
    run(you.app)
    you.sees("strategy.asked_of", count=2, total=3).click("strategy.noticed.yes")
    assert answers(you, "hidden") == {"A": True, "B": False, "C": False}


def test_its_ratings_rate_and_words_are_edited_in_it():
    you = User("ranking", build(modes=MODES)).failure("C").set("selectbox", label("modes", "frequency", EN), 2)
    you.type(label("modes", "failures_per_year", EN), "once in 4 years")
    row = you.tab("failure.words").type(label("modes", "cause", EN), "*Rust*").study.table("modes").rows[2]
    assert (row["frequency"], row["failures_per_year"], row["cause"]) == (2, 0.25, "*Rust*")
    assert ranking(you.study).by_code["C"].npr == 12


def test_a_task_with_an_unreadable_interval_is_not_added():
    you = User("ranking", build(modes=MODES)).failure("A")
    you.widget("text_input", label("actions", "action", EN)).input("Grease it")
    you.widget("text_input", label("actions", "every", EN)).input("now and then")
    assert you.click("failure.add").app.error and not you.study.has("actions")
    you.widget("text_input", label("actions", "every", EN)).input("2 weeks")
    (row,) = you.click("failure.add").study.table("actions").rows
    assert (row["codes"], row["action"], row["every"]) == (("A",), "Grease it", "2 weeks")


@pytest.mark.parametrize("t", [EN, ES])
def test_a_severe_failure_is_the_first_row_and_is_called_severe_first(t):
    common = [{"code": f"M{n}", "failure_mode": "Wear", "frequency": 9, "severity": 7} for n in range(30)]
    study = build(modes=[*common, {"code": "X", "failure_mode": "Chlorine leak", "frequency": 1, "severity": 10}])
    you = User("ranking", study, t.code).sees("ranking.short.severe", count=1)
    position, name, (zone,), *_ = you.app.dataframe[0].value.iloc[0]
    assert (position, name) == (31, "⚠ Chlorine leak")
    assert zone.lower().startswith(t("ranking.flag.severe")) and t("zone.non-critical") not in zone


@pytest.mark.parametrize("page", ["modes", "strategy"])
def test_an_old_address_opens_its_tab_even_with_a_failure_open(page):
    you = User("ranking").failure("MF107").go(page)
    assert you.app.session_state["tabs"]["ranking"] == page and not asked(you)


def test_a_new_study_is_named_ticked_and_rated_into_a_plan_of_marked_suggestions():
    you = User("overview", Study(), "es")
    you.widget("text_input", ES("overview.new.name")).input("Obra *Norte*")
    you.widget("text_input", setting("currency", ES)).input("MXN")
    you.app.get("button_group")[0].set_value("tower_crane")
    you.click("overview.new.go").go("ranking").sees("starter.model_written")
    assert (you.study.setting("title"), you.study.setting("currency")) == ("Obra *Norte*", "MXN")
    for box in (2, 3):
        run(you.app.checkbox[box].check())
    you.click("starter.add", count=2)
    for code, ranks in {"MF01": (3, 10), "MF02": (7, 9)}.items():
        for name, rank in zip(("frequency", "severity"), ranks, strict=True):
            run(you.app.pills(f"rating.{code}.{name}.es").set_value(rank))
    you.sees("ranking.answer", critical=1, semi=0).sees("ranking.short.severe", count=2)
    assert [mode.npr for mode in ranking(you.study).modes] == [63, 30] and you.app.dataframe
    assert [task.codes for task in tasks(you.study)] == [("MF02",), ("MF01",)]
    assert all(says(task.action.es, "starter.suggested", ES) and task.cycle for task in tasks(you.study))
    assert all(task.reason.startswith(ES("starter.reason") + " Señal de aviso") for task in tasks(you.study))
