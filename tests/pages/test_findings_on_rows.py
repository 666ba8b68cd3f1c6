"""A finding stands on the row that it is about, and what a figure assumes stands with it."""

from rbm.topics.hazop import present as hazop
from rbm.topics.review.present.failures import to_fix
from rbm.topics.risk.analysis.harm import by_severity_alone
from rbm.topics.strategy.analysis.asking import next_question
from rbm.topics.strategy.analysis.working import strategy_of
from rbm.topics.strategy.present import advice
from tests.pages.user import User
from tests.support import EN, build, says


def test_the_hazop_marks_the_row_whose_design_falls_short(hoist):
    marks = to_fix(hoist, EN, "hazop")
    assert "MF109" in marks and "MF194" not in marks  # The experts' disagreement is settled elsewhere.
    assert any(marks["MF109"].name in cell for cell in User("hazop").cells())


def test_the_reports_answer_counts_the_risks_that_nobody_assessed(hoist):
    assert EN("hazop.not_assessed", count=13) in hazop.headline(hoist, EN).sentence


def test_harm_is_asked_where_only_the_severity_suggests_it():
    study = build(modes=[{"code": "M1", "frequency": 2, "severity": 9}], strategy=[{"code": "M1", "hidden": "no"}])
    assert next_question([strategy_of(study, "M1")], (), (), by_severity_alone(study)) == ("harm", ["M1"])


def test_a_loss_that_nobody_gave_is_said_beside_the_advice():
    answers = {"code": "M1", "hidden": "no", "harm": "production", "gives_warning": "no", "wears_out": "no"}
    study = build(modes=[{"code": "M1", "frequency": 2, "severity": 4, "failures_per_year": 1}], strategy=[answers])
    assert says(advice.headline(study, EN, strategy_of(study, "M1")).sentence, "strategy.loss_assumed")
