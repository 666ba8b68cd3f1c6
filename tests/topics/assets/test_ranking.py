"""The flowchart and the formula models, against published figures and hand calculations."""

from itertools import product

import pytest
from scipy.stats import spearmanr

from rbm.examples import example
from rbm.exporting.workbook import study_workbook, template
from rbm.importing import read_paths
from rbm.present.problems import describe
from rbm.study.model import Study
from rbm.study.problems import errors
from rbm.topics.assets import edits as asset_edits
from rbm.topics.assets.analysis import records
from rbm.topics.assets.analysis.agreement import between_models
from rbm.topics.assets.analysis.ranking import questions, ranking, totals
from rbm.topics.assets.present import delphi, explain, section
from rbm.topics.assets.tables.models import MODELS
from tests.support import EN, ES, assert_valid_chart, attempt, build, says

CTR = {"asset": "Pump", "FF": 2, "IO": 5, "FO": 2, "CM": 1, "SHA": 3}
MCR = {"asset": "Pump", "FF": 2, "SHA": 1, "IC": 1, "IP": 1, "BM": 1, "CM": 1}
TUGS = {
    "asset": "Tugs",
    "frequency_measured": 29.14,
    "serves": "passengers; movements; cargo",
    "repair_time_measured": 9.96,
    "schedule_impact": 1,
    "units": 14,
    "repair_cost_measured": 107.73,
    "safety": "no",
    "environment": 0,
}


def only(model, row, settings=None, **tables):
    return ranking(build(settings, **{f"assets_{model}": [row]}, **tables), model).assets[0]


def test_the_airport_s_published_scores_and_zones(published):
    found = records(example("airport"))
    assert len(found) == 28
    assert {a["asset"]: a["score"] for a in found} == pytest.approx(published["airport"]["score"], abs=0.0501)
    assert {a["asset"]: a["zone"] for a in found} == published["airport"]["zone"]


def test_the_airport_check_from_measured_values():
    tugs = only("airport", TUGS, {"passengers": 2_706_880})
    assert (round(tugs.score, 1), tugs.zone) == (66.2, "medium")


@pytest.mark.parametrize(
    ("serves", "traffic", "incidence"),
    [
        ("cargo", 9, 1),
        ("movements + cargo", 2, 1.1),
        ("carga y pasajeros", 6, 1.1),
        ("baggage", 6, 1),
        ("fire", 6, 1.2),
    ],
)
def test_traffic_follows_what_is_served(serves, traffic, incidence):
    volumes = {"airport_passengers": 5e6, "airport_movements": 20_000, "airport_cargo": 50_001}
    given = only("airport", {**TUGS, "serves": serves}, volumes).given
    assert (given["traffic"].points, given["incidence"].points) == (traffic, incidence)


CTR_ZONES = {
    4: "medium medium high high high",
    3: "medium medium medium high high",
    2: "low low medium high high",
    1: "low low low medium high",
}
MCR_ZONES = {
    5: ["high", "very high", "very high", "very high", "very high"],
    4: ["high", "high", "high", "high", "very high"],
    3: ["medium", "medium", "medium", "high", "very high"],
    2: ["low", "low", "low", "medium", "medium"],
    1: ["low", "low", "low", "medium", "medium"],
}


def every(model, **scales):
    """An asset for each combination of points, with its result."""
    rows = [{"asset": str(points), **dict(zip(scales, points, strict=True))} for points in product(*scales.values())]
    found = ranking(build(**{f"assets_{model}": rows}), model).by_name
    return [(row, found[row["asset"]]) for row in rows]


def test_every_cell_of_the_ctr_matrix_and_every_edge():
    edges = set()
    for row, asset in every("ctr", FF=(1, 2, 3, 4), IO=(1, 3, 5, 7, 10), FO=(1, 2, 4), CM=(1, 2), SHA=(1, 3, 6, 8)):
        c = row["IO"] * row["FO"] + row["CM"] + row["SHA"]
        assert (asset.score, asset.zone) == (row["FF"] * c, CTR_ZONES[row["FF"]].split()[(c - 1) // 10])
        edges |= {(row["FF"], c)} if c % 10 == 0 else set()
    assert edges == set(product((1, 2, 3, 4), (10, 20, 30, 50)))


@pytest.mark.parametrize("frequency", CTR_ZONES)
def test_the_ctr_edge_at_40_which_only_a_changed_scale_reaches(frequency):
    levels = [{"model": "ctr", "factor": "CM", "points": 4}]
    pump = only("ctr", {"asset": "X", "FF": frequency, "IO": 7, "FO": 4, "CM": 4, "SHA": 8}, asset_scales=levels)
    assert (pump.place[1], pump.zone) == (40, CTR_ZONES[frequency].split()[3])


def test_every_cell_of_the_mcr_matrix_and_every_edge():
    edges, five = set(), (1, 2, 3, 4, 5)
    for row, asset in every("mcr", FF=five, SHA=(1, 3, 5), IC=five, IP=five, BM=(1, 3, 5), CM=five):
        total = sum(row[name] for name in ("SHA", "IC", "IP", "BM", "CM"))
        assert asset.zone == MCR_ZONES[row["FF"]][(total - 1) // 5]
        assert asset.score == pytest.approx(row["FF"] * total / 5)
        edges |= {(row["FF"], total)} if total % 5 == 0 else set()
    assert len(edges) == 25


@pytest.mark.parametrize(
    ("model", "factor", "expected"),
    [
        ("ctr", "FF", {0.49: 1, 0.5: 2, 1: 2, 1.01: 3, 2: 3, 2.01: 4}),
        ("ctr", "IO", {"9.9%": 1, "10%": 3, "24.5%": 3, 0.25: 5, "74.5%": 7, "75%": 10, 1: 10}),
        ("ctr", "CM", {20_000: 1, 20_001: 2}),
        ("mcr", "FF", {0.19: 1, 0.2: 2, 0.33: 2, 1 / 3: 3, "1/3": 3, 1: 4, 3: 4, 3.1: 5}),
        ("mcr", "CM", {"30%": 3, 1: 5, "150%": 5}),
        ("flowchart", "F", {4.9: "A", 5: "B", 10: "B", 10.1: "C"}),
        ("flowchart", "M", {44: "C", 45: "B", 90: "B", 91: "A"}),
        ("airport", "schedule_impact", {"5%": 0.05, "25%": 0.3, "75%": 0.5, "95%": 0.8, "96%": 1}),
    ],
)
def test_bands_at_their_limits(model, factor, expected):
    assert {v: only(model, {"asset": "X", f"{factor}_measured": v}).given[factor].points for v in expected} == expected


def test_every_path_of_the_flowchart():
    for row, asset in every("flowchart", **dict.fromkeys("ESQWDFM", "ABC")):
        harm, stops = "A" in (row["E"], row["S"], row["Q"]), row["W"] != "C" and row["D"] == "A"
        assert asset.zone == ("A" if harm or stops else "C" if "C" in (row["F"], row["M"]) else "B")


def route(*rows):
    return [dict(zip(("question", "if_A", "if_B", "if_C"), row, strict=True)) for row in rows]


def test_only_the_questions_on_the_path_are_needed_and_the_route_can_change():
    row = {"asset": "X", "E": "c", "S": "time off work"}
    assert only("flowchart", row).path == ("E", "S", "A")
    assert only("flowchart", row, flowchart_route=route("SEBC", "EAAB")).zone == "B"
    assert only("flowchart", {**row, "S": "B"}).missing == ("Q",)


def test_a_study_s_own_bands_matrix_and_zones():
    bands = [{"model": "ctr", "factor": "CM", "points": p, "up_to": limit} for p, limit in ((9, None), (1, 50))]
    cells = [{"model": "CTR", "frequency": 4, "consequence": c, "zone": z} for c, z in ((21, "low"), (22, "muy alta"))]
    pump = only("ctr", {**CTR, "CM": None, "CM_measured": 51}, asset_scales=bands, asset_matrices=cells)
    assert (pump.score, pump.zone) == (2 * (5 * 2 + 9 + 3), "very high")
    zones = [{"model": "airport", "zone": "high", "above": 60}]
    assert only("airport", TUGS, {"passengers": 2e6}, asset_zones=zones).zone == "high"


def test_transmission_and_zones_by_thirds():
    costs = {"a": 70, "b": 40, "c": 40.01, "d": 10}
    rows = [
        {"asset": n, "group": n < "c", "CC": c, "CIS": 15, "CR": 5, "FI": 0.1, "FS": 3, "FMA": 2}
        for n, c in costs.items()
    ]
    study = build(assets_transmission=rows)
    assert [(a["asset"], a["zone"]) for a in records(study)] == [
        ("a", "high"),
        ("c", "high"),
        ("b", "medium"),
        ("d", "low"),
    ]
    assert [sum(total.scores.values()) for total in totals(study, "transmission")] == pytest.approx([90, 54.006])


def panel(**answers):
    return [{"asset": "Lift", "factor": f, **dict(zip("vwxyz", given, strict=True))} for f, given in answers.items()]


def test_a_delphi_panel_alone_rates_its_assets():
    study = build(
        delphi=panel(frequency=(3, 3, 3, 1, 2), consecuencia=(2, 2, 5, 5, 1), detectability=(4, 4, None, 1, None))
    )
    assert [(q.found.answer, q.found.concordance, q.settled) for q in questions(study)] == [
        (3, 0.6, True),
        (5, 0.4, False),
        (4, 0.4, False),
    ]
    assert records(study)[0]["score"] == 60
    assert delphi.listing(study, EN, True).fields[1].values == ["Consequence", "Detectability"]
    assert says(section(study, EN).headline.sentence, "assets.provisional")
    assert only("hotel", {"asset": "lift", "frequency": 1}, delphi=study.table("delphi").rows).score == 20


def test_an_own_formula_needs_only_its_columns():
    row = {"asset": "Fan", "Daño humano": "2,5", "uso": "50%", "spare": None}
    assert only("custom", row, {"custom_formula": "dano_humano ^ 2 ÷ USO"}).score == 12.5
    assert (
        only("custom", {"asset": "Fan", "area": 2, "t_measured": 3}, {"custom_formula": "area × t_measured"}).score == 6
    )


def test_an_own_formula_with_bands_and_zones():
    boiler = ranking(example("plant", "es"), "custom").by_name["Caldera de vapor"]
    assert (boiler.score, boiler.zone) == (0.8 * (10 + 2 * 5), "high")


def custom(formula, **cells):
    return {"settings": {"custom_formula": formula}, "assets_custom": [{"asset": "Fan", "a": 1, "b": 0, **cells}]}


def scale(*rows):
    return {"asset_scales": [{"model": "ctr", "factor": "IO", "points": 1, **row} for row in rows]}


@pytest.mark.parametrize(
    ("given", "key", "values"),
    [
        ({"assets_ctr": [{**CTR, "IO": 4}]}, "off_scale", {"asset": "Pump", "options": "1, 3, 5, 7, 10"}),
        ({"assets_mcr": [{**MCR, "BM": 2}]}, "off_scale", {"asset": "Pump"}),
        ({"assets_ctr": [{**CTR, "IO_measured": 30}]}, "bare_rate", {"percent": "30", "fraction": "0.3"}),
        ({"assets_ctr": [{**CTR, "FF_measured": -1}]}, "under_least", {"limit": 0}),
        (
            {"assets_flowchart": [{"asset": "X", "E": "D"}]},
            "unknown_term",
            {"options": "A · authorities must be told, B · handled on site, C · no effect"},
        ),
        ({"assets_flowchart": [{"asset": "X", "E": 1}]}, "off_scale", {"asset": "X"}),
        ({"assets_airport": [{**TUGS, "units": 0}]}, "not_above", {"limit": 0}),
        ({"assets_airport": [{**TUGS, "serves": "crago"}]}, "unknown_term_near", {"nearest": "cargo"}),
        (custom("a / b"), "formula_divides_by_zero", {}),
        (custom("a * harn", harm=1), "formula_unknown_near", {"name": "harn", "nearest": "harm"}),
        (custom("a * group"), "formula_unknown_name", {"name": "group"}),
        (custom("open(a)"), "formula_not_arithmetic", {}),
        (custom("a", A=2), "column_twice", {}),
        (custom("c", c_measured=2), "no_bands", {}),
        ({"settings": {"custom_formula": "a; b"}}, "formula_unexpected", {}),
        ({"flowchart_route": route("EASS", "SAEC")}, "route_loops", {}),
        ({"flowchart_route": route("EASC")}, "route_dead_end", {}),
        (scale({"up_to": 0.1}, {}, {}), "band_open_twice", {}),
        (scale({"up_to": 15}), "bare_rate", {"percent": "15"}),
        (scale({"points": "A"}), "not_a_number", {}),
        (scale({"factor": "BM"}), "unknown_term", {"options": "FF, IO, FO, CM, SHA"}),
        ({"asset_zones": [{"model": "hotel", "zone": z, "above": 5} for z in ("high", "medium")]}, "must_rise", {}),
        (
            {"asset_matrices": [{"model": "ctr", "frequency": n, "consequence": n, "zone": "low"} for n in (1, 2)]},
            "matrix_cell_missing",
            {},
        ),
    ],
)
def test_bad_input_is_named(given, key, values):
    refused = errors(attempt(**given)[1])
    assert refused[0].key == key
    assert says(describe(refused[0], EN), f"problem.{key}", **values)
    assert describe(refused[0], ES)


@pytest.mark.parametrize(
    ("given", "row", "cell"),
    [
        ({"assets_ctr": [{**CTR, "IO": 4}]}, 1, "(Production impact (IO)): “4”"),
        ({"assets_airport": [{**TUGS, "units": 0}]}, 1, "(Units): “0”"),
        (custom("a / b"), 1, "(Asset): “Fan”"),
        ({"flowchart_route": route("EASS", "SAEC")}, 2, "(If B): “E”"),
    ],
)
def test_bad_input_is_placed(given, row, cell):
    assert f"{EN('place.row', number=row)} {cell}: " in describe(errors(attempt(**given)[1])[0], EN)


@pytest.mark.parametrize(
    ("given", "key", "zone"),
    [
        ({"assets_ctr": [{**CTR, "FO": None}]}, "factor_blank", "not rated"),
        ({"assets_ctr": [{**CTR, "FF_measured": 9}]}, "points_overrule", "low"),
        ({"assets_airport": [TUGS]}, "volume_missing", "not rated"),
        (custom(None), "formula_missing", "not rated"),
    ],
)
def test_what_is_lacking_is_warned_of(given, key, zone):
    study, problems = attempt(**given)
    assert [(problem.key, problem.warning) for problem in problems] == [(key, True)]
    assert records(study)[0]["zone"] == zone
    assert section(study, ES).listings


def test_agreement_between_models_is_spearman_s():
    study = example("plant")
    ctr, mcr = (ranking(study, name).by_name for name in ("ctr", "mcr"))
    expected = spearmanr([ctr[name].score for name in ctr], [round(mcr[name].score, 9) for name in ctr]).statistic
    assert between_models(study)["ctr", "mcr"].correlation == pytest.approx(expected)
    assert ("ctr", "hotel") not in between_models(study)


def test_the_explanation_shows_the_arithmetic():
    sentence, factors = explain.why(example("plant"), EN, "ctr", "Filler")
    assert "FF × (IO × FO + CM + SHA) = 4 × (7 × 4 + 2 + 3) = 132." in sentence
    assert [field.values[1] for field in factors.fields[2:]] == [
        "from 50% to under 75% of production",
        EN("assets.source.measured", value="55% of production"),
    ]


@pytest.mark.parametrize("t", [EN, ES], ids=["en", "es"])
def test_everything_survives_a_workbook(t, tmp_path):
    plant = example("plant", t.code)
    scales = plant.table("asset_scales").with_cells(0, {"description": "our own words"})
    study = asset_edits.with_criterion(
        plant.replace({**example("refinery").tables, "asset_scales": scales}), "Spares", "cost"
    )
    study = study.replace(build(assets_airport=[TUGS], flowchart_route=route("SEBC", "EAAB")).tables)
    study = asset_edits.with_assets_compared(study, "severity")
    (path := tmp_path / "study.xlsx").write_bytes(study_workbook(study, t))
    assert read_paths([path]).study == study


@pytest.mark.parametrize("t", [EN, ES], ids=["en", "es"])
@pytest.mark.parametrize("name", MODELS)
def test_a_template_holds_the_model_s_defaults(name, t, tmp_path):
    (path := tmp_path / "template.xlsx").write_bytes(template(t, *asset_edits.template(Study(), name, t.code)))
    assert not (read_paths([path]).study or Study()).tables
    assert not [problem for problem in read_paths([path]).problems if problem.row is not None]


def test_a_large_plant_s_charts_stay_small():
    rows = [
        {**CTR, "asset": f"Pump {n}", "group": f"Area {n % 90}", "FF": 1 + n % 4, "prior_rank": n + 1}
        for n in range(2000)
    ]
    found = section(build(assets_ctr=rows), EN)
    assert len(found.listings[0]) == 2000
    assert says(found.charts[0].title, "assets.capped", shown=40, total="2,000")
    for chart in found.charts:
        assert len(chart.spec["data"]["values"]) < 60
        assert_valid_chart(chart)
