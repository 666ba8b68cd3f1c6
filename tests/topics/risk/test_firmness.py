"""The simulation, leaving experts out, the panel's agreement, and learning from failures."""

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import rbm
from benchmarks.studies import grown_hoist, uncached
from rbm.methods import agreement, failure_rate, sampling
from rbm.study.table import Table
from rbm.topics.costs.analysis.options import failure_losses
from rbm.topics.hazop.analysis.measures import measures
from rbm.topics.history import analysis as history
from rbm.topics.risk.analysis import agreement as panel_agreement
from rbm.topics.risk.analysis import firmness, rescoring
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.surveys import answers, scale
from rbm.topics.risk.present.ranking import firmness as firmness_words
from tests.strategies import studies
from tests.support import EN, ES, assert_valid_chart, attempt, build
from tests.topics.review.test_review import surveyed, typed


@pytest.mark.parametrize("corners", [(0.2, 0.3, 0.4, 0.5), (0, 0, 0.1, 0.7), (1, 4, 4, 4), (0, 0, 1, 1)])
def test_trapezoid_quantiles_against_scipy(corners):
    a, b, c, d = corners
    chances = np.linspace(0, 1, 41)
    expected = stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a).ppf(chances)
    assert sampling.trapezoid_quantile(corners, chances) == pytest.approx(expected)


def test_one_answer_by_hand():
    """Fairly high, (.5, .6, .7, .8), has a quarter of its area under 0.6, where rank 5 gives way to 7."""
    study = surveyed(1, {"severity": 8}, {"ranking_draws": 10_000}, probability={"Ana": [4], "Luis": [4]})
    (spread,) = firmness.simulate(study)
    assert (spread.low, spread.high, spread.typed) == (40, 56, ("severity",))
    assert spread.chances == pytest.approx((0.75, 0.25, 0), abs=0.015)
    assert firmness.borderline(study) == (spread,)
    assert not firmness.borderline(rbm.change(study, borderline_chance="30%"))


@pytest.mark.parametrize("method", ["scale", "weight"])
def test_the_simulation_against_one_written_with_scipy(hoist, method):
    study, count = rbm.change(hoist, ranking_draws=10_000, confidence_method=method, critical_from=55), 40_000
    random, terms, modes = np.random.default_rng(7), scale(study), ranking(study).by_code

    def drawn(corners, chances):
        a, b, c, d = corners
        return stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a).ppf(chances)

    shares = np.array([drawn(np.sort(row)[[0, 1, 1, 2]], random.random(count)) for row in weights(study).triangles])
    spreads = {spread.mode.code: spread for spread in firmness.simulate(study)}
    for code in ("MF107", "MF104", "MF105", "MF194", "MF197"):  # Their severity is typed.
        said, sure = (
            np.array([drawn(terms.trapezoids[term], chances) for term in answers(study, name)[modes[code].row]])
            for name, chances in zip(("probability", "confidence"), random.random((2, count)), strict=True)
        )
        trust = shares * np.sqrt(sure)
        crisp = (trust * said).sum(axis=0) / (trust if method == "weight" else shares).sum(axis=0)
        scores = terms.ranks[np.digitize(crisp, terms.starts) - 1] * modes[code].weighted_severity
        expected = [(scores >= 55).mean(), ((scores > 30) & (scores < 55)).mean(), (scores <= 30).mean()]
        assert spreads[code].chances == pytest.approx(expected, abs=0.02)


def test_typed_ranks_have_no_spread_and_say_so(hoist):
    spread = next(spread for spread in firmness.simulate(hoist) if spread.mode.code == "MF227")
    assert (spread.low, spread.high, spread.chances, spread.typed) == (36, 36, (0, 1, 0), ("probability", "severity"))
    assert EN("firmness.typed.probability_severity") in firmness_words.listing(hoist, EN, False).fields[-1].values
    assert not firmness.can_vary(typed(5, 5))
    assert firmness.near_limit(hoist) == ["MF194", "MF104", "MF103", "MF105"]  # 47.5 to 52.5
    assert_valid_chart(firmness_words.chart(hoist, ES))


def test_only_the_seed_changes_the_draws(monkeypatch):
    def results(study):
        return {spread.mode.code: spread[1:] for spread in firmness.simulate(uncached(study))}

    study = grown_hoist(120)
    backwards = {name: table.take(reversed(range(len(table)))) for name, table in study.tables.items()}
    expected = results(study)
    assert results(study.replace(backwards)) == expected != results(rbm.change(study, simulation_seed=2))
    monkeypatch.setattr(firmness, "_CELLS", 14_000)
    assert results(study) == expected


@given(studies())
def test_rescoring_and_the_simulation_follow_the_ranking(study):
    modes = sorted(ranking(study).modes, key=lambda mode: mode.row)
    np.testing.assert_array_equal(rescoring.scores(study), np.array([mode.npr for mode in modes], dtype=float))
    for spread in firmness.simulate(rbm.change(study, ranking_draws=200)):
        assert sum(spread.chances) == pytest.approx(1)
        assert 1 <= spread.low <= spread.high <= 100
    assert all(0 < asked.concordance <= 1 for asked in panel_agreement.questions(study))


def test_leaving_an_expert_out_is_blanking_their_answers():
    study = grown_hoist(150)
    for expert, moves in firmness.left_out(study).items():
        tables = {name: study.table(name) for name in rescoring.QUESTIONS}
        blank = ranking(
            study.replace({n: t.with_columns({expert: [None] * len(t)}) for n, t in tables.items()})
        ).by_code
        changed = [(m.code, m.zone, blank[m.code].zone, blank[m.code].npr) for m in ranking(study).modes]
        assert list(moves) == [move for move in changed if move[1] != move[2]]
    assert any(firmness.left_out(study).values())
    alone = surveyed(1, {"severity": 9}, probability={"Ana": [6], "Luis": [None]})
    assert firmness.left_out(alone) == {"Ana": (("M0", "critical", "not rated", None),), "Luis": ()}


@pytest.mark.parametrize(("modes", "experts"), [(3, 2), (8, 3), (40, 9), (2000, 4)])
def test_kendalls_w_against_friedmans_test(modes, experts):
    given = np.random.default_rng(modes).integers(0, 7, (modes, experts), dtype=np.int8)
    assert agreement.kendall_w(given) == pytest.approx(stats.friedmanchisquare(*given)[0] / (experts * (modes - 1)))


def test_kendalls_w_takes_the_modes_that_all_answered(hoist):
    expected = stats.friedmanchisquare(*(row for row in answers(hoist, "severity") if row.min() >= 0))[0] / (4 * 9)
    assert panel_agreement.overall(hoist)[1] == ("severity", pytest.approx(expected), 4, 10, 10)
    gaps = surveyed(3, probability={"Ana": [0, 3, 6], "Luis": [1, None, 2], "Absent": [None] * 3})
    assert panel_agreement.overall(gaps) == (("probability", 1, 2, 2, 3),)
    for undefined in ({"Ana": [2, 2], "Luis": [4, 4]}, {"Ana": [1, None], "Luis": [None, 2]}, {"Ana": [1, 2]}):
        assert panel_agreement.overall(surveyed(2, probability=undefined))[0].w is None


def test_the_second_round():
    panel = {"A": [1, 0, 1, 3], "B": [1, 0, 1, 4], "C": [1, 0, 0, 5], "D": [0, 0, 0, 5], "E": [2, 4, 2, None]}
    study = surveyed(4, {"severity": 6}, probability=panel)
    assert {a.mode.code: a.concordance for a in panel_agreement.questions(study)} == {
        "M0": 0.6,
        "M1": 0.8,
        "M2": 0.4,
        "M3": 0.5,
    }
    again = [(asked.mode.code, asked.decisive) for asked in panel_agreement.second_round(study)]
    assert again == [("M3", True), ("M1", True), ("M2", False)]
    assert not panel_agreement.second_round(surveyed(4, {"frequency": 3, "severity": 6}, probability=panel))


@pytest.mark.parametrize("failures", [0, 1, 2, 17, 400, 100_000])
def test_the_interval_against_gamma_quantiles(failures):
    low = stats.gamma.ppf(0.025, failures) if failures else 0
    assert failure_rate.interval(failures, 2.5) == pytest.approx(
        (low / 2.5, stats.gamma.ppf(0.975, failures + 1) / 2.5)
    )


def recorded(estimate, failures, years, **settings):
    modes, rows = [{"code": "M", "failures_per_year": estimate}], [{"code": "M", "failures": failures, "years": years}]
    return history.history(build(settings, modes=modes, history=rows))["M"]


@pytest.mark.parametrize("strength", [0, 2, 50])
def test_the_combined_rate_with_the_guess_counted_in_years(strength):
    posterior = stats.gamma(0.05 * strength + 2, scale=1 / (strength + 2))
    assert recorded(0.05, 2, 2, prior_years=strength).combined == pytest.approx(posterior.mean())


@pytest.mark.parametrize(("failures", "years"), [(0, 30), (1, 2), (2, 2), (7, 30), (8, 30), (9, 30), (12, 30)])
def test_a_guess_counts_as_half_a_failure_unless_the_record_refutes_it(failures, years):
    refuted = stats.nbinom.sf(failures - 1, 0.5, 10 / (10 + years)) < 0.025
    record = recorded(0.05, failures, years)
    assert (record.dropped, record.combined) == (
        refuted,
        pytest.approx((0.5 + failures) / (years + 10 * (not refuted))),
    )


def test_the_combined_rate_counts_only_when_chosen():
    tables = {"history": [{"code": "M0", "failures": 1, "years": 2}], "consequences": [{"code": "M0", "loss": 1000}]}
    tables |= {
        "modes": [{"code": "M0", "failures_per_year": "once in 200 years"}],
        "measures": [{"measure": "Guard", "code": "M0"}],
    }
    study = rbm.change(surveyed(1, probability={"Ana": [3]}).replace(build(**tables).tables), prior_years=18)
    learning, estimate = rbm.change(study, use_history="yes"), 0.005
    rate = (18 * estimate + 1) / 20
    assert [failure_losses(s).yearly for s in (study, learning)] == pytest.approx([1000 * estimate, 1000 * rate])
    assert [measures(s)[0].cells["frequency_before"] for s in (study, learning)] == pytest.approx([estimate, rate])
    assert [history.demand(s, "M0").w for s in (study, learning, learning.replace({"history": Table()}))] == [8, 6, 4]


def test_a_history_with_no_typed_rate_stands_alone_but_never_as_zero():
    def learnt(failures):
        return rbm.change(typed(5, 5, history=[{"code": "M0", "failures": failures, "years": 4}]), use_history="yes")

    assert history.rates(learnt(2)) == {"M0": ("history", 0.5)}
    assert (history.rates(learnt(0)), history.demand(learnt(0), "M0")) == ({}, None)


@pytest.mark.parametrize(
    ("row", "key"),
    [
        ({"failures": 1, "years": 0}, "out_of_range"),
        ({"failures": 1.5, "years": 1}, "not_whole"),
        ({"years": 3}, "history_incomplete"),
    ],
)
def test_a_bad_history_is_named(row, key):
    study, problems = attempt(modes=[{"code": "M0"}], history=[{"code": "M0", **row}])
    assert ([problem.key for problem in problems], history.history(study)) == ([key], {})


@pytest.mark.parametrize(("years", "keys"), [(2023, ["years_look_like_date"]), (1949, []), (2023.5, [])])
def test_years_like_a_calendar_year_count_with_a_warning(years, keys):
    study, problems = attempt(modes=[{"code": "M0"}], history=[{"code": "M0", "failures": 3, "years": years}])
    assert [problem.key for problem in problems if problem.warning] == keys
    assert history.history(study)["M0"].years == years
