"""Sheets that are kept day by day: readings with a column for each machine or day, and logs dated once a day."""

import pytest

from rbm.importing.formats.sheet import Source
from rbm.importing.layout import Correction
from tests.importing.files import columns, reading, refusals, study_of, warnings

DOWN = "Fecha,GEN-01,Bomba 2,Total\n13/10/2026,1200,5400,6600\n20/10/2026,1260,,1260\n27/10/2026,1330,5530,6860\n"
ACROSS = "Equipo,13/10/2026,20/10/2026,27/10/2026\nGEN-01,1200,1260,1330\nBomba 2,5400,-,5530\n"
READ = {
    ("GEN-01", "2026-10-13", 1200),
    ("GEN-01", "2026-10-20", 1260),
    ("GEN-01", "2026-10-27", 1330),
    ("Bomba 2", "2026-10-13", 5400),
    ("Bomba 2", "2026-10-27", 5530),
}
DIARY = """Fecha,Equipo,Descripción de la falla,Tipo,Horas de parada
13/10/2026,Bomba 1,Fuga en sello,Correctivo,3
,Bomba 2,Rodamiento ruidoso,Correctivo,2
,Horno 1,No enciende,Correctivo,1
20/10/2026,Bomba 1,Fuga en sello,Correctivo,3
,Horno 1,No enciende,Correctivo,4
"""


def csv(text, name):
    return Source(name, text.encode())


def readings(study):
    return {(name, str(day), dial) for name, day, dial in columns(study, "readings", "machine", "date", "hours")}


@pytest.mark.parametrize("text", [DOWN, ACROSS])
def test_a_grid_of_readings_is_read_either_way_round(text):
    assert readings(study_of(csv(text, "horómetros.csv"))) == READ


@pytest.mark.parametrize("text", [DOWN, ACROSS])
def test_rising_figures_under_no_title_wait_for_a_word(text):
    assert refusals(csv(text, "libro.csv")) == [("not_recognised", None)]
    assert readings(study_of(csv(text, "libro.csv"), corrections={"*": Correction("reading_grid")})) == READ


def test_a_title_gives_the_meters_unit():
    study = study_of(csv("Kilometraje de la flota,,,\n" + ACROSS, "libro.csv"))
    assert columns(study, "machines", "machine", "meter") == [("GEN-01", "km"), ("Bomba 2", "km")]


@pytest.mark.parametrize(
    "text",
    [
        "Fecha,GEN-01,GEN-02\n13/10/2026,8,6\n14/10/2026,9,7\n15/10/2026,5,4\n16/10/2026,8,8\n",
        "Fecha,Horómetro inicial,Horómetro final\n13/10/2026,100,108\n14/10/2026,108,115\n15/10/2026,115,120\n",
    ],
)
def test_hours_worked_and_one_machines_shifts_are_no_grid(text):
    assert reading(csv(text, "horómetros.csv"), previewed=True).layouts[0].shape != "reading_grid"


def test_a_bad_reading_is_named_by_its_own_cell():
    text = DOWN + "03/11/2026,1400,dañado,1400\n"
    said = warnings(source := csv(text, "horómetros.csv"))
    assert said["not_a_number"].cell == "C5" and "rows_unreadable" not in said
    assert readings(study_of(source)) == READ | {("GEN-01", "2026-11-03", 1400)}


def test_a_date_written_once_a_day_is_asked_about_and_then_carried_down():
    source = csv(DIARY, "fallas.csv")
    assert refusals(source, previewed=True) == [("which_days", "A3")] and "which_days" in warnings(source)
    told = {"*": Correction(words={("date", "blank"): "above"})}
    assert study_of(source, corrections=told).table("work_orders")["date"] == ("2026-10-13",) * 3 + ("2026-10-20",) * 2
    left = {"*": Correction(words={("date", "blank"): "ignore"})}
    assert study_of(source, corrections=left, previewed=True).table("work_orders")["date"].count(None) == 3


def test_blanks_among_dates_that_repeat_are_only_missing():
    assert "which_days" not in warnings(csv(DIARY.replace("20/10", "13/10"), "fallas.csv"), previewed=True)
