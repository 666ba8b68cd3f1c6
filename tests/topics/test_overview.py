"""The study at a glance, and the brief."""

import pytest

from rbm.examples import EXAMPLES, example
from rbm.exporting.report.pdf import brief, contents
from rbm.study.edits import with_row
from rbm.study.model import Study
from rbm.topics import overview
from rbm.topics.attention import needs
from rbm.topics.cards import cards
from tests.exporting.test_report import awkward, five_options, pages
from tests.support import EN, ES, assert_valid_chart, build, says


def test_the_top_risks_keep_a_severe_mode_that_its_npr_hides():
    common = [{"code": f"M{n}", "failure_mode": f"Wear {n}", "frequency": 9, "severity": 7} for n in range(9)]
    study = build(modes=[*common, {"code": "X", "failure_mode": "Chlorine leak", "frequency": 1, "severity": 10}])
    chart = overview.top_risks(study, EN)
    assert [row["name"] for row in chart.rows] == [*(f"Wear {n}" for n in range(5)), "Chlorine leak"]
    assert chart.rows[-1]["text"] == "10 !"
    assert_valid_chart(chart)


def test_danger_needs_attention_first(hoist):
    def first(study):
        need = next(needs(study, EN))
        return need.page, need.finding and (need.finding[0].id, need.finding[1].subject)

    def rated(**ranks):
        return build(modes=[{"code": "A", "failure_mode": "Leak", **ranks}])

    assert first(hoist) == ("hazop", ("sif-falls-short", "SIF002"))
    assert first(rated()) == ("ranking", None)
    assert first(rated().replace(build(experts=[{"expert": "Ana"}]).tables)) == ("surveys", None)
    assert first(rated(frequency=1, severity=10)) == ("hazop", ("severe-below-threshold", "A"))
    assert first(rated(frequency=9, severity=7)) == ("ranking", ("missing-action", "A"))


def test_a_safety_test_needs_attention_until_it_has_its_limit():
    def unchecked(study):
        return [need.code for need in needs(study, EN) if need.button == EN("need.unchecked.button")]

    assert unchecked(fleet := example("fleet")) == ["G4"]
    assert unchecked(with_row(fleet, "strategy", {"code": "G4"}, {"longest_interval": "1 month"})) == []


def test_findings_of_one_kind_are_one_need():
    study = build(modes=[{"code": code, "frequency": 9, "severity": 7} for code in "ABC"])
    assert [need.finding[0].id for need in needs(study, EN) if need.finding] == ["missing-action", "missing-hazop"]


def test_a_card_hides_nothing_that_is_severe_unrated_or_unpriced():
    modes = [{"code": "A", "frequency": 1, "severity": 10}, {"code": "B"}, {"code": "C", "frequency": 1, "severity": 1}]
    actions = [{"action": "Oil", "every": "1 year", "cost": 100}, {"action": "Look", "every": "1 year"}]
    found = cards(build({"currency": "USD"}, modes=modes, actions=actions), EN)
    assert found["ranking"].figure == EN("card.severe", count=1) and found["ranking"].troubled
    assert says(found["ranking"].words, "card.unrated", count=1)
    assert found["hazop"].figure == EN("card.unassessed", count=1)
    assert says(found["plan"].words, "card.at_least", amount="100 USD")
    assert says(found["plan"].words, "card.gaps", count=1)


def test_the_hoists_cards_give_the_published_figures(hoist):
    found = cards(hoist, EN)
    assert found["ranking"].figure == EN("card.critical", count=7)
    assert [row["text"] for row in found["costs"].chart.rows] == ["216.4 M", "41.6 M"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_has_cards_with_valid_charts(name):
    found = cards(example(name, "es"), ES).values()
    assert found
    for card in found:
        assert_valid_chart(card.chart)


@pytest.mark.slow
@pytest.mark.parametrize("study", [*map(example, EXAMPLES), awkward(), five_options()], ids=[*EXAMPLES, "odd", "five"])
def test_the_brief_has_two_pages_and_every_caution(study):
    first, second = pages(brief(study, ES))
    squeezed = "".join(first.split())
    for headline in overview.decisions(study, ES).values():
        assert all("".join(caution.split())[:12] in squeezed for caution in headline.cautions)
    assert ES("report.approved") in second


def test_an_empty_study_has_a_brief_of_one_page():
    assert len(pages(brief(Study(), EN))) == 1


def test_the_report_says_how_firm_the_ranking_is(hoist):
    part = next(part for part in contents(hoist, EN)["parts"] if part["topic"] == "ranking")
    assert any(says(note, "firmness.answer_firm") for note in part["notes"])
