"""A cell is read as it is shown: by its percent format, its workbook's calendar and its file's code page."""

import io

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from rbm.importing.formats.sheet import Source
from tests.importing.files import study_of, text_file

OPTIONS = text_file("options.csv", [["option", "investment", "horizon"], ["A", 0, 5]])


def workbook(title, rows, formats=(), epoch=CALENDAR_WINDOWS_1900):
    book = openpyxl.Workbook()
    book.epoch, book.active.title = epoch, title
    for row in rows:
        book.active.append(row)
    for cell, code in dict(formats).items():
        book.active[cell].number_format = code
    book.save(buffer := io.BytesIO())
    return Source("a.xlsx", buffer.getvalue())


@pytest.mark.parametrize("heading", ["growth_optimistic", "growth_optimistic (%)"])
@pytest.mark.parametrize(
    ("values", "code", "expected"),
    [
        ((0.03, 1.2), "0%", (0.03, 1.2)),
        ((0.01125, 1), "0.000%", (0.01125, 1)),
        ((0.5, 0.8), '0.0"%"', (0.005, 0.008)),
        ((3, 120), r"0\%", (0.03, 1.2)),
    ],
)
def test_a_percentage_is_what_its_cell_shows(heading, values, code, expected):
    rows = [["name", "amount", heading], ["Power", 100, values[0]], ["Parts", 50, values[1]]]
    source = workbook("costs", rows, {"C2": code, "C3": code})
    assert study_of(source, OPTIONS).table("costs")["growth_optimistic"] == expected


def test_under_a_percent_heading_only_the_bare_figures_are_divided():
    rows = [["name", "amount", "growth_optimistic (%)"], ["Power", 100, 0.03], ["Parts", 50, 4]]
    assert study_of(workbook("costs", rows, {"C2": "0%"}), OPTIONS).table("costs")["growth_optimistic"] == (0.03, 0.04)


def test_a_setting_with_a_percent_sign_in_its_format():
    source = workbook("settings", [["key", "value"], ["discount_rate", 12]], {"B2": '0" %"'})
    assert study_of(source, OPTIONS).setting("discount_rate") == 0.12


@pytest.mark.parametrize("formats", [{}, {"F2": "dd/mm/yyyy"}])
@pytest.mark.parametrize(("epoch", "due"), [(CALENDAR_MAC_1904, "2027-03-01"), (CALENDAR_WINDOWS_1900, "2023-02-28")])
def test_a_day_count_follows_the_workbooks_calendar(epoch, due, formats):
    head = ["Code", "Failure mode", "Frequency", "Severity", "Recommended action", "Due date"]
    study = study_of(workbook("FMEA", [head, [44985, "Leak", 2, 3, "Replace the worn seal", 44985]], formats, epoch))
    assert study.table("actions")["due"] == (due,)
    assert study.table("modes")["code"] == ("44985",)


def mode_read(text, encoding):
    rows = [["Codigo", "Modo de falla", "Frecuencia", "Severidad"], ["M1", text, 2, 7]]
    return study_of(text_file("a.csv", rows, ";", encoding)).table("modes")["failure_mode"][0]


@pytest.mark.parametrize("encoding", ["cp850", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Válvula atascada", "Presión baja", "Daño del eje", "Motor eléctrico", "Tubería rota", "Fuga hidráulica",
        "CORROSIÓN", "VÁLVULA", "DAÑO", "TUBERÍA", "ELÉCTRICO", "Número de serie", "Sello mecánico", "Se rompió",
        "Área de carga", "Desagüe", "Vibração", "Presión de 3 bar a 40 °C",
    ],
)  # fmt: skip
def test_one_accented_word_tells_windows_from_dos(text, encoding):
    assert mode_read(text, encoding) == text


@pytest.mark.parametrize(
    "text",
    [
        "seal\xa0leak",
        "Pump B\xa0leaks",
        "de\xa0falla",
        "£100 fine",
        "5 µmol",
        "Cost£",
        "ELéCTRICO",
        "KÖRPER",
        "¡ojo!",
        "“dry” run…",
    ],
)
def test_signs_of_windows_are_not_taken_for_letters_of_dos(text):
    assert mode_read(text, "cp1252") == text.replace("\xa0", " ")


def test_headings_in_square_brackets_are_no_json():
    assert study_of(Source("modes.csv", b"[code],[failure_mode]\nM1,Leak\n")).table("modes")["code"] == ("M1",)
