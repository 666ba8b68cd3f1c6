"""Editing through the pages of the ranking chain."""

import pytest

from rbm.study.model import Study
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import ranking
from tests.pages.user import User
from tests.support import EN, ES, build, open_page, open_study, open_tab, run, says, words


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
    assert says(words(app), "problem.limits_order", critical=20, semi=30)
    assert labelled(app.text_input, "Critical from").value == "20"
    assert open_study(app).setting("critical_from") is None


def test_a_judgement_in_words_changes_the_weights_and_undo_takes_it_back():
    app = open_tab(open_page("experts"), EN("experts.comparisons_tab"))
    pair = {"one": "Expert 4", "other": "Expert 2"}
    box = labelled(app.selectbox, EN("judgement.pair", **pair))
    degree, quality = EN("judgement.degree.3"), EN("experts.quality.role")
    assert EN("judgement.above", **pair, degree=degree, quality=quality, strength=3) in box.options
    run(box.set_value("1/9"))
    values = weights(open_study(app)).values
    assert values[1] > values[0]
    run(app.button(key="undo").click())
    assert weights(open_study(app)).values[0] == pytest.approx(0.3814, abs=5e-5)


def test_comparisons_start_from_the_profiles():
    study = build(experts=[{"expert": "Ana", "age": 55}, {"expert": "Luis", "age": 26}])
    app = open_tab(open_page("experts", study), EN("experts.comparisons_tab"))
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
    assert says(words(app), "ranking.showing", ES, shown=2, total=26)


def test_a_mode_is_explained():
    mode = "Overspeed safety device › Output shaft · No braking at 0.95 m/s (MF97)"
    product = f"frequency 9 × {EN('ranking.weighted')} 7.95"
    said = User("ranking").failure("MF97").tab("ranking.why_tab").text()
    assert says(said, "ranking.why", mode=mode, product=product, npr=71.55)
    assert says(words(open_tab(open_page("surveys"), EN("surveys.trace_tab"))), "surveys.trace", crisp=0.854, rank=9)


def test_the_overview_marks_the_example_and_only_the_example():
    assert says(words(open_page("overview")), "overview.example")
    assert says(words(open_page("overview", Study())), "overview.new.title")
