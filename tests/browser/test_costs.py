"""The cost page in Chromium."""

import io
import re

import openpyxl
import pypdf
from playwright.sync_api import expect

from tests.browser.harness import LAPTOP, PHONE
from tests.support import EN


def test_the_what_if_is_in_view_and_travels_in_the_address(visit):
    visitor = visit("costs", locale="es-CO")
    visitor.type("Precio de alquiler", "450.000")
    assert "535,7 M" in visitor.text()
    panel = visitor.main.locator(".st-key-what_if").bounding_box()
    chart = visitor.main.get_by_test_id("stVegaLiteChart").first.bounding_box()
    assert max(box["y"] + box["height"] for box in (panel, chart)) < LAPTOP["height"]
    assert "535,7 M" in visitor.go("Resumen").go("Costo del ciclo de vida").text()
    assert "535.7 M" in visit(visitor.page.url).text()


def test_a_click_on_a_heading_sorts_negative_amounts_in_spanish(visit):
    visitor = visit("costs", locale="es-CO").tab("Tablas")
    grid = visitor.main.get_by_test_id("stDataFrame").nth(1)
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 435, "y": 18})
    heading = grid.locator("tbody tr").first.locator("td").first
    expect(heading).not_to_have_text("Inversión", timeout=60_000)
    rows = [row.locator("td").all_text_contents()[1:] for row in grid.locator("tbody tr").all()]
    columns = [[int(re.sub(r"[^-\d]", "", cell)) for cell in cells] for cells in zip(*rows, strict=True)]
    assert any(column == sorted(column) and len({n for n in column if n < 0}) > 5 for column in columns)


def test_a_phone_shows_the_whole_legend(visit):
    chart = visit("costs", locale="es-CO", viewport=PHONE).main.get_by_test_id("stVegaLiteChart").first
    name = chart.locator("text", has_text="Importar un elevador nuevo (B)").bounding_box()
    assert name["x"] + name["width"] < PHONE["width"]


def test_every_download_says_that_it_is_a_what_if(visit):
    visitor, told = visit("costs?rental_price=450000"), "Rental price: 450,000, was 300,000 (+50%)"
    workbooks = [visitor.download(EN("costs.download_model"))]
    reports = [visitor.go("Overview").download(EN("share.brief"))]
    reports += [visitor.go("Share and report").download(EN(key)) for key in ("share.brief", "share.report.pdf")]
    workbooks.append(visitor.download(EN("share.report.xlsx")))
    for report in reports:
        assert told in " ".join(pypdf.PdfReader(io.BytesIO(report)).pages[0].extract_text().split())
    for workbook in workbooks:
        assert told in openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[0]["A3"].value
