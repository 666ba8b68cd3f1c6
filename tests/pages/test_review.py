"""Accepting a finding, and how firm the ranking is."""

import pytest

from pages.parts.roles import Role
from rbm.present.language import Language
from rbm.topics.hazop.analysis import sif
from rbm.topics.review import analysis as review
from rbm.topics.risk.analysis import firmness
from tests.support import EN, open_page, open_study, open_tab, run, says, words
from tests.topics.review.test_review import surveyed, typed


def test_a_finding_is_accepted_with_a_reason_and_reopened(hoist):
    app, key = open_page("review", hoist), "accept.doubt-lowers-risk.4"
    run(app.button(f"{key}.submit").click())
    assert EN("review.reason_needed") in words(app)
    app.multiselect(f"{key}.which").select("MF136")
    app.text_area(f"{key}.reason").input("Asked *again*")
    run(app.button(f"{key}.submit").click())
    assert open_study(app) == review.accept(hoist, "doubt-lowers-risk", ["MF136"], "Asked *again*")
    assert "Asked *again*" in words(open_tab(app, EN("review.accepted")))
    assert open_study(run(app.button("reopen.0").click())) == hoist


def test_the_suggested_w_can_be_taken():
    app = open_tab(open_page("hazop"), EN("sif.tab"))
    assert sif.events(open_study(run(app.button("sif.take_w").click())))["SIF001"].required == "NO"


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_simulation_runs_only_when_asked_and_for_a_viewer_too(hoist, lang, monkeypatch):
    t, runs, draw = Language(lang), [], firmness._draw
    monkeypatch.setattr(firmness, "_draw", lambda study: runs.append(1) or draw(study))
    app = open_page("ranking", hoist.replace(settings={"simulation_seed": 5 + (lang == "es")}), lang)
    app.session_state["workspace"].role = Role.VIEWER
    open_tab(app, t("firmness.tab"))
    assert not runs
    assert t("firmness.borderline") in [metric.label for metric in run(app.button("firmness.run").click()).metric]
    assert runs == [1]


@pytest.mark.parametrize("view", ["experts", "agreement", "again"])
def test_each_view_of_firmness_with_any_panel(hoist, view):
    apart = surveyed(2, {"severity": 5}, probability={"Ana": [1, None], "Luis": [None, 5]})
    lone = surveyed(1, {"severity": 5}, probability={"Ana": [1]})
    for study, note in ((hoist, None), (apart, None), (lone, "one_expert"), (typed(5, 5), "all_typed")):
        app = open_page("ranking", study)
        app.session_state["picked"] = {"firmness.view": view}
        said = words(open_tab(app, EN("firmness.tab")))
        assert [key for key in ("one_expert", "all_typed") if says(said, f"firmness.{key}")] == [note] * bool(note)
