"""The study at a glance, and the brief."""

import pytest

from rbm.examples import EXAMPLES, example
from rbm.exporting.report.pdf import brief, contents
from rbm.study.model import Study
from rbm.topics import overview
from tests.exporting.test_report import awkward, five_options, pages
from tests.support import EN, ES, assert_valid_chart, build, says


def test_the_top_risks_keep_a_severe_mode_that_its_npr_hides():
    common = [{"code": f"M{n}", "failure_mode": f"Wear {n}", "frequency": 9, "severity": 7} for n in range(9)]
    study = build(modes=[*common, {"code": "X", "failure_mode": "Chlorine leak", "frequency": 1, "severity": 10}])
    chart = overview.top_risks(study, EN)
    assert [row["name"] for row in chart.rows] == [*(f"Wear {n}" for n in range(5)), "Chlorine leak"]
    assert chart.rows[-1]["text"] == "10 !"
    assert_valid_chart(chart)


def test_the_next_step_puts_danger_first(hoist):
    unrated = build(modes=[{"code": "A", "failure_mode": "Leak"}])
    severe = build(modes=[{"code": "A", "failure_mode": "Leak", "frequency": 1, "severity": 10}])
    critical = build(modes=[{"code": "A", "failure_mode": "Leak", "frequency": 9, "severity": 7}])
    found = [overview.next_step(study, EN).page for study in (hoist, unrated, severe, critical)]
    assert found == ["hazop", "surveys", "hazop", "strategy"]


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
