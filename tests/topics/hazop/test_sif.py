"""The risk graph and the design check."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rbm.methods import pfd, risk_graph
from rbm.methods.pfd import Subsystem
from rbm.study import held
from rbm.study.schema import TABLES
from rbm.topics.hazop.analysis import sif
from rbm.topics.hazop.present import design as design_words
from rbm.topics.hazop.present import names
from rbm.topics.review import analysis as review
from tests.support import EN, ES, attempt, build, says

PRINTED = """
    F  NR  SIL1 SIL2 SIL3 SIL4 NO
    E  NR  NR   SIL1 SIL2 SIL3 SIL4
    D  OK  NR   NR   SIL1 SIL2 SIL3
    C  OK  OK   NR   NR   SIL1 SIL2
    B  OK  OK   OK   NR   NR   SIL1
    A  OK  OK   OK   OK   NR   NR"""
CELLS = [(line.split()[0], n, cell) for line in PRINTED.strip().split("\n") for n, cell in enumerate(line.split()[1:])]
SIL2 = {"sif": "S", "human": "F", "environmental": "A", "financial": "A", "F": 1, "P": 1, "W": 4}
PART = {"sif": "S", "voting": "1oo1", "lambda_du": 5e-7, "proof_test_hours": 8760}


def event(**cells):
    return sif.events(build(sif=[SIL2 | cells]))["S"]


@pytest.mark.parametrize(("grade", "band", "expected"), CELLS)
def test_every_cell_at_both_ends_of_its_band(grade, band, expected):
    for total in (2 * band + 1, 2 * band + 2):
        w = min(total, 9)
        f = min(total - w, 2)
        assert event(human=grade, W=w, F=f, P=total - w - f).outcomes["human"] == expected


@pytest.mark.parametrize(("share", "f"), [(0, 0), (0.0099, 0), (0.01, 1), (0.1 * 0.1, 1), (0.1, 1), (0.1001, 2)])
def test_exposure_edges(share, f):
    assert event(F=None, exposed_share=share).ratings["F"] == f


@pytest.mark.parametrize(("years", "w"), [(3, 8), (10, 7), (30, 6), (100, 5), (300, 4), (1000, 3), (10_000, 2)])
def test_a_demand_edge_takes_the_higher_w(years, w):
    assert [event(W=None, demand_rate=1 / y).ratings["W"] for y in (years, years * 1.001)] == [w, w - 1]


def test_exactly_one_demand_a_year_is_8():
    assert [risk_graph.demand_rating(rate) for rate in (1.001, 1, 0.999)] == [9, 8, 8]


@pytest.mark.parametrize("sil", [1, 2, 3, 4])
def test_a_sil_excludes_its_upper_pfd(sil):
    assert [pfd.sil_reached(0.1**sil * factor) for factor in (1, 0.999, 0.1)] == [sil - 1, sil, sil]


def test_the_hoist(hoist, published):
    assert {r["sif"]: r["required"] for r in sif.records(hoist)} == published["hoist"]["sil"]
    assert sif.events(hoist)["SIF002"].outcomes["environmental"] == "NR"
    assert sif.rated_again(hoist, sif.events(hoist)["SIF001"], W=8).required == "NO"
    assert (names.pfd_range(3, EN), names.risk_reduction(3, ES)) == (
        EN("sif.pfd_between", low="0.0001", high="0.001"),
        ES("sif.reduction_between", low="1.000", high="10.000"),
    )


def test_the_worst_harm_governs_and_a_gap_is_not_guessed():
    assert event(human="A", environmental="catastrófica").required == "SIL2"
    assert (event(P=None).required, event(P=None).missing) == (None, ["P"])
    assert event(human=None, environmental=None, financial=None).required is None


def test_a_rating_that_disagrees_with_its_figure_takes_the_higher_and_warns():
    study, problems = attempt(sif=[SIL2 | {"demand_rate": 0.5}])
    assert (sif.events(study)["S"].ratings["W"], [p.key for p in problems]) == (8, ["rating_disagrees"])


def test_the_matrix_can_be_recalibrated():
    rows = [dict(row) for row in TABLES["risk_graph"].defaults]
    rows[0]["sum_5_6"] = "SIL 3"
    assert sif.records(build(sif=[SIL2], risk_graph=rows))[0]["required"] == "SIL3"
    assert [p.key for p in attempt(risk_graph=rows[1:])[1]] == ["rows_needed"]
    rows[0]["sum_5_6"] = "OK"
    assert [(p.key, p.column) for p in attempt(risk_graph=rows)[1]] == [("graph_falls", "sum_5_6")]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({}, "2.2e-03"),
        ({"voting": "2oo2"}, "4.4e-03"),
        ({"voting": "1oo2", "lambda_du": 5e-8, "lambda_dd": 4.5e-7, "beta": 0.02, "beta_d": 0.01}, "4.5e-06"),
        ({"voting": "2oo3", "lambda_du": 5e-8, "lambda_dd": 4.5e-7, "beta": 0.02, "beta_d": 0.01}, "4.6e-06"),
        ({"voting": "1oo2", "lambda_du": 5e-6, "beta": 0.1, "test_coverage": 0.9, "mission_hours": 87600}, "6.0e-03"),
        ({"lambda_du": 0}, "0.0e+00"),
    ],
)
def test_pfd_checks(cells, expected):
    assert f"{sif.records(build(sif=[SIL2], sif_design=[PART | cells]))[0]['pfd']:.1e}" == expected


@pytest.mark.parametrize(("voting", "must_work", "channels"), [(v, int(v[0]), int(v[3])) for v in pfd.FAULT_TOLERANCE])
def test_pfd_agrees_with_the_exact_average_of_independent_channels(voting, must_work, channels):
    from scipy import integrate, stats

    def failed(hours):
        return stats.binom.cdf(must_work - 1, channels, stats.expon.sf(2e-7 * hours))

    exact = integrate.quad(failed, 0, 8760)[0] / 8760
    assert pfd.pfd(Subsystem(voting, 2e-7, 8760, beta=0, repair_hours=0)) == pytest.approx(exact, rel=0.003)


@pytest.mark.parametrize(
    ("rating", "cells", "verdict"),
    [
        ({}, {}, "meets"),
        ({}, {"lambda_du": 5e-6}, "fails_pfd"),
        ({"W": 6}, {"lambda_du": 1e-7}, "fails_tolerance"),
        ({"W": 6}, {}, "fails_both"),
        ({"W": 6}, {"voting": "2oo3", "beta": 0.1}, "meets"),
        ({"W": 8}, {"voting": "2oo3", "beta": 0.01}, "fails_tolerance"),
        ({"W": 8}, {"voting": "1oo3", "beta": 0.01}, "meets"),
        ({}, {"lambda_du": 1e-5, "proof_test_hours": 10_000}, "fails_pfd"),
        ({}, {"lambda_du": 1e-5, "proof_test_hours": 10_001}, "outside_range"),
        ({}, {"lambda_dd": 0.5}, "outside_range"),
        ({"W": 9, "F": 0}, {}, "high_demand"),
        ({"W": None}, {}, "unrated"),
        ({"human": "A"}, {}, "not_needed"),
        ({"W": 8, "F": 2}, {}, "never_enough"),
    ],
)
def test_verdicts(rating, cells, verdict):
    study = build(sif=[SIL2 | rating], sif_design=[PART | cells])
    record = sif.records(study)[0]
    assert (record["design"], record["pfd"] is None) == (verdict, verdict in ("outside_range", "high_demand"))
    said = design_words.answer(study, EN, "S")[0].sentence
    assert says(said, "design.verdict.high_demand") == (record["design"] == "high_demand")
    assert not says(said, "design.verdict.outside_range")


def test_subsystems_add_up_and_an_absent_one_is_named():
    parts = [PART | {"subsystem": "sensor"}, PART | {"subsystem": "lógica", "lambda_du": 1.5e-6}]
    study = build(sif=[SIL2], sif_design=parts)
    assert sif.designs(study)["S"].pfd == pytest.approx(2e-6 * (4380 + 8))
    assert design_words.listing(study, EN, "S").fields[3].texts(EN) == ["25.0%", "75.0%"]
    assert says(design_words.answer(study, EN, "S")[0].sentence, "design.verdict.incomplete", parts="final elements")


def test_a_pfd_just_under_its_limit_is_not_shown_as_the_limit():
    study = build(sif=[SIL2], sif_design=[PART | {"lambda_du": 1e-6, "proof_test_hours": 19_970}])
    assert says(design_words.answer(study, EN, "S")[0].sentence, "design.verdict.meets", pfd="0.009992")


@given(st.sampled_from(list(pfd.FAULT_TOLERANCE)), st.floats(1e-9, 1e-4), st.integers(1, 4))
def test_the_longest_interval_meets_the_sil_and_an_hour_more_does_not(voting, rate, sil):
    parts = [Subsystem(voting, rate, 8760)]
    hours = pfd.longest_interval(parts, sil) or 0
    assert not hours or (pfd.pfd_at(parts, hours) < 10**-sil and pfd.in_range(rate, hours))
    assert hours == pfd.longest_valid(parts) or pfd.pfd_at(parts, hours + 1) >= 10**-sil * (1 - 1e-9)


@pytest.mark.parametrize(
    ("table", "column", "value", "cause"),
    [
        ("sif", "human", "G", "unknown_term"),
        ("sif", "F", 3, "out_of_range"),
        ("sif", "P", 2, "out_of_range"),
        ("sif", "W", 0, "out_of_range"),
        ("sif", "W", 4.5, "not_whole"),
        ("sif_design", "voting", "3oo2", "unknown_term"),
        ("sif_design", "beta", "150%", "out_of_range"),
        ("sif_design", "beta", -0.1, "out_of_range"),
        ("sif_design", "beta", 2, "bare_rate"),
        ("sif_design", "lambda_du", 500, "out_of_range"),
        ("sif_design", "sif", "T", "unknown_reference"),
    ],
)
def test_bad_cells_are_refused(table, column, value, cause):
    tables = {"sif": [dict(SIL2)], "sif_design": [PART | {"test_coverage": 1}]}
    tables[table][0][column] = value
    (problem,) = attempt(**tables)[1]
    assert (problem.table, problem.row, problem.column, problem.warning) == (table, 0, column, False)
    assert problem.key.startswith(cause)


def test_optimistic_blanks_are_not_assumed():
    assert [p.key for p in attempt(sif=[SIL2], sif_design=[PART | {"test_coverage": 0.9}])[1]] == ["mission_needed"]
    study, problems = attempt(sif=[SIL2], sif_design=[PART | {"voting": "1oo2"}])
    assert [p.key for p in problems] == ["beta_assumed", "coverage_assumed"]
    assert sif.designs(study)["S"].pfd > 0.1 * 5e-7 * 4380


def standing(study):
    (record,) = sif.records(study)
    return record["design"], record["region"], len(review.RULES["sif-falls-short"].findings(study))


@pytest.mark.parametrize(
    ("names", "whole"),
    [
        (["sensors"], False),
        (["Transmisor de presión"], False),
        (["PT-101", "Safety PLC"], False),
        (["final elements", "logic"], False),
        (["Gizmo"], False),
        (["logic", None], False),
        (["Limit switch", "Freno"], True),
        (["sensors", "Gizmo"], True),
        (["Whole function"], True),
        ([None], True),
    ],
)
def test_a_part_of_a_function_meets_no_sil(names, whole):
    study = build(sif=[SIL2], sif_design=[PART | {"subsystem": name} for name in names])
    assert standing(study) == (("meets", "tolerable", 0) if whole else ("incomplete", "needs-function", 1))


def test_a_design_with_a_draft_row_meets_no_sil():
    study = build(sif=[SIL2], sif_design=[PART | {"subsystem": name} for name in ("sensors", "final elements")])

    def drafted(name):
        change = {"was": None, "now": {"sif": name, "subsystem": "Brake", "lambda_du": "1e-5 or so"}}
        return held.with_held(study, "sif_design", (json.dumps(change),))

    assert (standing(drafted("S")), standing(drafted("T"))) == (("draft", "needs-function", 1), standing(study))
    assert standing(study)[0] == "meets"


def test_a_design_too_weak_for_the_equations_does_not_meet_its_sil():
    study = build(sif=[SIL2], sif_design=[PART | {"lambda_du": 2e-5}])
    assert standing(study) == ("outside_range", "needs-function", 1)
    assert design_words.verdict(sif.designs(study)["S"], EN).tone == "high"
