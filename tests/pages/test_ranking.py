"""Editing through the pages of the ranking chain."""

import pytest

from rbm.study.model import Study
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import ranking
from tests.support import build, open_page, open_study, open_tab, run, words


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_a_setting_is_read_as_the_language_types_it_and_can_be_reset():
    app = open_page("settings", lang="es")
    run(labelled(app.text_input, "Crítico desde").set_value("45,5"))
    assert ranking(open_study(app)).counts["critical"] == 10
    run(app.button(key="reset.all").click())
    assert ranking(open_study(app)).counts["critical"] == 7
    assert labelled(app.text_input, "Crítico desde").value == ""


def test_a_refused_setting_stays_in_its_box_and_does_not_count():
    app = open_page("settings")
    run(labelled(app.text_input, "Critical from").set_value("20"))
    assert "must be above the semi-critical one (30)" in words(app)
    assert labelled(app.text_input, "Critical from").value == "20"
    assert open_study(app).setting("critical_from") is None


def test_a_judgement_in_words_changes_the_weights_and_undo_takes_it_back():
    app = open_tab(open_page("experts"), "Pairwise judgements")
    box = labelled(app.selectbox, "Expert 4 and Expert 2")
    assert "Expert 4 is somewhat more senior in role than Expert 2 (3)" in box.options
    run(box.set_value("1/9"))
    values = weights(open_study(app)).values
    assert values[1] > values[0]
    run(app.button(key="undo").click())
    assert weights(open_study(app)).values[0] == pytest.approx(0.3814, abs=5e-5)


def test_comparisons_start_from_the_profiles():
    study = build(experts=[{"expert": "Ana", "age": 55}, {"expert": "Luis", "age": 26}])
    app = open_tab(open_page("experts", study), "Pairwise judgements")
    rows = open_study(run(app.button(key="compare").click())).table("comparisons").rows
    assert {row["criterion"]: row["judgement"] for row in rows} == {
        "role": "1",
        "experience": "1",
        "education": "1",
        "age": "7",
    }


def test_the_ranking_is_searched_without_regard_to_accents():
    app = open_page("ranking", lang="es")
    run(app.text_input(key="ranking.search").set_value("PARACAIDAS"))
    assert "Se muestran 2 de 26 modos" in words(app)


def test_a_mode_is_explained():
    assert "(MF97): frequency 9 × weighted severity 7.95 = NPR 71.55" in words(
        open_tab(open_page("ranking"), "Why a mode ranks so")
    )
    assert "crisp value 0.854, which is rank 9" in words(open_tab(open_page("surveys"), "From words to a rank"))


def test_the_overview_marks_the_example_and_only_the_example():
    assert "These are not your data" in words(open_page("overview"))
    assert "What do you want to find out?" in words(open_page("overview", Study()))
