"""Advice that an engineer would sign, on the made-up studies of tests/data/advice."""

import io
import re
import warnings
from datetime import date

import pypdf
import pytest

import rbm
from rbm.exporting.report import charts, pdf
from rbm.study.edits import with_row
from rbm.study.table import Table
from rbm.topics.costs import present as costs
from rbm.topics.costs.present import answers, listings, timing
from rbm.topics.history.analysis.lives import fits
from rbm.topics.plan.analysis import log
from rbm.topics.plan.analysis.schedule import schedule
from rbm.topics.plan.present import changes
from rbm.topics.plan.present import strategies as strategy
from rbm.topics.review import analysis as review
from rbm.topics.strategy.analysis.working import strategy_of
from rbm.topics.strategy.present import advice
from tests.support import EN, ES, ROOT, build, says

DATA = ROOT / "tests" / "data" / "advice"


def load(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rbm.load(DATA / name)


def only(study):
    (record,) = rbm.analyze(study)["strategies"]
    return record


def plan(study):
    return sorted((task["codes"][0], task["kind"], task["every"] or "") for task in rbm.analyze(study)["plan"])


def answered(study, **cells):
    return with_row(study, "strategy", {"code": study.table("strategy")["code"][0]}, cells)


def test_an_inspection_meets_the_tolerable_rate():
    """0.5 × 0.1ⁿ is at most 0.0001 from n = 4, in a warning of 56 days."""
    study = load("check-ignores-tolerance")
    assert (only(study)["interval_days"], only(study)["remaining_per_year"]) == (14, pytest.approx(5e-5))
    assert says(advice.headline(study, EN, strategy_of(study, "R1")).sentence, "guide.once_in", years="20,000")
    assert says(strategy.listing(study, ES).fields[-1].values[0], "guide.once_in", ES, years="20.000")


def test_without_a_tolerable_rate_the_check_stands_and_the_rate_is_asked_for():
    study = answered(load("check-ignores-tolerance"), tolerable_per_year=None)
    assert (only(study)["interval_days"], only(study)["missing"]) == (28, ["tolerable_per_year"])
    assert "Wire rope" in strategy.headline(study, EN).cautions[0]


@pytest.mark.parametrize("taken", [False, True])
def test_an_age_from_a_fitted_life_comes_from_its_bound(taken):
    """A search over a grid of shapes and scales, with scipy's Weibull likelihood, finds 58.98 days at shape 2.52."""
    study = load("age-from-five-failures")
    fit = fits(study)["H1"]  # An earlier release copied it into the answers.
    study = answered(study, typical_life=f"{fit.age_at(0.5):.0f} days", shape=round(fit.shape, 2)) if taken else study
    found = only(study)
    assert (found["interval_days"], found["best_interval_days"]) == (58, pytest.approx(58.95, abs=0.05))
    assert found["provisional"] and says(advice.sentence(study, EN, strategy_of(study, "H1")), "strategy.provisional")


def test_a_life_that_the_user_typed_is_not_taken_for_the_fit():
    study = answered(load("age-from-five-failures"), typical_life="10 years", shape=3.5)
    assert not only(study)["provisional"] and only(study)["interval_days"] > 365


def test_with_few_failures_the_age_comes_from_the_scales_lower_bound():
    """At shape 2, S = 1,250² + 1,600², and η² is at least S / 5.322 (χ² with 6 degrees: 10.645). F/M is near T/η²."""
    study = answered(load("age-from-five-failures"), shape=2.0, tolerable_per_year=0.01)
    study = study.replace({"lives": study.table("lives").take([0, 1])})
    assert only(study)["best_interval_days"] == pytest.approx(0.01 / 365 * (1250**2 + 1600**2) / 5.322, rel=2e-3)


def test_a_trips_proof_test_is_not_the_valves():
    study = load("valve-never-tested")
    assert plan(study) == [("V1", "test", "3 years"), ("V1", "test", "73 days")]  # 2 × 1% / 0.1 years.
    unsaid = only(answered(study, availability=None))
    assert (unsaid["policy"], unsaid["missing"]) == ("undecided", ["availability"])


@pytest.mark.parametrize("prior_years", [None, 2])
def test_a_quiet_record_lowers_a_safety_rate_only_as_far_as_it_proves(prior_years):
    """χ²(95%; 1) = 3.841 over 2 × (10 + 30) years is 0.0480, and 2 × 1% / 0.0480 years are 152 days."""
    assert only(rbm.change(load("quiet-record"), prior_years=prior_years))["interval_days"] == 152


def test_where_only_money_is_at_stake_the_record_counts_in_full():
    study = answered(load("quiet-record"), hidden=False, harm="production")
    study = with_row(study, "modes", {"code": "V1"}, {"severity": 7})
    assert rbm.analyze(study)["ranking"][0]["failures_per_year"] == pytest.approx(0.5 / 40)


def test_a_legal_interval_always_gives_a_task():
    study = load("legal-interval")
    wanted = [("L1", "service", "12 months"), ("L2", "redesign", ""), ("L2", "service", "3 years")]
    assert plan(study) == plan(rbm.change(study, budget=0)) == wanted
    assert plan(answered(study, harm=None, gives_warning=None)) == wanted
    task = next(entry.task for entry in schedule(study, EN.today).entries if entry.task.codes == ("L1",))
    rbm.change(done := log.with_done(study, task, EN.today))  # Which refuses a study that is not sound.
    assert sum(task["last_done"] is not None for task in rbm.analyze(done)["plan"]) == 1


@pytest.mark.parametrize(
    ("every", "after"), [("6 months", ["6 months"]), ("18 months", ["12 months"]), ("1 day", ["1 day", "12 months"])]
)
def test_only_a_like_task_of_today_is_the_legal_one(every, after):
    action = {"action": "Inspect the separator", "codes": ("L1",), "every": every}
    study = changes.made(load("legal-interval").replace({"actions": Table.from_rows([action])}), EN)
    assert sorted(task["every"] for task in rbm.analyze(study)["plan"] if task["codes"] == ["L1"]) == after


def test_two_of_three_experts_make_a_mode_severe():
    """Two of (0.8, 0.9, 1, 1) and one of (0.4, 0.5, 0.5, 0.6) have their centroid under 0.8: rank 7, times 2."""
    study = load("split-panel.csv")
    found = next(mode for mode in rbm.analyze(study)["ranking"] if mode["code"] == "MF03")
    assert (found["npr"], found["flag"]) == (14, "severe")
    typed = with_row(study, "modes", {"code": "MF03"}, {"severity": 3})
    assert next(mode["flag"] for mode in rbm.analyze(typed)["ranking"] if mode["code"] == "MF03") == "severe"
    assert "MF03" in {finding.subject for finding in review.RULES["severe-below-threshold"].findings(study)}


def test_a_budget_stretches_an_age_before_it_lets_the_part_fail():
    study = load("budget-all-or-nothing")
    assert only(study)["yearly_cost"] == pytest.approx(3745, abs=0.5)
    assert only(study)["spend"] == rbm.analyze(study)["plan"][0]["yearly_cost"] <= 2000
    assert plan(study) == [("G1", "replacement", "9 months")]


@pytest.mark.parametrize(("amount", "every"), [(850, "4 weeks"), (440, "6 weeks")])
def test_a_budget_can_keep_or_change_todays_check(amount, every):
    """A check costs 50, so every 4 weeks is 652 a year, and today's 6 weeks 435."""
    study = rbm.change(load("budget-ignores-todays-task"), budget=amount)
    assert only(study)["spend"] == pytest.approx(50 * 365 / 7 / int(every[0]))
    assert plan(changes.made(study, EN)) == [("P1", "inspection", every)]


def test_todays_value_is_taken_after_tax():
    """Selling a written-off machine for 40,000 leaves 26,000."""
    study = load("tax-on-todays-value")
    old, new = (found := rbm.analyze(study))["lcc"]
    assert (old["cash_flows"][0], round(old["eav"]), round(new["eav"])) == (-26_000, -18_216, -19_354)
    assert (found["replacement"][0]["keep_years"], found["replacement"][0]["extra_investment"]) == (5, 94_000)
    assert says(" ".join(answers.plain(study, EN)), "costs.after_tax", amount="26,000 USD")


@pytest.mark.parametrize(
    ("cells", "settings", "left"),
    [
        ({"purchase_cost": 7500}, {}, 7830),  # Newnan.
        ({"purchase_cost": 9000}, {}, 8340),
        ({"purchase_cost": 9000}, {"tax_loss_offset": "no"}, 8000),
        ({"life": 10, "years_depreciated": 6}, {}, 8000),
        ({"purchase_cost": 8000, "life": 10, "years_depreciated": 5}, {}, 6640),
        ({"purchase_cost": 7500, "owned": None, "age": 3}, {}, 8000),
    ],
)
def test_what_selling_today_leaves(cells, settings, left):
    old = {"option": "Old", "owned": "yes", "investment": 8000, "horizon": 4} | cells
    found = rbm.analyze(build({"tax_rate": "34%"} | settings, options=[old]))["lcc"][0]
    assert found["cash_flows"][0] == pytest.approx(-left)
    if "purchase_cost" not in cells:
        assert found["depreciation"] == [0, 2000, 2000, 2000, 2000]


def test_keep_it_then_sell_it_and_buy_none():
    study = load("keeping-pays")
    (found,) = rbm.analyze(study)["replacement"]
    assert (found["keep_years"], found["buy_then"]) == (4, False)
    flows = [-20_000, 18_000, 13_800, 9600, 5400 + 20_000 * 0.85**4]
    worth = sum(flow / 1.1**year for year, flow in enumerate(flows))
    assert costs.headline(study, EN).sentence.startswith(
        EN("costs.keep_then_sell", keep=EN("costs.keep", name="“Old hoist”"), years=4, amount=EN.money(worth, "USD"))
    )
    assert [zone and zone.name for zone in listings.results(study, EN).field("verdict").values] == [
        EN("costs.best_for", years=4),
        None,
    ]
    assert timing.sentences(study, EN)[0] == EN("costs.wait_sell", keep="“Old hoist”", buy="“New hoist”", years=4)
    alone = study.replace({name: study.table(name).take([0]) for name in ("options", "costs")})
    assert says(costs.headline(alone, EN).sentence, "costs.keep_then_sell", years=4)


def test_a_day_that_has_not_come_is_named_and_counts_as_never_done():
    with pytest.warns(UserWarning, match=f"actions.csv, {re.escape(EN('place.cell', name='H2'))} .*2062-11-30"):
        study = rbm.load(DATA / "last-done-in-future")
    (entry,) = schedule(study, today := date(2026, 12, 24)).entries
    assert entry.last_done is None and 0 <= (entry.due - today).days <= 21
    assert log.with_done(study, entry.task, today).table("actions")["last_done"] == ("2026-12-24",)
    (logged,) = schedule(log.with_done(study, entry.task, date(2062, 1, 1)), today).entries
    assert logged.last_done is None


def test_a_scale_below_the_ranks_is_named_where_it_is_set():
    with pytest.warns(UserWarning, match=re.escape(f"“5”: {EN('problem.scale_below_ranks', count=2, highest=10)}")):
        rbm.change(load("check-ignores-tolerance"), rating_scale=5)


def pages(document):
    return " ".join(" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(document)).pages)


@pytest.mark.slow
@pytest.mark.parametrize("write", [pdf.pdf, pdf.brief])
def test_an_emoji_in_a_long_name_breaks_no_pdf(write):
    text = pages(write(load("emoji-in-a-name"), EN))
    assert "Cooling water" in text and EN("report.no_chart") not in text


@pytest.mark.slow
@pytest.mark.parametrize("write", [pdf.pdf, pdf.brief])
def test_a_chart_that_fails_leaves_the_report_with_a_word(write, monkeypatch):
    monkeypatch.setattr(charts, "_svg", lambda spec: "<svg")
    text = pages(write(load("keeping-pays"), ES))
    assert "Old hoist" in text and ES("report.no_chart") in text
