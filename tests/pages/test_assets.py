"""The asset criticality page, under every model."""

import re

import pytest

from pages.parts.roles import Role
from rbm.examples import example
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.topics.assets.analysis import records
from rbm.topics.assets.tables.models import MODELS
from tests.support import EN, build, open_page, open_study, open_tab, run, says, tabs_and_folds, words


def under(model, study, lang="en"):
    app = open_page("assets", study, lang)
    return run(app.selectbox(key=f"assets.model.{lang}").set_value(model))


def choose(app, key, value):
    return run(app.segmented_control(key=key).set_value(value))


@pytest.mark.parametrize(("lang", "filled"), [("en", False), ("es", True)])
@pytest.mark.parametrize("model", MODELS)
def test_every_tab_and_view(model, lang, filled):
    study = example({"ahp": "refinery", "airport": "airport"}.get(model, "plant"), lang) if filled else Study()
    app, texts = under(model, study, lang), []
    own = {Language(lang)(f"machines.tab.{name}") for name in ("machines", "history", "assets", "records")}
    labels = [label for label in tabs_and_folds(app) if label not in own]
    assert (Language(lang)("assets.tab.why") in labels) == filled
    for label in labels:
        texts.append(words(open_tab(app, label)))
        if f"assets.view.{model}.{lang}" in [control.key for control in app.segmented_control]:
            texts.append(words(choose(app, f"assets.view.{model}.{lang}", "form")))
    assert not re.findall(r"\b(?:nan|NaN|inf|None)\b|\{\w+\}|assets\.\w", "\n".join(texts))
    assert open_study(app) == study


def test_one_asset_by_descriptions_and_a_measured_value():
    app = choose(under("ctr", Study()), "assets.view.ctr.en", "form")
    run(app.text_input(key="assets.form.ctr.new.en").set_value("Pump"))
    for factor, points in {"FF": 1, "IO": 5, "FO": 4, "CM": 2, "SHA": 3}.items():
        run(app.selectbox(key=f"assets.form.ctr.Pump.{factor}.en").set_value(points))
    run(app.text_input(key="assets.form.ctr.Pump.FF_measured.en").set_value("1.5"))
    assert records(open_study(app))[0]["score"] == 3 * (5 * 4 + 2 + 3)


def test_a_refused_formula_leaves_the_study_as_it_was():
    app = open_tab(under("custom", example("plant")), EN("assets.tab.formula"))
    run(app.text_input(key="setting.custom_formula.en").set_value("Failures / (Harm - 1)"))
    assert f"“Air compressor”: {EN('problem.formula_divides_by_zero')}" in words(app)
    assert open_study(app) == example("plant")


def test_rating_one_default_criterion_leaves_the_others_on_offer():
    app = choose(under("ahp", Study()), "assets.view.ahp.en", "form")
    run(app.text_input(key="assets.form.ahp.new.en").set_value("Pump"))
    for criterion in ("frequency", "cost"):
        run(app.selectbox(key=f"assets.form.ahp.Pump.{criterion}.en").set_value(4))
    assert says(words(app), "assets.weights_equal", weights="Frequency 50.0% and Cost 50.0%")


def test_a_panel_starts_from_the_hotel_s_assets():
    app = open_tab(under("hotel", build(assets_hotel=[{"asset": "Lift"}])), EN("assets.tab.delphi"))
    run(app.button(key="assets.questions").click())
    run(app.text_input(key="assets.expert.new.en").set_value("Cook"))
    panel = open_study(app).table("delphi")
    assert (panel["factor"], panel.names[-1]) == (("frequency", "consequence", "detectability"), "Cook")


@pytest.mark.parametrize("model", ["ahp", "hotel", "custom"])
def test_a_shared_study_shows_results_and_offers_no_edit(model):
    app = under(model, example("refinery" if model == "ahp" else "plant"))
    app.session_state["workspace"].role = Role.VIEWER
    for label in tabs_and_folds(app):
        open_tab(app, label)
        assert says(words(app), "assets.answer")
        assert all(widget.disabled for widget in (*app.main.text_input, *app.main.button))
