"""Questions, their answers and the memory of them; and other people's shapes. Every sheet here is made up."""

import rbm
from rbm.exporting.summary import as_text
from rbm.exporting.workbook import study_workbook
from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction
from rbm.store.anonymous import anonymised
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.present.names import zones_of
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings, xlsx
from tests.support import ES

FIRST = typed("a.csv", "Nr|Was|Wie arg|Wie oft", "1|Dichtung undicht|7|B", "2|Welle bricht|9|A")
SAID = Correction(
    "modes", roles={1: "failure_mode", 2: "severity", 3: "frequency"}, words={("*", "a"): "2", ("*", "b"): "6"}
)


def test_an_unknown_sheet_is_asked_about_with_a_guess_from_its_values():
    source = typed("a.csv", "Nr|Was|Aaa|Bbb|Ccc|Ddd", "1|Dichtung undicht|7|4|3|84", "2|Welle bricht|9|2|6|108")
    assert refusals(source) == [("not_recognised", None)]
    guessed = ("code", "failure_mode", "severity", "frequency", "detection", "rpn")
    assert reading(source).layouts[0].proposal.roles == dict(enumerate(guessed))
    assert study_of(source, accept_guesses=True).table("modes")["frequency"] == (4, 2)


def test_answers_travel_in_the_workbook_and_serve_the_next_such_file():
    study = study_of(FIRST, corrections={"*": SAID})
    saved = Source("study.xlsx", study_workbook(study, ES))
    assert study_of(saved) == study
    moved = typed("b.csv", "Zweite Liste", "Wie oft|Nr|Wie arg|Was", "A|7|8|Ventil klemmt")
    for later in (study_of(moved, base=study, way="added"), study_of(saved, moved)):
        assert columns(later, "modes", "failure_mode", "severity", "frequency")[-1] == ("Ventil klemmt", 8, 2)
    assert refusals(moved) == [("not_recognised", None)]
    assert not anonymised(study).has("file_layouts")


def test_a_new_word_is_asked_and_the_old_ones_are_kept():
    study = study_of(FIRST, corrections={"*": SAID})
    later = typed("b.csv", "Nr|Was|Wie arg|Wie oft", "3|Ventil klemmt|8|C", "4|Rohr reisst|8|C")
    assert refusals(later, base=study) == [("other_scale", "D2")]
    after = study_of(later, base=study, corrections={"*": Correction(words={("*", "c"): "9"})})
    assert {"a", "b", "c"} <= set(after.table("file_layouts")["which"])


def test_no_opinion_leaves_out_that_answer():
    source = typed("probabilidad.csv", "Código|Ana|Luis", "M1|alto|no sé", "M2|bajo|medio")
    assert columns(study_of(source), "probability", "Ana", "Luis") == [("high", None), ("low", "medium")]
    assert warnings(source)["no_opinion"].cell == "C2"


def test_a_bad_amount_waits_for_the_users_word():
    sources = (
        typed("options.csv", "option|investment|horizon", "A|1|5"),
        typed("costs.csv", "name|amount", "Oil|10", "Gas|lots"),
    )
    assert refusals(*sources) == [("not_a_number", "B3")]
    assert study_of(*sources, skip_bad_cells=True).table("costs")["name"] == ("Oil",)
    assert warnings(*sources, skip_bad_cells=True)["rows_unreadable"].details["rows"] == "3"


def test_a_survey_in_numbers():
    source = typed("Encuesta de severidad.csv", "Código|Ana|Luis", "M1|1|2", "M2|7|4")
    assert refusals(source) == [("which_terms", "B2")]
    found = columns(study_of(source, accept_guesses=True), "severity", "Ana", "Luis")
    assert found == [("very low", "low"), ("very high", "medium")]


def test_a_grid_of_modes_that_comes_round_again():
    head = "ID|Start time|Completion time|Email|Name|Leak|Crack|Leak2|Crack2"
    source = typed("a.csv", head, "1|2027-01-04 09:00|2027-01-04 09:05|anonymous||low|high|medium|very high")
    register = typed("modes.csv", "code|failure_mode", "M1|Crack", "M2|Leak")
    study = study_of(register, source, accept_guesses=True)
    assert columns(study, "probability", "code", "#1") == [("M2", "low"), ("M1", "high")]
    assert columns(study, "severity", "code", "#1") == [("M2", "medium"), ("M1", "very high")]


def test_a_year_planner_and_cycles_with_units():
    months = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
    source = typed(
        "a.csv",
        f"Machine|Task|{months}",
        "Fan|Grease|x|||x|||x|||x||",
        "|Paint||x||||||||||",
        "Pump|Test|x|x||||||||||",
    )
    assert columns(study_of(source), "actions", "equipment", "every") == [
        ("Fan", "3 months"),
        ("Fan", "1 year"),
        ("Pump", None),
    ]
    assert warnings(source)["no_interval"].details["rows"] == "4"
    sap = typed(
        "a.csv", "Functional Loc.|Operation short text|Cycle|Unit|Work|Unit for work", "P-1|Grease|3|MON|30|MIN"
    )
    assert columns(study_of(sap), "actions", "every", "hours") == [("3 months", 0.5)]


def test_own_classes_stand_where_one_asset_has_none():
    rows = ("Molino|5|4|4.3|Vital", "Faja|2|3|2.7|Deseable", "Bomba|1|1|1|")
    study = study_of(typed("a.csv", "Equipo|Seguridad (30%)|Producción (70%)|Puntaje|Clase", *rows))
    found = [(round(asset["score"], 9), asset["zone"]) for asset in rbm.analyze(study)["assets"]]
    assert found == [(4.3, "Vital"), (2.7, "Deseable"), (1, "no class")]
    assert "Vital" in as_text(study, ES)


def test_steps_that_are_tied_by_their_codes():
    source = xlsx(
        "a.xlsx",
        Failures=[["ID", "Failure mode", "Severity"], ["F-1", "Leak", 6], ["F-2", "Crack", 10]],
        Risks=[["ID", "Occurrence", "Detection"], ["F-2", 2, 4], ["F-1", 4, 3]],
        Optimization=[["ID", "Action", "S", "O", "D"], ["F-2", "Change the alloy", 10, 1, 4]],
    )
    found = columns(study_of(source), "modes", "failure_mode", "severity", "frequency", "residual_frequency")
    assert found == [("Crack", 10, 2, 1), ("Leak", 6, 4, None)]


def test_a_sheet_that_is_called_a_worksheet_still_gets_its_columns_guessed():
    source, said = typed("a.csv", "Was|Arg|Oft", "Welle bricht|9|2"), {"*": Correction("modes")}
    assert refusals(source, corrections=said) == [("which_columns", None)]
    assert study_of(source, corrections=said, accept_guesses=True).table("modes")["severity"] == (9,)


def test_intervals_in_letters_are_asked_about():
    source = typed("a.csv", "Equipo|Actividad|Frec.", "Bomba|Lubricar|M", "Motor|Alinear|A")
    assert refusals(source) == [("which_intervals", None)]
    assert study_of(source, accept_guesses=True).table("actions")["every"] == ("1 month", "1 year")


def test_ticks_under_a_group_heading():
    rows = [["Descripción", "Frecuencia"], [None, "Diario", "Semanal"], ["Revisar", "X"], ["Drenar", None, "X"]]
    assert study_of(xlsx("a.xlsx", ["A1:A2", "B1:C1"], S=rows)).table("actions")["every"] == ("1 day", "1 week")


def test_a_worst_class_called_c_is_not_coloured_as_harmless():
    study = study_of(typed("a.csv", "Équipement|P|I|Criticité|Catégorie", "Four|6|6|36|C", "Presse|1|1|1|A"))
    named = zones_of(ranking(study, "custom"), ES)
    assert (named["C"].tone, named["A"].tone) == ("high", "low")
