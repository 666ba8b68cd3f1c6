"""AHP, against the published refinery, AHPy and hand calculations."""

from datetime import date
from itertools import combinations

import ahpy
import numpy as np
import pytest

from rbm.examples import example
from rbm.present.problems import describe
from rbm.study.checks import check
from rbm.study.problems import errors
from rbm.topics.assets import edits as asset_edits
from rbm.topics.assets.analysis import ahp, records
from rbm.topics.assets.present import ahp as wording
from tests.support import EN, ES, attempt, build, says

ASSETS = [{"asset": "Fan", "Risk": 1, "Age": 30}, {"asset": "Pump", "Risk": 3, "Age": 10}]


def judged(*rows):
    return [dict(zip(("criterion", "other", "judgement", "parent"), row, strict=False)) for row in rows]


def weights(study):
    return {criterion.name: criterion.weight for criterion in ahp.criteria(study)}


def scores(study):
    return {record["asset"]: record["score"] for record in records(study)}


def test_the_refinery_s_published_figures(published):
    study, printed = example("refinery"), published["refinery"]
    assert weights(study) == pytest.approx(printed["criteria_weights"], abs=0.0005)
    assert round(ahp.consistency(study)[0].ratio, 2) == printed["consistency_ratio"]
    assert scores(study) == pytest.approx(printed["score"], abs=0.0005)
    assert list(scores(study)) == list(printed["score"])


@pytest.mark.parametrize("size", range(3, 16))
def test_weights_and_ratio_agree_with_ahpy(size):
    random = np.random.default_rng(size)
    pairs = {
        pair: int(random.integers(1, 10)) ** float(random.choice([-1, 1]))
        for pair in combinations("abcdefghijklmno"[:size], 2)
    }
    reference = ahpy.Compare("criteria", pairs, precision=10, random_index="saaty")
    study = build(criteria=judged(*((*pair, value) for pair, value in pairs.items())))
    assert weights(study) == pytest.approx(reference.local_weights, abs=1e-7)
    assert ahp.consistency(study)[0].ratio == pytest.approx(reference.consistency_ratio, abs=1e-6)


def test_own_criteria_in_any_spelling():
    study = build(assets_ahp=ASSETS, criteria=judged(("risk", "AGE", 3), ("Age", "Risk", "0,33")))
    assert scores(study) == pytest.approx({"Pump": 0.75 * 0.75 + 0.25 * 0.25, "Fan": 0.375})
    # Pump leads while w × 0.75 + (1 − w) × 0.25 is over a half.
    assert {turn.criterion: (turn.turning, turn.leader) for turn in ahp.turns(study)} == dict.fromkeys(
        ("Risk", "Age"), (pytest.approx(0.5), "Fan")
    )


def test_without_criteria_the_weights_are_equal_and_said_to_be():
    study, problems = attempt(assets_ahp=ASSETS)
    assert [problem.key for problem in problems] == ["criteria_equal"]
    assert [(r["score"], r["position"]) for r in records(study)] == [(pytest.approx(0.5), 1)] * 2
    assert says(wording.source(study, EN), "assets.weights_equal", weights="Risk 50.0% and Age 50.0%")
    assert wording.turn_sentence(study, EN) == EN("assets.turn_tied")


def test_sub_criteria_and_assets_in_pairs():
    criteria = judged(("Harm", "Age", 4), ("Risk", "Noise", 3, "Harm"))
    pairs = [{"criterion": "noise", "asset": "Fan", "other": "Pump", "judgement": 9}]
    study = build(assets_ahp=ASSETS, criteria=criteria, asset_comparisons=pairs)
    assert weights(study) == pytest.approx({"Harm": 0.8, "Risk": 0.6, "Noise": 0.2, "Age": 0.2})
    assert scores(study)["Fan"] == pytest.approx(0.6 * 0.25 + 0.2 * 0.9 + 0.2 * 0.75)
    assert [(c.subject, c.of_assets) for c in ahp.consistency(study)] == [("", False), ("Harm", False), ("Noise", True)]


def test_first_place_changes_just_past_each_turning_weight():
    study = example("refinery")
    result = ahp.synthesis(study)
    for turn in ahp.turns(study):
        index, leaders = result.criteria.index(turn.criterion), []
        for step in (0.999, 1.001):
            moved = turn.weight + step * (turn.turning - turn.weight)
            others = result.weights * (1 - moved) / (1 - turn.weight)
            others[index] = moved
            leaders.append(result.assets[(result.shares @ others).argmax()])
        assert leaders == ["Power recovery train", turn.leader]


def test_an_asset_that_leads_on_everything_stays_first():
    study = build(assets_ahp=[*ASSETS, {"asset": "Mill", "Risk": 3, "Age": 40}, {"asset": "Blank", "Risk": 9}])
    assert [turn.turning for turn in ahp.turns(study)] == [None, None]
    assert scores(study)["Mill"] == pytest.approx((3 / 7 + 40 / 80) / 2)
    assert scores(study)["Blank"] is None


def test_the_judgement_that_breaks_the_pattern_is_named():
    rows = [("a", "b", 2), ("a", "c", 4), ("a", "d", "1/8"), ("b", "c", 2), ("b", "d", 4), ("c", "d", 2)]
    (advice,) = wording.advice(build(criteria=judged(*rows)), EN)
    eight = {"degree": EN("judgement.degree.8"), "quality": EN("assets.important"), "strength": 8}
    given, implied = (EN("judgement.above", one=one, other=other, **eight) for one, other in ("da", "ad"))
    assert says(advice, "judgement.revisit", given=given, implied=implied)


@pytest.mark.parametrize("cell", [date(2026, 3, 1), "3-Jan", "01/03/2026", "2026-01-03 00:00:00"])
def test_a_fraction_that_became_a_date(cell):
    assert weights(build(criteria=judged(("a", "b", cell))))["b"] == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("criteria", "assets", "key", "values"),
    [
        ([("a", "b", 3), ("b", "a", 3)], [], "mirror_contradicts", {"mirror": "3", "expected": "1/3"}),
        ([("a", "b", date(2026, 3, 2))], [], "judgement_is_date", {}),
        ([("a", "b", 3), ("b", "c", 3)], [], "judgement_missing", {"one": "a", "other": "c"}),
        ([("a", "b", 3), ("A", "B", 5)], [], "duplicate", {}),
        ([("a", "b")], [], "required", {}),
        ([("a", "b", 1), ("c", "d", 1, "e")], [], "parent_unknown", {}),
        ([("a", "b", 1, "c"), ("c", "d", 1, "a")], [], "parent_unknown", {}),
        ([("a", "b", 1), ("b", "c", 1, "a")], [], "criterion_twice", {}),
        ([(a, b, 1) for a, b in combinations("abcdefghijklmnop", 2)], [], "too_many_compared", {"most": 15}),
        ([("Risk", "Agge", 2)], ASSETS, "unknown_reference_near", {"nearest": "Age"}),
        ([], [{"asset": "Fan", "severity": 11}], "off_range", {"asset": "Fan", "least": 1, "most": 10}),
        ([], [{"asset": "Fan", "Risk": -1}], "under_least", {"limit": 0}),
        ([], [{"asset": "Fan", "Risk": 0}], "ratings_all_zero", {}),
    ],
)
def test_bad_input_is_named(criteria, assets, key, values):
    refused = errors(attempt(criteria=judged(*criteria), assets_ahp=assets)[1])
    assert refused[0].key == key
    assert says(describe(refused[0], EN), f"problem.{key}", **values)
    assert describe(refused[0], ES)


def test_a_contradiction_is_placed_at_the_later_judgement():
    refused = errors(attempt(criteria=judged(("a", "b", 3), ("b", "a", 3)))[1])
    assert f"{EN('place.row', number=2)} (Judgement): “3”: " in describe(refused[0], EN)


def test_editing_the_hierarchy_keeps_the_study_sound():
    start = example("refinery")
    split = asset_edits.with_criterion(asset_edits.with_criterion(start, "Spares", "cost"), "Labour", "cost")
    split = asset_edits.with_criteria_judgement("cost", split, "Labour", "Spares", "3")
    assert weights(split)["Labour"] == pytest.approx(0.75 * weights(start)["cost"])
    assert not errors(check(split))
    assert asset_edits.without_criterion(asset_edits.without_criterion(split, "Spares"), "Labour") == start
    assert list(weights(asset_edits.without_criterion(split, "cost"))) == ["frequency", "detection", "severity"]
