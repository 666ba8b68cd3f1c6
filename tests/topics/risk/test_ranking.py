"""Weights, surveys and the ranking, against the published hoist study and hand calculations."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rbm
from rbm.examples import example
from rbm.methods import pairwise
from rbm.topics.risk.analysis import risk_map
from rbm.topics.risk.analysis.consequences import losses
from rbm.topics.risk.analysis.experts import consistency, weights
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.surveys import mode_rows, survey, trace
from rbm.topics.risk.edits.answering import Answer, with_answers, with_confidence_asked
from rbm.topics.risk.tables.surveys import TERM, TERMS
from tests.strategies import raw_tables
from tests.support import attempt, build


def by_expert(study):
    return {entry["expert"]: entry["weight"] for entry in rbm.analyze(study)["experts"]}


def panel(probability, confidence=None, shares=None, **settings):
    """One mode, answered by these experts."""
    names = [f"E{n}" for n in range(len(probability))]
    tables = {"probability": probability, **({"confidence": confidence} if confidence else {})}
    return build(
        settings,
        modes=[{"code": "M", "severity": 5}],
        experts=[{"expert": name, "weight": shares and shares[n]} for n, name in enumerate(names)],
        **{table: [{"code": "M", **dict(zip(names, terms, strict=True))}] for table, terms in tables.items()},
    )


def typed(*rows, **settings):
    names = ("code", "frequency", "severity", "detection")
    return build(settings, modes=[dict(zip(names, row, strict=False)) for row in rows])


def test_published_weights(hoist, published):
    assert by_expert(hoist) == pytest.approx(published["hoist"]["expert_weights"], abs=5e-5)
    buckley = by_expert(rbm.change(hoist, weight_method="buckley"))
    assert list(buckley.values()) == pytest.approx([0.3795, 0.3085, 0.2037, 0.1083], abs=5e-5)


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("figure", ["probability_crisp", "severity_crisp", "annual_probability", "npr"])
def test_published_figures(published, figure, lang):
    modes, expected = rbm.analyze(example("hoist", lang))["ranking"], published["hoist"][figure]
    found = {mode["code"]: mode[figure] for mode in modes if mode["code"] in expected}
    assert found == pytest.approx(expected, abs=1e-12, rel=0)


def test_published_trapezoids_zones_and_order(hoist, published):
    for code, corners in published["hoist"]["aggregated_probability"].items():
        assert survey(hoist, "probability").aggregate[mode_rows(hoist)[code]] == pytest.approx(
            corners, abs=1e-12, rel=0
        )
    result = ranking(hoist)
    assert {zone: result.counts[zone] for zone in ("critical", "semi-critical")} == published["hoist"]["zone_counts"]
    assert [mode.code for mode in result.modes[:15]] == list(published["hoist"]["npr"])
    assert [mode.position for mode in result.modes[:8]] == [1, 1, 3, 3, 5, 5, 7, 8]


def test_the_hoists_inconsistent_comparisons(hoist):
    found = {c.criterion: c for c in consistency(hoist)}
    assert [name for name, c in found.items() if not c.acceptable] == ["experience", "education"]
    assert (found["experience"].ratio, found["education"].ratio) == pytest.approx((0.80, 0.32), abs=0.005)


def test_the_judgement_worth_revisiting_is_the_planted_one():
    scores = [8, 4, 2, 1]
    matrix = [[a / b for b in scores] for a in scores]
    assert pairwise.revision(matrix) is None
    matrix[1][3], matrix[3][1] = 1 / 4, 4
    assert pairwise.revision(matrix) == pytest.approx((1, 3, 0.25, 4, 0))


def test_weights_from_profiles_by_hand():
    # One level apart: (1,3,5) against (1/5,1/3,1). The rows' geometric means are their square roots.
    study = build(experts=[{"expert": "A", "role": "technician"}, {"expert": "B", "role": "operator"}])
    first = (1 / (1 + 0.2**0.5) + 3 / 4 + 5**0.5 / (5**0.5 + 1)) / 3
    assert by_expert(study) == pytest.approx({"A": first, "B": 1 - first})


def test_weights_come_from_the_first_source_there_is():
    profiles = [{"expert": "A", "age": 60}, {"expert": "B", "age": 20}]
    equal = [{"criterion": "luck", "expert": "A", "other": "B", "judgement": 1}]
    assert by_expert(build(experts=profiles, comparisons=equal)) == pytest.approx({"A": 0.5, "B": 0.5})
    with_weights = [{**row, "weight": weight} for row, weight in zip(profiles, ("20%", 0.8), strict=True)]
    assert by_expert(build(experts=with_weights, comparisons=equal)) == pytest.approx({"A": 0.2, "B": 0.8})
    assert weights(build(experts=[{"expert": "A"}, {"expert": "B"}])).source == "equal"


@pytest.mark.parametrize(("term", "rank"), list(zip(TERMS, (2, 3, 4, 5, 7, 9, 10), strict=True)))
@given(st.lists(st.integers(1, 50), min_size=1, max_size=9))
def test_a_unanimous_panel_gets_its_terms_rank(term, rank, parts):
    study = panel([term] * len(parts), shares=[part / sum(parts) for part in parts])
    assert ranking(study).modes[0].frequency == rank


def test_a_skipped_answer_scales_up_the_others():
    study = panel(["low", None, "high"], shares=[0.1, 0.6, 0.3])
    assert ranking(study).modes[0].probability_crisp == pytest.approx(0.25 * 0.2 + 0.75 * 0.8)
    assert [voice.share for voice in trace(study, "probability", "M")] == pytest.approx([0.25, 0, 0.75])


def test_no_answer_is_not_rated_and_never_zero():
    mode = ranking(panel([None, None])).modes[0]
    assert (mode.zone, mode.npr, mode.position, mode.probability_index) == ("not rated", None, None, None)


def test_confidence_shrinks_or_weighs():
    assert ranking(panel(["very high"], ["low"])).modes[0].frequency == 4
    weighed = panel(["very high", "low"], ["low", None], confidence_method="weight")
    assert ranking(weighed).modes[0].probability_crisp == pytest.approx(
        (0.9 * math.sqrt(0.2) + 0.2) / (math.sqrt(0.2) + 1)
    )


def test_zone_edges_and_ties():
    result = ranking(typed(("MF100", 5, 6), ("MF97", 5, 6), ("A", 3, 10), ("B", 5, 10), ("C", 7, 7), ("D", 7, None)))
    assert [(m.code, m.position, m.zone) for m in result.modes] == [
        ("B", 1, "critical"),
        ("C", 2, "semi-critical"),
        ("A", 3, "non-critical"),
        ("MF97", 3, "non-critical"),
        ("MF100", 3, "non-critical"),
        ("D", None, "not rated"),
    ]


def test_detection_multiplies_and_moves_the_limits():
    study = typed(("A", 5, 8, 5), ("B", 5, 5, 4), ("C", 3, 7, 5), ("D", 9, 9, None))
    expected = [
        ("A", 200, "critical"),
        ("C", 105, "semi-critical"),
        ("B", 100, "non-critical"),
        ("D", None, "not rated"),
    ]
    assert [(m.code, m.npr, m.zone) for m in ranking(study).modes] == expected
    assert ranking(rbm.change(study, critical_from=105)).counts["critical"] == 2


def test_residual_ranks_replace_todays():
    study = build(modes=[{"code": "A", "frequency": 9, "severity": 7, "residual_frequency": 2}])
    assert ranking(study, residual=True).modes[0].npr == 14
    assert risk_map.matrix(study, residual=True).cells == {"A": (2, 7)}


def test_losses_are_the_middle_of_the_band_unless_typed():
    modes = [{"code": code, "severity": 4} for code in "ABCD"]
    given = [{"code": "A", "financial": 9}, {"code": "B", "financial": 10}, {"code": "C", "financial": 9, "loss": 5}]
    assert losses(build(modes=modes, consequences=given)) == {"A": 7500e6, "B": 11250e6, "C": 5, "D": 300e6}
    assert losses(build({"currency": "USD"}, modes=modes, consequences=given)) == {"C": 5}


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"experts": [{"expert": "A", "weight": 1}, {"expert": "B"}]}, "weight_missing"),
        ({"experts": [{"expert": "A", "role": "astronaut"}]}, "unknown_term"),
        ({"dimensions": [{"dimension": "human", "weight": 0.9}]}, "weights_sum"),
        ({"settings": {"critical_from": 20}}, "limits_order"),
        (
            {"scale": [{"term": "low", **dict.fromkeys("abcd", 0), "rank": 1, "crisp_from": 0, "per_year": 1}]},
            "rows_needed",
        ),
    ],
)
def test_refusals(tables, cause):
    assert [problem.key for problem in attempt(**tables)[1]] == [cause]


def test_comparisons_must_be_whole_and_agree_with_their_mirror():
    rows = [{"criterion": "age", "expert": a, "other": b, "judgement": 3} for a, b in ("AB", "BA", "AC")]
    problems = attempt(experts=[{"expert": name} for name in "ABC"], comparisons=rows)[1]
    assert [(p.key, p.row) for p in problems] == [("mirror_contradicts", 1), ("pair_missing", None)]


@given(raw_tables(), st.randoms())
def test_the_order_of_rows_and_experts_changes_nothing(tables, random):
    def shuffled(items):
        return random.sample(list(items), len(items))

    other = {name: [dict(shuffled(row.items())) for row in shuffled(rows)] for name, rows in tables.items()}
    before, after = build(**tables), build(**other)
    assert by_expert(after) == pytest.approx(by_expert(before), abs=1e-14)
    for one, two in zip(ranking(before).modes, ranking(after).modes, strict=True):
        assert one[:-1] == pytest.approx(two[:-1], abs=1e-13)


@given(raw_tables(), st.sampled_from(["scale", "weight"]))
def test_raising_an_answer_never_lowers_a_crisp_value(tables, method):
    row, name = tables["probability"][0], tables["experts"][0]["expert"]
    values = []
    for row[name] in TERMS:
        values.append(survey(build({"confidence_method": method}, **tables), "probability").crisp[0])
    assert values == sorted(values)


@pytest.mark.parametrize(
    ("terms", "flag"),
    [
        (["very high", "very high", "very low"], "severe"),
        (["very high", "very low"], "severe"),
        (["very high", "low", "low"], "doubt"),
        (["high", "low", "low"], None),
        (["high", None, None], "severe"),
    ],
)
def test_a_split_panel_is_flagged(terms, flag):
    names = [f"Expert {n}" for n in range(len(terms))]
    answers = {"code": "M"} | dict(zip(names, terms, strict=True))
    study = build(modes=[{"code": "M", "frequency": 1}], experts=[{"expert": n} for n in names], severity=[answers])
    assert ranking(study).modes[0].flag == flag


def test_an_expert_who_is_asked_in_the_app_and_is_sure_lowers_nothing():
    """Fairly high is rank 7 twice, so 49."""
    study = build(modes=[{"code": "M"}], experts=[{"expert": "Ana"}])
    said = {"probability": "fairly high", "severity": "fairly high", "confidence": "high"}
    answers = [Answer("Ana", "M", question, TERM.parse(term)) for question, term in said.items()]
    asked = with_answers(study, answers)
    assert ranking(asked).modes[0].npr == 49
    assert with_confidence_asked(study, "once").setting("confidence_method") == "weight"
    published = with_answers(rbm.change(asked, confidence_method="scale"), answers)
    assert ranking(published).modes[0].npr == 25
