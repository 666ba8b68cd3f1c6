"""What a plant brings on its first day, one file after another. All of it is made up."""

import pytest

from rbm.importing import explain, explain_changes
from rbm.importing.layout import Correction
from rbm.topics.assets.analysis.ranking import ranking
from tests.importing.files import columns, reading, refusals, study_of, typed, warnings
from tests.support import EN, ES, says

HEAD = "Equipo|Modo de falla|Sev.|Ocurr.|Acción recomendada"
SEAL, BURNER = "Caldera|Fuga en sello|6|7|Inspeccionar sello", "Caldera|Falla de encendido|4|8|Limpiar electrodos"


def fmea(headings, first, second):
    return typed("amef.csv", f"{HEAD}|{headings}", f"{SEAL}|{first}", f"{BURNER}|{second}")


@pytest.mark.parametrize("heading", ["Frecuencia de falla", "Failure frequency", "Intervalo entre fallas"])
def test_how_often_it_fails_is_never_the_tasks_interval(heading):
    study = study_of(fmea(f"{heading}|Periodicidad", "cada 6 meses|semanal", "1 vez en 100 años|mensual"))
    assert columns(study, "actions", "every") == [("1 week",), ("1 month",)]
    assert columns(study, "modes", "frequency", "failures_per_year") == [(7, 2), (8, 0.01)]
    assert not study_of(fmea(heading, "cada 6 meses", "anual")).table("actions").has("every")


def test_a_plan_does_not_take_it_for_one_either():
    plan = typed("p.csv", "Equipo|Tarea|Frecuencia de falla|Ciclo", "Bomba|Engrasar|anual|semanal")
    assert columns(study_of(plan), "actions", "every") == [("1 week",)]


def test_two_columns_that_could_be_the_interval_are_warned_of():
    sheet = fmea("Frec.|Periodicidad", "cada 6 meses|semanal", "anual|mensual")
    assert columns(study_of(sheet), "actions", "every") == [("1 week",), ("1 month",)]
    assert warnings(sheet)["rival_intervals"].details == {"columns": "F (Frec.)"}
    plan = typed("p.csv", "Equipment|What to do|How often|Cycle", "Pump|Grease|yearly|weekly")
    assert "rival_intervals" in warnings(plan)


def checklist(*lines):
    return typed("check.csv", "Equipment|What to do|How often", *lines)


def test_a_checklist_joins_the_tasks_and_updates_those_of_the_same_equipment_and_words():
    base = study_of(fmea("Periodicidad", "semanal", "mensual"))
    sheet = checklist("caldera|Inspeccionar sello|daily", "Compresor|Limpiar electrodos|yearly")
    read = reading(sheet, base=base)
    tasks = [(("MF01",), "1 day"), (("MF02",), "1 month"), (None, "1 year")]
    assert columns(read.study, "actions", "codes", "every") == tasks
    said = explain_changes.tasks(read, base, EN)
    assert says(said, "upload.tasks_joined", added=1, known=1, others=1, total=3)
    assert not explain_changes.replaced(read, base, EN)
    assert study_of(sheet, base=read.study) == read.study


def test_the_same_words_at_two_intervals_stay_two_tasks():
    base = study_of(checklist("Fan|Check belt|daily", "Fan|Check belt|monthly"))
    assert study_of(checklist("Fan|Check belt|monthly"), base=base) == base


def test_tasks_are_replaced_only_by_choice_and_the_rows_that_go_are_counted():
    base = study_of(fmea("Periodicidad", "semanal", "mensual"))
    read = reading(checklist("Fan|Check belt|daily"), base=base, replace_plan=True)
    assert columns(read.study, "actions", "action") == [("Check belt",)]
    assert says(explain_changes.replaced(read, base, EN), "upload.rows_go", table="Actions", count=2, new=1)
    assert says(explain_changes.replaced(read, base, ES), "upload.rows_go", ES, table="Acciones", count=2, new=1)


ASSETS = (
    "Tag|Equipment|Likelihood|Safety|Production impact|Criticality",
    "F-1|Evaporator fan|High|Low|Low|C",
    "C-1|Compressor|Medium|High|High|A",
    "D-1|Dock door|alta|None|Medium|B",
    "R-1|Receiver|Rare|Fatal|High|A",
)


def test_a_criticality_table_with_no_score_is_ranked_by_its_classes_once_they_are_confirmed():
    table = typed("crit.csv", *ASSETS)
    assert refusals(table) == [("which_ranks", None)]
    assets = ranking(study_of(table, accept_guesses=True), "custom").assets
    assert [(a.name[:3], a.zone) for a in assets] == [("C-1", "A"), ("R-1", "A"), ("D-1", "B"), ("F-1", "C")]


def test_with_no_class_either_its_words_are_asked_about():
    table = typed("crit.csv", "Equipment|Likelihood|Safety", "Fan|High|Low", "Door|Low|Low")
    told = Correction("criticality", words={("factor", "high"): "5", ("factor", "low"): "1"})
    assert refusals(table, corrections={"*": Correction("criticality")}) == [("which_ranks", None)]
    study = study_of(table, corrections={"*": told})
    assert [a.given["Likelihood"].points for a in ranking(study, "custom").assets] == [1, 5]


@pytest.mark.parametrize("heading", ["Costo reparación", "Cost per failure", "Costo de la falla (COP)"])
def test_a_failures_cost_is_its_loss_and_its_currency_is_said(heading):
    sheet = fmea(heading, "$ 4.500.000", "1,2 millones")
    assert columns(study_of(sheet), "consequences", "code", "loss") == [("MF01", 4.5e6), ("MF02", 1.2e6)]
    assert warnings(sheet)["currency_assumed"].details == {"currency": "COP"}
    assert "taken_as_loss" in warnings(sheet)


def test_two_worksheets_both_give_their_losses():
    other = typed("b.csv", f"{HEAD}|Repair cost", "Torre|Correa rota|6|7|Tensar|300")
    assert study_of(fmea("Repair cost", "100", "200"), other).table("consequences")["loss"] == (100, 200, 300)


@pytest.mark.parametrize("heading", ["Costo", "Costo anual de fallas", "Repair cost (thousands)"])
def test_other_money_is_named_and_not_taken(heading):
    sheet = fmea(heading, "4500", "1200")
    assert warnings(sheet)["money_unused"].cell == "F1"
    assert not study_of(sheet).has("consequences")


def test_money_can_be_given_the_role():
    study = study_of(fmea("Costo", "4500", "1200"), corrections={"*": Correction(roles={5: "loss"})})
    assert study.table("consequences")["loss"] == (4500, 1200)


def test_a_lone_word_among_ranks_is_asked_about():
    sheet = fmea("Detec.", "4", "alta")
    assert warnings(sheet)["which_rank"].cell == "F3"
    study = study_of(sheet, corrections={"*": Correction(words={("detection", "alta"): "3"})})
    assert study.table("modes")["detection"] == (4, 3)


def test_a_title_row_names_a_study_that_has_no_title():
    sheet = typed("amef.csv", "Fecha: 12/11/2026", "AMEF de calderas", "", HEAD, SEAL, BURNER)
    study = study_of(sheet)
    assert study.setting("title") == "AMEF de calderas"
    assert study_of(sheet, base=study.replace(settings={"title": "Mine"})).setting("title") == "Mine"


def test_a_removed_modes_task_keeps_its_equipment_and_does_not_clutter_later_uploads():
    base = study_of(typed("a.csv", HEAD, SEAL, BURNER, "Caldera|Rotura de tubo|8|4|Medir espesores"))
    revised = study_of(typed("b.csv", HEAD, SEAL, BURNER), base=base)
    assert revised.table("actions")["equipment"] == (None, None, "Caldera")
    assert not warnings(checklist("Fan|Check belt|daily"), base=revised)
    assert not warnings(typed("experts.csv", "expert", "Ana"), base=revised)


def test_no_code_or_count_is_shown_that_an_open_question_may_change():
    base = study_of(typed("a.csv", HEAD, SEAL, BURNER))
    reworded = SEAL.replace("Fuga en sello", "Fuga por el sello")
    read = reading(typed("b.csv", HEAD, BURNER, reworded, "Caldera|Rotura de tubo|8|4|Medir"), base=base)
    assert read.changes.revision.undecided == (1,)
    assert "MF" not in explain_changes.as_in_sheet(read.changes.revision, 1)
    assert not any("MF" in value for f in explain_changes.overview(read.changes, EN)[1].fields for value in f.values)
    assert not explain.figures(read, EN)
