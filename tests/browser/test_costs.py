"""The examples' decisions: on a laptop for their owner, and on a phone through a link."""

import io
import re

import openpyxl
import pypdf
from playwright.sync_api import expect

from tests.browser.harness import LAPTOP, PHONE
from tests.browser.steps import make_link, sees, shows, title
from tests.pages.user import setting
from tests.support import EN, ES


def charts(visitor):
    return visitor.main.get_by_test_id("stVegaLiteChart")


def test_a_what_if_is_in_view_travels_in_the_address_and_is_named_in_every_download(visit):
    you = visit("costs", locale="es-CO")
    shows(you.type(ES("costs.rent_a_day"), "450.000"), "535,7 M")
    boxes = (you.main.locator(".st-key-what_if").bounding_box(), charts(you).first.bounding_box())
    assert max(box["y"] + box["height"] for box in boxes) < LAPTOP["height"]
    address = shows(you.go(title("overview", ES)).go(title("costs", ES)), "535,7 M").page.url

    grid = you.tab(ES("costs.cash_flows")).main.get_by_test_id("stDataFrame").last
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 435, "y": 18})  # A heading, which must sort negative amounts as numbers.
    expect(grid.locator("tbody td").first).not_to_have_text(ES("costs.row.investment"), timeout=60_000)
    rows = [row.locator("td").all_text_contents()[1:] for row in grid.locator("tbody tr").all()]
    columns = [[int(re.sub(r"[^-\d]", "", cell)) for cell in cells] for cells in zip(*rows, strict=True)]
    assert any(column == sorted(column) and len({n for n in column if n < 0}) > 5 for column in columns)

    other = shows(visit(address), "535.7 M")
    told = f"{EN('costs.rent_a_day')}: 450,000, {EN('costs.was', value='300,000')} (+50%)"
    workbooks = [other.download(EN("costs.download_model"))]
    reports = [other.go(title("overview")).download(EN("share.brief"))]
    reports += [other.go(title("share")).download(EN(key)) for key in ("share.brief", "share.report.pdf")]
    workbooks.append(other.download(EN("share.report.xlsx")))
    for report in reports:
        assert told in " ".join(pypdf.PdfReader(io.BytesIO(report)).pages[0].extract_text().split())
    for workbook in workbooks:
        assert told in openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[0]["A3"].value


def test_a_director_opens_links_on_a_phone(visit):
    """The hoist's NPVs are 216,395,075 and 41,585,853, as in docs/validation.md."""
    owner = sees(visit("?example=station"), "costs.buy", name="“New pump”")
    expect(charts(owner)).to_have_count(5)
    assert all(chart.bounding_box()["y"] + 150 < LAPTOP["height"] for chart in charts(owner).all())

    you = sees(visit(make_link(owner), viewport=PHONE, dark=True), "costs.buy", name="“New pump”")
    assert EN("review.fix") not in sees(you, "costs.outlay", amount="52,000 USD").text()
    sees(you.type(setting("discount_rate"), "60%"), "costs.keep", name="“Present pump”")
    lines = [line.bounding_box() for line in you.main.locator(".st-key-cards p").all()]
    assert max(box["x"] + box["width"] for box in lines) <= PHONE["width"]
    expect(you.go(title("costs")).page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    assert EN("costs.tab.inputs") not in you.text()
    menu = " ".join(you.page.get_by_test_id("stSidebarNavLink").all_text_contents())
    assert title("plan") in menu and not any(
        title(page) in menu for page in ("assets", "upload", "settings", "experts")
    )

    sees(you.open(make_link(owner.open("share"))), "store.read_only")
    shows(you, "Keep the present hoist (A)", "174.8 M", "198,357").tab(EN("overview.in_words"))
    assert not you.page.get_by_role("button", name=EN("overview.upload")).count()
    sees(sees(sees(you, "ranking.answer", critical=7, semi=8), "overview.terms.ranking"), "overview.terms.npv")
    shows(you.go(title("costs")), "216.4 M", "41.6 M")

    legend = charts(you.open("costs?lang=es")).first.locator("text", has_text="Importar un elevador nuevo (B)")
    assert (box := legend.bounding_box())["x"] + box["width"] < PHONE["width"]
