"""The Machines page: a machine's story, its edits, and the questions that a record raises."""

import pytest

from rbm.examples import example
from rbm.topics.actions.lookups.machines import dials
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis import rates, reliability
from tests.pages.user import User
from tests.support import EN, build, run
from tests.topics.history.test_counting import load
from tests.topics.machines.test_fleet import OIL, READINGS


def opened(code, study=None, lang="en"):
    you = User("machines", study or example("fleet", lang), lang)
    run(you.app.selectbox(key=f"machines.open.{lang}").set_value(code))
    return you


@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_machines_story_has_its_charts_and_takes_a_reading(lang):
    you = opened("GEN-01", lang=lang).sees("history.asset.trend.worsening")
    assert len(you.app.get("vega_lite_chart")) == 2
    shows = dials(you.study)["gen-01"].shows
    you.type(you.t("machines.reading"), f"{shows * 10:.0f}").sees("problem.reading_does_not_fit")
    assert dials(you.type(you.t("machines.reading"), f"{shows + 9:.0f}").study)["gen-01"].shows == shows + 9


def test_a_machine_is_retired_and_given_an_interval_of_its_own():
    you = opened("FLT-01").tab("machines.differs").type(EN("machines.own_every", name="FLT-01"), "2 weeks")
    assert dict(you.study.table("actions").rows[-1]).items() >= {"equipment": "FLT-01", "every": "2 weeks"}.items()
    assert fleet(you.tab("machines.edit").click("machines.retire").study).one("FLT-01").until


def test_one_click_swaps_a_typed_rate_and_a_recorded_one():
    you = User("history", example("fleet")).sees("history.pair.corrected")
    assert rates(you.click("history.pair.use_typed").sees("history.pair.typed").study)["G3"].per_year == 0.4


def test_a_changed_meter_is_asked_about_and_its_defaults_lose_no_reading():
    you = User("machines", build(actions=[OIL], readings=[*READINGS[:3], *READINGS[4:]])).sees("machines.ask_meter")
    meter = dials(you.click("machines.meter_changed").study)["g1"].meter
    assert (meter.aside, meter.doubt, len(meter.changes)) == ((), None, 1)


def test_an_exchange_rate_and_a_late_start_are_asked_for():
    you = User("machines", load("two-currencies")).type(EN("machines.ask_rate", currency="COP", own="USD"), "4100")
    assert reliability.assets(you.study)[0].cost == 6000
    you = User("machines", load("installed-midway")).sees("machines.ask_start")
    assert run(you.app.button(key="machines.start_on").click()) and len(fleet(you.study).machines) == 1


def test_a_proposed_list_is_accepted_with_a_family_renamed():
    you = User("machines", load("oil-change-renews-seal"))
    you.app.session_state[f"fold.{EN('machines.proposed', count=len(reliability.assets(you.study)))}"] = True
    run(run(you.app).text_input(key="family.Pump").set_value("Pumps"))
    assert {one.family for one in fleet(you.click("machines.accept").study).machines} == {"Pumps"}
