"""Worksheets in which several columns could have one role, or none seems to. Every sheet here is made up."""

import pytest

from rbm.importing.layout import Correction
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings, xlsx

RANKS = ("severity", "frequency", "detection")
LEAK = [("Leak", 7, 4, 3)]


def modes(source, *names, **options):
    return columns(study_of(source, **options), "modes", *names)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Failure mode|Sev. class|Severity|Occurrence|Detection", "Leak|2|7|4|3"),
        ("Failure mode|Failure probability|S|Occurrence|D", "Leak|0.02|7|4|3"),
        ("Modo de falla|Frecuencia (fallas/año)|S|Ocurrencia|D", "Leak|2|7|4|3"),
        ("Modo de falla|Severidad ambiental|Severidad|O|D", "Leak|2|7|4|3"),
        ("Failure mode|S|O|D|Criticality (S x O)", "Leak|7|4|3|28"),
        ("Failure mode|S|O|D|RPN rank|RPN|% RPN reduction", "Leak|7|4|3|1|84|50"),
        ("Failure mode|S|O|D|Residual RPN", "Leak|7|4|3|20"),
        ("Failure mode and cause|S|O|Detection method|D", "Leak|7|4|NDT|3"),
        ("Mode de défaillance|Détection|F|G|N|C", "Leak|Visuel|4|7|3|84"),
        ("Failure mode (FM)|B|A|E|AP", "Leak|7|4|3|M"),
        ("Modo de falla (causa de la falla)|S|O|D", "Leak|7|4|3"),
        ("Failure mode|O/S/D", "Leak|4/7/3"),
        ("Risque|Gravité|Probabilité|Détectabilité", "Leak|🔴 7|**4**|3 (visible)"),
        ("Failure mode|Severity of effect on target|O|D", "Leak|7|4|3"),
        ("Failure mode|How severe is the effect?|How often does it occur?|D", "Leak|7|4|3"),
        ("Finding|Sev|Occ|Det|RPN", "Leak|7.0|4.0|3.0|84"),
        ("Component|Model|S|O|D|RPN", "Leak|X2|7|4|3|84"),
        ("Modo de falla|Descripción del modo de falla|S|O|D", "MF07|Leak|7|4|3"),
    ],
)
def test_the_ratings_are_found_among_their_lookalikes(head, row):
    source = typed("a.csv", head, row)
    assert modes(source, "failure_mode", *RANKS) == LEAK
    assert modes(source, *(f"residual_{name}" for name in RANKS)) == [(None, None, None)]
    assert set(warnings(source)) <= {"columns_ignored", "lacks_failure_mode"}


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("S_after|O_after|D_after|S_before|O_before|D_before", "6|2|1|7|4|3"),
        ("S|S'|O|O'|D|D'", "7|6|4|2|3|1"),
        ("S1|O1|D1|S2|O2|D2", "7|4|3|6|2|1"),
        ("Severity (S) of FE|Occurrence (O) of FC|Detection (D) of FC/FM|Severity|Occurrence|Detection", "7|4|3|6|2|1"),
        ("S|O|D|Revised S, O, D", "7|4|3|6, 2, 1"),
    ],
)
def test_todays_ratings_and_the_residual_in_any_order(head, row):
    source = typed("a.csv", f"Failure mode|{head}", f"Leak|{row}")
    assert modes(source, *RANKS, *(f"residual_{name}" for name in RANKS)) == [(7, 4, 3, 6, 2, 1)]


def test_a_cell_that_lacks_one_of_its_three_ratings_is_named():
    source = typed("a.csv", "Failure mode|S/O/D", "Leak|7/4/3", "Crack|7/4")
    assert warnings(source)["not_three_ratings"].cell == "B3"
    assert modes(source, *RANKS) == [(7, 4, 3), (None, None, None)]


def test_rival_ratings_and_counts_are_warned_of_until_the_user_chooses():
    source = typed("a.csv", "Failure mode|Likelihood|Severity (people)|Severity (assets)", "Leak|4|3|7")
    assert warnings(source)["rival_ratings"].details["columns"] == "D (Severity (assets))"
    chosen = {"*": Correction(roles={3: "severity"})}
    assert modes(source, "severity", "residual_severity", corrections=chosen) == [(7, None)]
    assert "rival_ratings" not in warnings(source, corrections=chosen)
    assert warnings(typed("a.csv", "Modo de falla|Frecuencia anual|S", "Leak|2|7"))["doubtful_rating"].cell == "B1"


def test_identifiers_give_way_to_the_text_beside_them():
    head = "Equipment ID|Equipment name|Failure mode|Cause ID|Failure cause|Effect code|Effect"
    source = typed("a.csv", head, "P-1|Pump|Leak|C1|Wear|E1|Mess")
    assert modes(source, "equipment", "cause", "effect") == [("Pump", "Wear", "Mess")]


def test_one_heading_over_a_number_and_its_text():
    rows = [["Function", None, "Failure mode", None, "Effect"], [1, "Pump water", 1, "Bearing seizes", "Stops"]]
    source = xlsx("a.xlsx", ["A1:B1", "C1:D1"], RCM=rows)
    assert modes(source, "function", "failure_mode") == [("Pump water", "Bearing seizes")]


def test_a_hazop_with_c_for_consequence():
    assert modes(typed("a.csv", "Deviation|Cause|C|L|R", "No flow|Trip|4|3|12"), *RANKS) == [(4, 3, None)]


def test_sections_dittos_and_signatures_are_no_modes():
    rows = ("HYDRAULICS||||", "Leak|Wear|7|4|3", "idem|Dirt|7|2|3", "Crack||||", "", "Prepared by: Planning|Approved:")
    source = typed("a.csv", "Failure mode|Cause|S|O|D", *rows)
    assert modes(source, "failure_mode", "cause") == [("Leak", "Wear"), ("Leak", "Dirt"), ("Crack", None)]


def test_a_title_is_no_header_and_a_stray_cell_no_mode():
    rows = [["Failure Mode and Effects Analysis"], ["Failure mode", "Remarks", "S"], ["Leak", "Old", 7]]
    assert modes(xlsx("a.xlsx", cells={"A900": "x"}, S=rows), "failure_mode", "severity") == [("Leak", 7)]


def test_a_legend_in_terms_does_not_make_a_survey():
    rows = (
        "Deviation|Cause|Effect|Tag||Level|Meaning",
        "No flow|Trip|Dry|H-1||1|None",
        "More flow|Open|Spill|H-2||2|Low",
    )
    assert modes(typed("a.csv", *rows), "failure_mode") == [("No flow",), ("More flow",)]


def test_summaries_and_scales_beside_a_worksheet_add_no_modes_but_a_twin_does():
    sheet = [["Failure mode", "S", "O", "D"], ["Leak", 7, 4, 3], ["Crack", 9, 3, 8]]
    pareto = [["Failure mode", "RPN"], ["Crack", 216]]
    scales = [["Effect", "Severity", "Occurrence"], ["Hazardous", 10, 10]]
    source = xlsx("a.xlsx", Pareto=pareto, A=sheet, B=sheet, Scales=scales)
    assert [layout.shape for layout in reading(source).layouts] == ["ignore", "modes", "modes", "ignore"]
    assert len(modes(source, "code", corrections={"Pareto": Correction("modes")})) == 5


@pytest.mark.parametrize("merges", [(), ("A2:A3", "B2:B3", "C2:C3")], ids=["blank", "merged"])
def test_a_further_action_belongs_to_the_mode_above(merges):
    rows = [
        ["Failure mode", "S", "O", "Action"],
        ["Leak", 7, 4, "Reseal"],
        [None, None, None, "Align"],
        ["Crack", 9, 3],
    ]
    study = study_of(xlsx("a.xlsx", merges, S=rows))
    assert study.table("modes")["failure_mode"] == ("Leak", "Crack")
    assert columns(study, "actions", "codes", "action") == [(("MF01",), "Reseal"), (("MF01",), "Align")]


def test_a_header_lower_down_is_passed_over_only_if_its_columns_are_the_same():
    first = ("Failure mode|Cause|S|O", "Leak|Wear|7|4", "")
    assert modes(typed("a.csv", *first, "Failure mode|Causes|Sev|Occ", "Crack|Age|9|2"), "severity") == [(7,), (9,)]
    assert refusals(typed("a.csv", *first, "Failure mode|Cause|O|S", "Crack|Age|2|9")) == [("second_table", "A4")]


def test_a_total_loss_is_a_mode_though_its_rank_is_the_sum_of_those_above():
    source = typed("a.csv", "Failure mode|S|O", "Leak|3|2", "Crack|4|3", "Total loss of flow|7|5")
    assert modes(source, "severity") == [(3,), (4,), (7,)]


def test_the_yes_and_no_of_an_rcm_decision_worksheet_are_no_ratings():
    source = typed("a.csv", "Failure mode|H|S|E|O|Task", "Leak|Y|N|N|Y|Check", "Crack|Y|Y|N|N|Inspect")
    assert modes(source, "failure_mode", "severity") == [("Leak", None), ("Crack", None)]
