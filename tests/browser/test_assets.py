"""Asset criticality in a browser."""

from playwright.sync_api import expect


def test_the_refinery_opens_in_one_click_and_answers_to_a_judgement(visit):
    visitor = visit("assets").click("Refinery")
    assert "Power recovery train, with a score of 0.182" in visitor.text()
    expect(visitor.main.get_by_text("AHP: assets by score")).to_be_visible()
    visitor.tab("Criteria and weights").choose("Frequency and Detection", "Detection is extremely more")
    assert "do not rely on this ranking yet" in visitor.text()


def test_an_own_formula_from_nothing_in_spanish(visit):
    visitor = visit("assets", locale="es-CO").click("Fórmula propia", "radio")
    visitor.type("Fórmula propia", "0,5 × daño × horas de parada").tab("Activos")
    visitor.add_row("Bomba", None, "3", "1.500")
    assert "Bomba, con un puntaje de 2.250" in visitor.text()
    visitor.edit(0, 2, "4")
    assert "Bomba, con un puntaje de 3.000" in visitor.text()


def test_a_factor_is_picked_by_its_description_in_the_table(visit):
    visitor = visit("assets").click("Airport: 28").tab("Assets")
    visitor.edit(17, 3, "over 29 failures a year")
    assert "Apron buses, with a score of 374.4" in visitor.text()
