"""What is typed or pasted into a table, with real keystrokes and the real clipboard. All data here is made up."""

import io

import openpyxl
import pytest


def blank(visit, locale="es-CO"):
    if locale == "es-CO":
        return visit(locale=locale).click("Empezar un estudio en blanco").click("Qué fallas importan")
    return visit(locale=locale).click("Start a blank study").click("Which failures matter")


def paste_rows(you, text):
    you.click("Pegar filas desde Excel")
    you.page.get_by_role("textbox", name="Pegue aquí").click()
    return you.paste(text).click("Ponerlas en la tabla")


def stored(you, sheet):
    """That sheet of the study as it was saved: from a new load of its address."""
    book = you.open(you.page.url).go("Compartir e informar").download("Descargar el estudio")
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(book))[sheet].values if any(row)][1:]


def new_row(you):
    """Click the line under the last row, which opens the new row's first cell."""
    box = you.grid().bounding_box()
    you.page.mouse.click(box["x"] + 90, box["y"] + box["height"] - 18)
    you.page.locator(".gdg-clip-region").locator("textarea").first.wait_for()
    return you.settle()


def test_terms_are_stored_as_typed_or_pasted(visit):
    you = paste_rows(blank(visit), "Fuga por el sello\nRodamiento agarrotado\nCavitación\n")
    new_row(you.go("Pesos de los expertos")).paste("Ana\nLuis\nMarta\n").page.keyboard.press("Enter")
    assert [row[0] for row in you.settle().cells()] == ["Ana", "Luis", "Marta"]
    you.paste("Técnico\nINGENIERA\nsupervisor", at=(0, 1)).go("Probabilidad y severidad").tab("Respuestas")
    you.keys(0, 2, "alto").keys(0, 3, "bajo").paste("Alto\talta\tMuy Baja", at=(1, 2)).keys(2, 2, "altísimo")
    assert "«altísimo»" in you.text().replace("“", "«").replace("”", "»")
    assert stored(you, "Probabilidad") == [["MF01", "alto", "bajo", None], ["MF02", "alto", "alto", "muy bajo"]]
    assert [row[1] for row in stored(you, "Expertos")] == ["técnico", "ingeniero", "supervisor"]
    assert "altísimo" in you.go("Probabilidad y severidad").cells()[2]  # Still in sight after a reload.


def test_a_cost_line_keeps_its_option_and_its_amount(visit):
    you = paste_rows(
        blank(visit).go("Costo del ciclo de vida"), "Bomba actual\t\tsí\t0\t10\nBomba nueva\t\t\t45000\t10"
    )
    you.click("Líneas de costo", "radio")
    paste_rows(you, "Opción\tNombre\tMonto\nActual\tEnergía\t9000\nbomba NUEVA\tEnergía\t48,000")
    said = you.text()
    assert "¿Quiso decir «Bomba actual»?" in said and "puede ser 48 o 48000" in said
    you.click("48000").keys(1, 0, "Bomba actual")
    assert sorted((row[0], row[3]) for row in stored(you, "Costos")) == [("Bomba actual", 9000), ("Bomba nueva", 48000)]


def test_a_mode_without_a_code_survives_and_undo_takes_back_one_thing(visit):
    you = new_row(blank(visit))
    you.page.keyboard.press("Escape")
    you.keys(0, 1, "Correa rota").keys(0, 2, "4").keys(0, 3, "once")
    you.click("Deshacer")
    assert you.cells()[0][:4] == ["MF01", "Correa rota", "4", ""]
    you.click("Rehacer")
    assert you.open(you.page.url).cells()[0][:4] == ["MF01", "Correa rota", "4", "once"]
    assert "no es un número" in you.text()


@pytest.mark.parametrize("scrolled", [0, 120])
def test_the_table_stays_put_when_something_appears_above_it(visit, scrolled):
    you = blank(visit)
    paste_rows(you, "Fuga de cloro\t\t\nPintura\t\t").go("Pesos de los expertos")
    paste_rows(you, "Ana\nLuis").go("Probabilidad y severidad").tab("Respuestas").keys(0, 3, "muy bajo")
    you.main.evaluate(f"main => main.scrollTop = {scrolled}")
    you.select(0, 2)
    top = you.grid().bounding_box()["y"]
    for answer in ("muy alto", "bajo"):  # A finding appears, and goes again.
        you.keys(0, 2, answer)
        assert (
            ("discrepan" in you.text()) == (answer == "muy alto"),
            abs(you.grid().bounding_box()["y"] - top) < 2,
        ) == (True, True)
