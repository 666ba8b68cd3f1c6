"""Each rule with a study that trips it and one that just does not; the hoist; accepting a finding."""

import re

import pytest
from hypothesis import given

import rbm
from benchmarks.studies import grown_hoist
from rbm.examples import example
from rbm.study.edits import with_row
from rbm.study.model import Study
from rbm.study.table import Table
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.review import analysis as review
from rbm.topics.review import present
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.edits.method import with_judgement
from rbm.topics.risk.tables.surveys import TERMS
from tests.strategies import studies
from tests.support import EN, build, says

SIF = {"sif": "S", "code": "M0", "human": "F", "F": 1, "P": 1, "W": 4}  # 6: SIL2
PART = {"sif": "S", "voting": "1oo1", "proof_test_hours": 8760}
OPTION = {"option": "A", "investment": 1000, "horizon": 1, "life": 10}
RENT = {"rental_price": 10, "rental_days": 300, "discount_rate": "0%"}


def surveyed(count, mode=None, settings=None, **columns):
    """A study of that many modes, each survey given as {expert: terms by index}."""
    tables = {
        name: [
            {"code": f"M{n}", **{e: None if a[n] is None else TERMS[a[n]] for e, a in by.items()}} for n in range(count)
        ]
        for name, by in columns.items()
    }
    experts = [{"expert": name} for name in next(iter(columns.values()))]
    return build(settings, modes=[{"code": f"M{n}", **(mode or {})} for n in range(count)], experts=experts, **tables)


def typed(frequency, severity, **tables):
    return build(modes=[{"code": "M0", "frequency": frequency, "severity": severity}], **tables)


def judged(last):
    """A over B by 3 and B over C by 3. CR = (c + 1/c − 2)/2/0.52 with c = ∛(9/last): 0.130 for 3, 0.071 for 4."""
    return [("A", "B", 3), ("B", "C", 3), ("A", "C", last)]


def of_experts(last, **more):
    rows = [{"criterion": "age", "expert": a, "other": b, "judgement": j} for a, b, j in judged(last)]
    return build(experts=[{"expert": name} for name in "ABC"], comparisons=rows, **more)


def criteria(last, parent=None):
    rows = [{"criterion": a, "other": b, "judgement": j, "parent": parent} for a, b, j in judged(last)]
    top = [{"criterion": parent, "other": "D", "judgement": 1}] if parent else []
    names = "ABCD" if parent else "ABC"
    assets = [{"asset": f"P{n}", **dict.fromkeys(names, n)} for n in (1, 2)]
    return {"criteria": top + rows, "assets_ahp": assets}


def profiled(years, judgement):
    experts = [{"expert": "Ana", "experience_years": years}, {"expert": "Luis", "experience_years": 7}]
    row = {"criterion": "experience", "expert": "Luis", "other": "Ana", "judgement": judgement}
    return build(experts=experts, comparisons=[row])


def copied(alike):
    answers = [n % 6 for n in range(10)]
    return surveyed(10, probability={"Ana": answers}, confidence={"Ana": answers[:alike] + [6] * (10 - alike)})


def flat(same, count):
    return surveyed(count, severity={"Ana": [1] * same + [2] * (count - same)})


def doubted(sure, **settings):
    """Fairly high is 0.65, and rank 7 from 0.6: × √0.9 = 0.617 keeps it, × √0.8 = 0.581 does not."""
    return surveyed(1, {"severity": 5}, settings, probability={"Ana": [4]}, confidence={"Ana": [sure]})


def demanded(w, years):
    return typed(2, 2, sif=[SIF | {"W": w}], history=[{"code": "M0", "failures": 1, "years": years}])


def believed(w):
    """Once in 200 years is W 4."""
    return typed(2, 2, sif=[SIF | {"W": w}]).replace(build(modes=[{"code": "M0", "failures_per_year": 0.005}]).tables)


def outlasted(amount):
    """Against 100 a year for 15 years, both growing 8%."""
    options = [{"option": "Old", "investment": 0, "horizon": 3}, {"option": "New", "investment": 0, "horizon": 15}]
    lines = [{"option": n, "amount": a, "growth_optimistic": "8%"} for n, a in (("Old", amount), ("New", 100))]
    return build({"discount_rate": "12%"}, options=options, costs=lines)


def ordered(rate):
    """Two failures in a year: from 0.242 to 7.22 a year."""
    orders = [{"asset": "P", "date": day, "type": "corrective", "code": "M0"} for day in ("2025-01-01", "2026-01-01")]
    return build(modes=[{"code": "M0", "failures_per_year": rate}], work_orders=orders)


def worn(said):
    lives = [{"code": "M0", "age": age} for age in (90, 95, 100, 105, 110)]
    return build(modes=[{"code": "M0"}], lives=lives, strategy=[{"code": "M0", "wears_out": said}])


def recorded(rate):
    """Two failures in two years: at least 0.121 a year."""
    return build(modes=[{"code": "M0", "failures_per_year": rate}], history=[{"code": "M0", "failures": 2, "years": 2}])


def aged(age, taken):
    return build(options=[OPTION | {"age": age, "years_depreciated": taken}])


def taxed(owned):
    return build({"tax_rate": "30%"}, options=[OPTION | {"age": 3, "purchase_cost": 5000, "owned": owned}])


def gloomy(growth, *others):
    """A has 2 × 3,000 − 1,000 − 2,000 (2 + growth): zero at 50%."""
    line = {"option": "A", "name": "Parts", "amount": 2000, "growth_optimistic": "0%", "growth_pessimistic": growth}
    return build(RENT, options=[OPTION | {"horizon": 2}, *others], costs=[line])


RIVAL = {"option": "B", "investment": 5400, "horizon": 2}  # NPV 600: A's at 20%.
CASES = [
    ("confidence-copies-answers", "confidence", copied(9), copied(8)),
    ("inconsistent-comparisons", "age", of_experts(3), of_experts(4)),
    ("inconsistent-comparisons", "criteria", build(**criteria(3)), build(**criteria(4))),
    ("inconsistent-comparisons", "Harm", build(**criteria(3, "Harm")), build(**criteria(4, "Harm"))),
    ("comparison-contradicts-profile", "experience", profiled(6.9, "1/2"), profiled(7, "1/2")),
    ("comparison-contradicts-profile", "experience", profiled(1, "1/3"), profiled(1, "1/1")),
    ("experts-disagree", "M0", *(surveyed(1, severity={"A": [2], "B": [None], "C": [top]}) for top in (6, 5))),
    ("flat-expert", "Ana", flat(18, 20), flat(17, 20)),
    ("flat-expert", "Ana", flat(20, 20), flat(19, 19)),
    ("doubt-lowers-risk", "M0", doubted(5), doubted(6)),
    ("doubt-lowers-risk", "M0", doubted(0), doubted(0, confidence_method="weight")),
    ("severe-below-threshold", "M0", typed(3, 9), typed(3, 8)),
    ("severe-below-threshold", "M0", typed(3, 10), typed(4, 9)),
    ("severe-below-threshold", "M0", *(typed(1, 2, consequences=[{"code": "M0", "human": h}]) for h in (9, 8))),
    ("missing-hazop", "M0", typed(4, 8), typed(5, 6)),
    ("missing-hazop", "M0", typed(9, 9), typed(9, 9, hazop=[{"code": "M0", "deviation": "Falls"}])),
    ("missing-sif", "M0", *(typed(9, 9, hazop=[{"code": "M0", "needs_sif": "yes"}], sif=s) for s in ([], [SIF]))),
    ("missing-action", "M0", typed(4, 8), typed(4, 8, actions=[{"action": "Grease", "codes": "M0"}])),
    ("missing-action", "M0", typed(2, 2, sif=[SIF]), typed(2, 2, sif=[SIF | {"human": "A"}])),
    ("demand-rate-too-low", "S", demanded(4, 100), demanded(4, 101)),
    ("demand-rate-too-low", "S", demanded(7, 1), demanded(8, 1)),
    ("demand-rate-too-low", "S", believed(3), believed(4)),
    ("horizons-mislead", "Old", outlasted(130), outlasted(90)),
    ("record-against-experts", "M0", ordered(7.3), ordered(7.2)),
    ("lives-against-strategy", "M0", worn("no"), worn("yes")),
    ("rate-below-record", "M0", recorded(0.12), recorded(0.13)),
    ("redesign-needed", "S", build(sif=[SIF | {"W": 7}]), build(sif=[SIF | {"W": 6}])),
    ("redesign-needed", "S", build(sif=[SIF | {"W": 9}]), build(sif=[SIF | {"W": None}])),
    # λDU × 4,388 hours against 0.01.
    ("sif-falls-short", "S", *(build(sif=[SIF], sif_design=[PART | {"lambda_du": r}]) for r in (2.28e-6, 2.27e-6))),
    (
        "sif-falls-short",
        "S",
        *(build(sif=[SIF | {"W": 6}], sif_design=[PART | {"lambda_du": 1e-8, "voting": v}]) for v in ("2oo2", "1oo2")),
    ),
    (
        "rental-days-exceed-year",
        "rental_days",
        *(build(RENT | {"rental_days": d}, options=[OPTION]) for d in (367, 366)),
    ),
    ("rental-days-exceed-year", "rental_days", build({"rental_days": 400}), Study()),
    ("value-before-tax", "A", taxed(None), review.RULES["value-before-tax"].remedy(taxed(None))),
    ("value-before-tax", "A", taxed(None), taxed("no")),
    ("depreciation-restarted", "A", aged(10, 0), aged(9.9, 0)),
    ("depreciation-restarted", "A", aged(12, 9.5), aged(12, 10)),
    ("decision-fragile", "A", gloomy("51%"), gloomy("50%")),
    ("decision-fragile", "A", gloomy("21%", RIVAL), gloomy("19%", RIVAL)),
]


def found(study, rule, lang="en"):
    return {f["subject"]: f for f in rbm.analyze(study, lang=lang)["findings"] if f["rule"] == rule}


def message(study, rule, subject):
    return found(study, rule)[subject]["message"]


@pytest.mark.parametrize(("rule", "subject", "trips", "passes"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_trips_and_just_does_not(rule, subject, trips, passes):
    assert (list(found(trips, rule)), list(found(passes, rule))) == ([subject], [])
    english, spanish = (found(trips, rule, lang)[subject]["message"] for lang in ("en", "es"))
    assert english != spanish
    assert not re.search(r"None|\bnan\b|[{}–]|Phrase", english + spanish)


def test_every_rule_has_a_case():
    assert {case[0] for case in CASES} == set(review.RULES)


def test_a_sound_study_has_no_findings():
    sound = build(
        RENT,
        modes=[{"code": "M0"}, {"code": "M1"}],
        experts=[{"expert": "Ana", "age": 50}, {"expert": "Luis", "age": 30}],
        comparisons=[{"criterion": "age", "expert": "Ana", "other": "Luis", "judgement": 5}],
        probability=[{"code": "M0", "Ana": "high", "Luis": "fairly high"}, {"code": "M1", "Ana": "low", "Luis": "low"}],
        severity=[{"code": "M0", "Ana": "very high", "Luis": "very high"}, {"code": "M1", "Ana": "low"}],
        confidence=[{"code": code, "Ana": "very high", "Luis": "very high"} for code in ("M0", "M1")],
        hazop=[{"code": "M0", "needs_sif": "yes"}],
        sif=[SIF | {"human": "E", "W": 6}],
        sif_design=[PART | {"lambda_du": 5e-7}],
        actions=[{"action": "Inspect", "codes": "M0", "every": "1 month"}],
        history=[{"code": "M0", "failures": 1, "years": 20}],
        options=[OPTION],
    )
    assert ranking(sound).by_code["M0"].zone == "critical"
    assert rbm.analyze(sound)["findings"] == []
    assert present.headline(sound, EN).sentence == EN("review.clean")
    assert present.section(Study(), EN) is None


def test_the_hoist(hoist):
    subjects = {
        "confidence-copies-answers": {"confidence"},
        "inconsistent-comparisons": {"experience", "education"},
        "comparison-contradicts-profile": {"experience", "education"},
        "demand-rate-too-low": {"SIF001"},
        "redesign-needed": {"SIF002"},
        "rental-days-exceed-year": {"rental_days"},
        "depreciation-restarted": {"A"},
        "decision-fragile": {"B"},
    }
    assert {rule: set(found(hoist, rule)) for rule in subjects} == subjects
    said = message(hoist, "demand-rate-too-low", "SIF001")
    assert says(said, "rule.demand-rate-too-low.change", w=8, after="NO", before="SIL3")  # F, with 2 + 1 + 8.
    assert says(said, "rule.demand-rate-too-low.why")
    assert not found(hoist.replace({"history": Table()}), "demand-rate-too-low")  # A survey gives no rate.


def test_what_would_change_is_what_fixing_changes(hoist):
    fixed = {
        ("rental-days-exceed-year", "rental_days"): rbm.change(hoist, rental_days=365),
        ("depreciation-restarted", "A"): with_row(hoist, "options", {"option": "A"}, {"years_depreciated": 10}),
    }
    for (rule, subject), study in fixed.items():
        assert not found(study, rule)
        after = EN.money(compare(study).by_name["A"].npv, "COP")
        assert says(message(hoist, rule, subject), "review.npv", after=after, option="Keep the present hoist (A)")
    weighed = ranking(rbm.change(hoist, confidence_method="weight")).by_code
    for code, finding in found(hoist, "doubt-lowers-risk").items():
        zone = EN(f"review.zone.{weighed[code].zone}")
        assert says(finding["message"], "rule.doubt-lowers-risk.change", zone=zone, npr=weighed[code].npr)
    plain = ranking(hoist.replace({"confidence": Table()})).by_code
    moved = [mode.code for mode in ranking(hoist).modes if plain[mode.code].zone != mode.zone]
    said = message(hoist, "confidence-copies-answers", "confidence")
    assert [mode.code for mode in ranking(hoist).modes if f"({mode.code})" in said] == moved
    revised = weights(with_judgement(hoist, "education", "Expert 5", "Expert 1", "3"))
    weight = revised.values[revised.experts.index("Expert 1")]
    assert says(message(hoist, "comparison-contradicts-profile", "education"), "review.weight_moves", after=weight)


def test_what_would_change_by_hand():
    split = surveyed(1, {"severity": 6}, probability={"Ana": [0], "Luis": [6]})
    calm, critical = EN("review.zone.non-critical"), EN("review.zone.critical")
    said = message(split, "experts-disagree", "M0")
    assert says(said, "rule.experts-disagree.change", one=calm, low=12, other=critical, high=60)
    said = message(typed(2, 10), "severe-below-threshold", "M0")
    assert says(said, "rule.severe-below-threshold.change", needed=4, frequency=2)
    said = message(build(sif=[SIF | {"W": 9}]), "redesign-needed", "S")
    assert says(said, "rule.redesign-needed.change", w=6, after="SIL3")
    dull = surveyed(20, {"severity": 6}, probability={"Ana": [0] * 20, "Luis": [6] + [0, 1] * 9 + [1]})
    assert says(message(dull, "flat-expert", "Ana"), "review.moves", before=calm, after=critical, codes="M0")


def test_an_asset_criterion_and_an_experts_of_one_name_stay_apart():
    assert list(found(of_experts(3, **criteria(3, "age")), "inconsistent-comparisons")) == ["age", "assets: age"]


def test_findings_show_on_the_pages_that_they_touch(hoist):
    def rules(study, page):
        return {group.rule.id for group in review.groups(study, page)}

    assert rules(hoist, "costs") == {
        "rental-days-exceed-year",
        "value-before-tax",
        "depreciation-restarted",
        "decision-fragile",
    }
    assert (rules(hoist, "assets"), rules(build(**criteria(3)), "experts")) == (set(), set())
    assert rules(build(**criteria(3)), "assets") == {"inconsistent-comparisons"}


def test_an_acceptance_is_saved_and_lapses_with_its_facts(hoist, tmp_path):
    rule = "rental-days-exceed-year"
    accepted = review.accept(hoist, rule, ["rental_days"], "=Double shifts")
    rbm.save(accepted, tmp_path / "study.xlsx", lang="es")
    entry = found(rbm.change(rbm.load(tmp_path / "study.xlsx"), discount_rate="12%"), rule)["rental_days"]
    assert (entry["accepted"], entry["reason"]) == (True, "=Double shifts")
    worse = rbm.change(accepted, rental_days=4200)
    assert not found(worse, rule)["rental_days"]["accepted"]
    assert "=Double shifts" in present.findings.reopened(worse, EN, review.groups(worse, "costs")[0])
    assert found(review.accept(worse, rule, ["rental_days"], "Ten hoists"), rule)["rental_days"]["accepted"]
    assert review.reopen(accepted, rule, ["rental_days"]) == hoist
    fixed = rbm.change(accepted, rental_days=300)
    assert review.lapsed(fixed) == {rule: ["rental_days"]}
    assert not review.without_lapsed(fixed).has("accepted_findings")


def test_every_finding_stays_accepted_through_a_workbook(hoist, tmp_path):
    for group in review.groups(hoist):
        hoist = review.accept(hoist, group.rule.id, [finding.subject for finding in group.open], "Seen")
    rbm.save(hoist, tmp_path / "study.xlsx")
    assert {finding["accepted"] for finding in rbm.analyze(rbm.load(tmp_path / "study.xlsx"))["findings"]} == {True}


def test_an_acceptance_written_by_hand_needs_no_fingerprint():
    row = {"rule": "missing-hazop", "subject": "M0", "reason": "Covered by the maker's"}
    assert found(typed(9, 9, accepted_findings=[row]), "missing-hazop")["M0"]["accepted"]


def test_the_report_has_a_row_for_each_kind():
    study = grown_hoist(281)
    entries = rbm.analyze(study)["findings"]
    assert len(entries) == len({(entry["rule"], entry["subject"]) for entry in entries}) > 60
    assert len(present.section(study, EN).listings[0]) == len({entry["rule"] for entry in entries})


def test_both_languages_of_an_example_find_the_same():
    english, spanish = (review.records(example("hoist", lang)) for lang in ("en", "es"))
    assert english == spanish


@given(studies())
def test_any_study_can_be_reviewed(study):
    for entry in rbm.analyze(study, lang="es")["findings"]:
        assert not re.search(r"\bnan\b|–", entry["message"])
