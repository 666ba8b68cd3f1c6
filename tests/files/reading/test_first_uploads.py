"""What a plant brings on its first day, one file after another. All of it is made up."""

import pytest

from rbm.files.reading import explain_changes
from tests.files.reading.files import columns, reading, study_of, typed, warnings
from tests.support import EN, ES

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
    assert all(part in said for part in ("New tasks: 1", "file: 1", "they are: 1", "3 tasks"))
    assert not explain_changes.replaced(read, base, EN)
    assert study_of(sheet, base=read.study) == read.study


def test_the_same_words_at_two_intervals_stay_two_tasks():
    base = study_of(checklist("Fan|Check belt|daily", "Fan|Check belt|monthly"))
    assert study_of(checklist("Fan|Check belt|monthly"), base=base) == base


def test_tasks_are_replaced_only_by_choice_and_the_rows_that_go_are_counted():
    base = study_of(fmea("Periodicidad", "semanal", "mensual"))
    read = reading(checklist("Fan|Check belt|daily"), base=base, replace_plan=True)
    assert columns(read.study, "actions", "action") == [("Check belt",)]
    assert "Actions (2 rows go, 1 comes in)" in explain_changes.replaced(read, base, EN)
    assert "salen 2 filas" in explain_changes.replaced(read, base, ES)
