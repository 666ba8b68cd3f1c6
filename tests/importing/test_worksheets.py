"""FMEA and HAZOP worksheets as their owners keep them. Every sheet here is made up."""

import pytest

from rbm.importing.layout import Correction
from rbm.topics.risk.analysis.ranking import ranking
from tests.importing.files import columns, refusals, study_of, text_file, warnings, xlsx

HEAD = ["Failure Mode", "Sev", "Occ", "Det", "RPN"]
BODY = [["Seal leaks", 7, 4, 3, 84], ["Shaft breaks", 9, 3, 8, 216], ["Filter clogs", 2, 6, 2, 24]]


def nprs(study):
    return {mode.failure_mode: mode.npr for mode in ranking(study).modes}


@pytest.mark.parametrize(
    "head",
    [
        ["Potential Failure Mode(s)", "S", "O", "D", "RPN"],
        ["MODO DE FALLA", "Severidad (S)", "Ocurrencia (O)", "Detección (D)", "NPR"],
        ["Modo de fallo", "Gravedad", "Frecuencia", "Deteccion", "IPR"],
        ["Modo de Falha Potencial", "Severidade", "Ocorrência", "Detecção", "NPR"],
        ["Mode de défaillance", "G", "F", "D", "C"],
        ["Failure_Mode", "Severty", "Occurence", "Likelihood of detection", "Risk Priority Number"],
        ["FailureMode", "S\nE\nV", "Prob", "D E T", "R.P.N."],
        [
            "Potential\nFailure Mode",
            "Severity rating [1-10]",
            "Probability of failure",
            "Detectability",
            "RPN (S x O x D)",
        ],
    ],
    ids=lambda head: head[1],
)
def test_headings(head):
    source = text_file("pumps.csv", [head, *BODY])
    study = study_of(source)
    assert columns(study, "modes", "code", "failure_mode", "severity", "frequency", "detection") == [
        (f"MF0{n}", *row[:4]) for n, row in enumerate(BODY, 1)
    ]
    assert not warnings(source)


AIAG = [
    ["Potential Failure Mode and Effects Analysis"],
    ["System:", "Cooling", None, "Responsible:", "Planning"],
    [],
    [
        "Item / Function",
        "Potential Failure Mode",
        "Potential Effect(s) of Failure",
        "Sev",
        "Potential Cause(s)",
        "Occ",
        "Current Controls",
        None,
        "Det",
        "RPN",
        "Recommended Action(s)",
        "Responsibility",
        "Action Results",
    ],
    [*[None] * 6, "Prevention", "Detection", *[None] * 4, "Actions Taken", "Sev", "Occ", "Det", "RPN"],
    [
        "Pump",
        "Seal leaks",
        "Oil on floor",
        7,
        "Wear",
        4,
        "Lubrication",
        "Daily round",
        3,
        84,
        "Fit a double seal",
        "Workshop",
        "Fitted",
        7,
        2,
        3,
        42,
    ],
    [None, None, None, 7, "Misalignment", 2, None, "Vibration check", 5, 70, "None"],
    ["Fan", "Blade cracks", "No cooling", 9, "Fatigue", 3, None, None, 8, 216, "Inspect blades", "Inspector"],
    [*[None] * 9, "=D9*F9*I9"],
]
MERGES = [*(f"{c}4:{c}5" for c in "ABCDEFIJKL"), "G4:H4", "M4:Q4", "A6:A7", "B6:B7", "C6:C7"]


@pytest.mark.parametrize(
    "source",
    [xlsx("a.xlsx", MERGES, FMEA=AIAG), text_file("a.csv", [[*r, *[None] * (17 - len(r))] for r in AIAG[:-1]])],
    ids=["merged", "csv"],
)
def test_a_two_row_header_with_residual_ratings_and_actions(source):
    study = study_of(source)
    names = ("item", "failure_mode", "cause", "controls", "severity", "frequency", "detection", "residual_frequency")
    assert columns(study, "modes", *names) == [
        ("Pump", "Seal leaks", "Wear", "Lubrication; Daily round", 7, 4, 3, 2),
        ("Pump", "Seal leaks", "Misalignment", "Vibration check", 7, 2, 5, None),
        ("Fan", "Blade cracks", "Fatigue", None, 9, 3, 8, None),
    ]
    assert columns(study, "actions", "codes", "action", "owner") == [
        (("MF01",), "Fit a double seal", "Workshop"),
        (("MF03",), "Inspect blades", "Inspector"),
    ]


def test_a_blank_rating_is_never_taken_from_the_row_above():
    source = xlsx("a.xlsx", S=[HEAD, BODY[0], ["Shaft breaks", None, 3, 8], BODY[2]])
    assert nprs(study_of(source)) == {"Seal leaks": 84, "Filter clogs": 24, "Shaft breaks": None}
    assert warnings(source)["ratings_blank"].cell == "B3"


def test_blank_taxonomy_is_carried_only_from_the_left():
    rows = [
        ["Sistema", "Equipo", "Parte", "Modo de falla"],
        ["Agua", "Bomba", "Sello", "a"],
        ["", "", "Eje", "b"],
        ["", "Motor", "", "c"],
    ]
    assert columns(study_of(text_file("a.csv", rows)), "modes", "system", "equipment", "part") == [
        ("Agua", "Bomba", "Sello"),
        ("Agua", "Bomba", "Eje"),
        ("Agua", "Motor", None),
    ]


def test_values_decide_what_a_heading_means():
    head = ["Modo de falla", "Detección", "Severidad", "Frecuencia", "Tarea", "Frecuencia de la tarea"]
    study = study_of(
        text_file("a.csv", [head, ["Fuga", "Inspección visual diaria", 7, 6, "Cambiar sello", "cada 5 años"]])
    )
    assert columns(study, "modes", "detection", "controls", "frequency") == [(None, "Inspección visual diaria", 6)]
    assert nprs(study) == {"Fuga": 42}
    assert study.table("actions").has("every")


def test_a_row_of_questions_under_the_header_and_a_legend_below():
    rows = [
        HEAD,
        ["What can go wrong?", "How bad?", "How often?", "How easily seen?"],
        *BODY,
        [],
        ["Scale"],
        [1, "remote"],
        [10, "certain"],
    ]
    assert (
        len(nprs(study_of(xlsx("a.xlsx", Severity=[["Effect", "Ranking"], ["Very high", 8], ["Low", 3]], Pumps=rows))))
        == 3
    )


def test_the_sheets_rpn_is_checked():
    one_off = [HEAD, *BODY[:2], ["Filter clogs", 2, 6, 2, 42]]
    problem = warnings(text_file("a.csv", one_off))["rpn_differs"]
    assert (problem.cell, problem.details["ours"], problem.details["rows"]) == ("E4", 24, "4")
    summed = text_file("a.csv", [HEAD, *([*row[:4], sum(row[1:4])] for row in BODY)])
    assert refusals(summed) == [("rpn_mostly_differs", "E2")]
    assert nprs(study_of(summed, trust_ratings=True))["Shaft breaks"] == 216


@pytest.mark.parametrize(
    "cells", [("A", "B", "C"), (80, 35, 5), ("90%", "50%", "10%"), (0.9, 0.5, 0.1), ("High", "Low", "Medium")], ids=str
)
def test_another_scale_is_asked_about(cells):
    source = text_file("a.csv", [HEAD[:4], *([*row[:3], cell] for row, cell in zip(BODY, cells, strict=True))])
    assert refusals(source) == [("other_scale", "D2")]
    assert nprs(study_of(source, corrections={"*": Correction(roles={3: "ignore"})}))["Seal leaks"] == 28


def test_a_scale_of_a_hundred_on_request():
    source = text_file("a.csv", [HEAD[:3], ["a", 80, 3], ["b", 35, 4], ["c", 0, 5]])
    assert study_of(source, rating_scale=100).table("modes")["severity"] == (8, 4, 1)


def test_a_worksheet_with_no_ratings_is_a_register():
    study = study_of(
        text_file(
            "a.csv", [["Component", "Failure mode", "Effect"], ["Pump", "Leaks", "Mess"], ["Fan", "Stops", "Heat"]]
        )
    )
    assert [mode.zone for mode in ranking(study).modes] == ["not rated", "not rated"]


def test_repeated_numbers_are_told_apart_but_a_repeated_code_is_refused():
    rows = [["1.1", *BODY[0]], ["1.1", *BODY[1]], ["", *BODY[2]]]
    assert study_of(text_file("a.csv", [["ID", *HEAD], *rows])).table("modes")["code"] == ("1.1", "1.1-2", "MF01")
    assert refusals(text_file("a.csv", [["Code", *HEAD], *rows])) == [("duplicate", "A3")]


def test_a_sheet_for_each_subsystem():
    study = study_of(xlsx("a.xlsx", Pumps=[HEAD, *BODY[:2]], Filters=[HEAD, BODY[2]]))
    assert study.table("modes")["code"] == ("MF01", "MF02", "MF03")


def test_a_hazop_worksheet():
    head = [
        "Node",
        "Parameter",
        "Guide word",
        "Deviation",
        "Causes",
        "Consequences",
        "Safeguards",
        "S",
        "L",
        "Recommendations",
        "Action by",
    ]
    rows = [
        [
            "Feed line",
            "Flow",
            "No",
            "No flow",
            "Valve shut",
            "Pump runs dry",
            "Low-flow alarm",
            8,
            7,
            "Add a trip",
            "Instruments",
        ]
    ]
    study = study_of(
        xlsx("a.xlsx", HAZOP=[head, *rows, [None, "Flow", "More", "High flow", "Valve open", "Overfill", None, 4, 2]])
    )
    assert nprs(study) == {"No flow": 56, "High flow": 8}
    assert columns(study, "hazop", "code", "node", "guide_word", "safeguards") == [
        ("MF01", "Feed line", "no", "Low-flow alarm"),
        ("MF02", "Feed line", "more", None),
    ]
    assert columns(study, "actions", "action", "owner") == [("Add a trip", "Instruments")]


@pytest.mark.parametrize("head", [["Failure mode"], ["Modos de falla potenciales", "Comentario"]])
def test_a_bare_list_of_modes_is_a_register(head):
    rows = [head, ["Seal leaks"], ["Shaft breaks"]]
    for source in (text_file("list.csv", rows), xlsx("list.xlsx", Sheet1=rows)):
        assert nprs(study_of(source)) == {"Seal leaks": None, "Shaft breaks": None}


def test_a_drop_downs_list_or_a_title_adds_no_modes():
    book = xlsx("pumps.xlsx", Pumps=[HEAD, *BODY], Lists=[["Failure mode"], ["Wear"], ["Corrosion"]])
    assert list(nprs(study_of(book)).values()) == [216, 84, 24]
    assert refusals(text_file("cover.csv", [["Failure mode and effects analysis"], ["Prepared in March"]]))


@pytest.mark.parametrize(
    ("head", "npr"),
    [
        (["P1", "P2", "Severity", "Probability"], 7 * 6),
        (["Severity", "Probability", "S1", "P1"], 2 * 3),
        (["S1", "P1", "S2", "P2"], 2 * 3),
    ],
)
def test_numbered_letters_before_a_rating_are_its_parts(head, npr):
    assert nprs(study_of(text_file("a.csv", [["Failure mode", *head], ["Overheats", 2, 3, 7, 6]]))) == {
        "Overheats": npr
    }


@pytest.mark.parametrize("heading", ["A realizar por", "Can be done by", "Ejecutor"])
def test_a_decision_worksheets_owner(heading):
    rows = [["Modo de falla", "Tarea propuesta", heading], ["Fuga", "Revisar el sello", "Mecánico"]]
    assert columns(study_of(text_file("a.csv", rows)), "actions", "owner") == [("Mecánico",)]
