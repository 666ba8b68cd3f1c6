"""Survey exports, consolidated sheets, long tables and questionnaires. Every file here is made up."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

import rbm
from rbm.examples import example
from rbm.exporting.form_titles import forms
from rbm.exporting.questionnaire import questionnaires
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction
from rbm.locations import SAMPLE_DATA
from tests.importing.files import columns, reading, refusals, study_of, text_file, warnings, xlsx
from tests.support import EN, ES, build

ANSWERS = [("MF10", "low", "very high"), ("MF100", "medium", "fairly low")]
MICROSOFT = ["ID", "Start time", "Completion time", "Email", "Name"]
NOON = datetime(2026, 3, 2, 12)


def answers(study, survey="probability"):
    return columns(study, survey, "code", "Ana", "Luis")


def response(name, *cells, when=NOON):
    return [1, when, when, "anonymous", None, name, *cells]


def export(file, questions, *rows):
    return xlsx(file, Sheet1=[[*MICROSOFT, "What is your name?", *questions], *rows])


def test_microsoft_forms_with_glued_codes_quiz_columns_and_loose_terms():
    head = [
        "MF10PulsadoresBoton220V",
        "Puntos: MF10Pulsadores",
        "Comentarios: MF10Pulsadores",
        "Id",
        "Hora de inicio",
        "Hora de finalización",
        "Correo electrónico",
        "Nombre",
        "Hora de la última modificación",
        "MF100Freno del SC200",
        "Points - MF100",
        "Nombre del experto",
    ]
    rows = [
        [" BAJA ", 0, None, 1, NOON, NOON, "anonymous", None, None, "4. Moderado", 1, "Ana"],
        ["7 - Muy  alta", 0, None, 2, NOON, NOON, "anonymous", None, None, "Levemente baja", 1, "Luis"],
    ]
    source = xlsx("Encuesta de probabilidad(1-2).xlsx", Sheet1=[head, *rows])
    assert answers(study_of(source)) == ANSWERS
    assert study_of(source).table("modes")["failure_mode"] == ("PulsadoresBoton220V", "Freno del SC200")
    assert not warnings(source)


def test_a_survey_in_several_files_is_merged_by_respondent():
    first = export("probability 1.xlsx", ["MF10 Leak"], response("Ana", "low"), response("Luis", "very high"))
    second = export("probability 2.xlsx", ["MF100 Crack"], response("luis ", "fairly low"), response("ANA", "medium"))
    assert answers(study_of(first, second)) == ANSWERS


def test_the_later_of_two_responses_is_taken():
    later = response("Ana", "low", "medium", when=datetime(2026, 3, 9))
    source = export(
        "severity.xlsx",
        ["MF10", "MF100"],
        later,
        response("Luis", "very high", "fairly low"),
        response("Ana", "high", "high"),
    )
    assert answers(study_of(source), "severity") == ANSWERS
    assert warnings(source)["answered_twice"].cell == "F2"


def google(*rows):
    return text_file(
        "form.csv", [["Marca temporal", "Nombre", "Frecuencia [MF10 Fuga]", "Frecuencia [MF100 Grieta]"], *rows]
    )


def test_google_forms_and_dates_that_matter_only_for_a_second_response():
    ana, luis = (
        ["01/02/2026 9:00:00", "Ana", "Bajo", "Medio"],
        ["02/01/2026 9:00:00", "Luis", "Muy alto", "Levemente bajo"],
    )
    assert answers(study_of(google(ana, luis))) == ANSWERS
    again = google(ana, luis, ["02/01/2026 3:00:00 p. m.", "Ana", "Alto", "Alto"])
    assert refusals(again) == [("ambiguous_date", "A2")]
    assert answers(study_of(again, day_first=True)) == ANSWERS


def test_which_survey_is_asked_where_nothing_says():
    source = export(
        "export.xlsx", ["MF10", "MF100"], response("Ana", "low", "medium"), response("Luis", "very high", "fairly low")
    )
    assert refusals(source) == [("which_survey", "G1")]
    assert answers(study_of(source, corrections={"export.xlsx": Correction(survey="severity")}), "severity") == ANSWERS


def test_a_word_in_a_modes_text_does_not_change_the_survey():
    source = export(
        "severidad.xlsx",
        ["MF10 Variador de frecuencia", "MF100 Eje"],
        response("Ana", "low", "medium"),
        response("Luis", "very high", "fairly low"),
    )
    assert answers(study_of(source), "severity") == ANSWERS


def test_one_form_with_answers_and_confidence():
    study = study_of(
        export(
            "a.xlsx", ["MF1 probabilidad", "MF1 severidad", "MF1 confianza"], response("Ana", "low", "high", "medium")
        )
    )
    assert [study.table(name)["Ana"] for name in ("probability", "severity", "confidence")] == [
        ("low",),
        ("high",),
        ("medium",),
    ]


def test_an_export_against_the_register():
    register = text_file("modes.csv", [["code"], ["MF10"], ["MF100"]])
    source = export("probability.xlsx", ["MF10", "MF101 Crack"], response("Ana", "lwo", "medium"))
    found = sorted((problem.key, problem.cell, problem.warning) for problem in reading(register, source).problems)
    assert found == [("unknown_reference_near", "H1", False), ("unknown_term_near", "G2", True)]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Código", "Descripción", "Ana", "Luis", "Promedio"],
            ["MF10", "Fuga", "Bajo", "Muy alto", 5],
            ["MF100", "Grieta", "Medio", "Levemente bajo", 4],
        ],
        [
            [None, "Ana", "Luis", None, "Escala"],
            [*ANSWERS[0], None, "very low"],
            [*ANSWERS[1], None, "low"],
            [*[None] * 4, "fairly low"],
        ],
        [["code", "Probability - Ana", "Probability - Luis"], *ANSWERS],
        [
            ["code", "expert", "answer"],
            *([code, who, term] for code, *terms in ANSWERS for who, term in zip(("Ana", "Luis"), terms, strict=True)),
        ],
    ],
    ids=["consolidated", "legend beside", "survey in headings", "long"],
)
def test_a_sheet_with_no_register_and_no_expert_table(rows):
    study = study_of(text_file("Consolidado probabilidad.csv", rows, ";"))
    assert answers(study) == ANSWERS
    assert study.table("modes")["code"] == ("MF10", "MF100")
    assert study.table("experts")["expert"] == ("Ana", "Luis")


def test_two_surveys_under_merged_headings():
    rows = [
        ["Code", "Probability", None, "Severity"],
        [None, "Ana", "Luis", "Ana", "Luis"],
        *([*row, "high", "low"] for row in ANSWERS),
    ]
    study = study_of(xlsx("a.xlsx", ["A1:A2", "B1:C1", "D1:E1"], Panel=rows))
    assert answers(study) == ANSWERS
    assert answers(study, "severity") == [("MF10", "high", "low"), ("MF100", "high", "low")]


def test_a_long_table_that_names_the_survey():
    rows = [
        ["código", "experto", "encuesta", "respuesta"],
        ["M1", "Ana", "probabilidad", "baja"],
        ["M1", "Ana", "severidad", "alta"],
    ]
    study = study_of(text_file("a.csv", rows))
    assert (study.table("probability")["Ana"], study.table("severity")["Ana"]) == (("low",), ("high",))
    assert refusals(text_file("a.csv", [*rows, rows[1]])) == [("duplicate", "A4")]


def test_every_problem_is_listed_at_once():
    modes = text_file("modes.csv", [["code", "severity"], ["M1", 11], ["M2", 5], ["M2", 5]])
    experts = text_file("experts.csv", [["expert", "weight"], ["Ana", 0.5], ["Luis", 0.2]])
    survey = text_file("probability.csv", [["code", "Ana", "Eva"], ["M1", "hihg", "low"], ["X9", "low", "low"]])
    assert sorted(refusals(modes, experts, survey)) == [
        ("duplicate", "A4"),
        ("no_column_for", "A1"),
        ("out_of_range", "B2"),
        ("unknown_reference", "A3"),
        ("unknown_reference", "C1"),
        ("unknown_term_near", "B2"),
        ("weights_sum", "B1"),
    ]


@pytest.mark.parametrize("t", [EN, ES])
def test_questionnaires_come_back_as_they_are(t):
    base = build(
        modes=[{"code": "MF10", "failure_mode": "=Leak"}, {"code": "MF100"}],
        experts=[{"expert": "Ana"}, {"expert": "Luis"}],
    )
    returned = []
    with zipfile.ZipFile(io.BytesIO(questionnaires(base, t))) as archive:
        for index, name in enumerate(archive.namelist(), 1):
            book = openpyxl.load_workbook(archive.open(name))
            book.active["C6"], book.active["C7"], book.active["F6"] = ANSWERS[0][index], ANSWERS[1][index], "alto"
            book.save(buffer := io.BytesIO())
            returned.append(Source(name, buffer.getvalue()))
    one_by_one = study_of(returned[1], base=study_of(returned[0], base=base))
    for study in (study_of(*returned), one_by_one):
        assert answers(study) == ANSWERS
        assert answers(study, "severity_confidence")[0] == ("MF10", "high", "high")
        assert study.table("modes") == base.table("modes")
        assert not study.has("severity")


@pytest.mark.parametrize("t", [EN, ES])
def test_form_titles_are_split_at_200_and_read_back(t):
    codes = ["pump/a", *(f"MF{n}" for n in range(280))]
    split = forms(
        build(modes=[{"code": code, "failure_mode": "Probability of SC200 leak"} for code in codes]), "severity", t
    )
    assert [len(titles) for titles in split] == [200, 83]
    files = [
        xlsx(f"{n}.xlsx", S=[[*MICROSOFT, *titles], response("Ana", *["low"] * (len(titles) - 1))])
        for n, titles in enumerate(split)
    ]
    assert columns(study_of(*files), "severity", "code", "Ana") == [(code, "low") for code in codes]


def test_the_forms_example_gives_the_hoists_ranking():
    """The hoist's made-up rates and losses are not in the forms."""
    keys = ("code", "failure_mode", "probability_crisp", "severity_crisp", "npr", "zone")
    studies = (rbm.load(SAMPLE_DATA / "hoist_forms"), example("hoist", "es"))
    forms, hoist = ([[mode[key] for key in keys] for mode in rbm.analyze(study)["ranking"]] for study in studies)
    assert forms == hoist
