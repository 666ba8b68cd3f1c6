"""The what-if in Chromium."""

from tests.browser.harness import LAPTOP


def test_the_what_if_is_in_view_and_travels_in_the_address(visit):
    visitor = visit("costs", locale="es-CO")
    visitor.type("Precio de alquiler", "450.000")
    assert "535,7 M" in visitor.text()
    panel = visitor.main.locator(".st-key-what_if").bounding_box()
    assert panel["y"] + panel["height"] < LAPTOP["height"]
    assert "535,7 M" in visitor.go("Resumen").go("Costo del ciclo de vida").text()
    assert "535.7 M" in visit(visitor.page.url).text()
