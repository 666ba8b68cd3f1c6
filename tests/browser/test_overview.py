"""The overview in Chromium: on a laptop for its owner, and on a phone through a link."""

from playwright.sync_api import expect

from tests.browser.harness import LAPTOP

PHONE = {"width": 390, "height": 844}


def test_the_first_screen_has_the_decisions_and_both_charts(visit):
    visitor = visit("?example=station")
    assert "Buy “New pump”: 52,000 USD more now" in visitor.text()
    charts = visitor.main.get_by_test_id("stVegaLiteChart")
    expect(charts).to_have_count(2)
    assert all(chart.bounding_box()["y"] + 150 < LAPTOP["height"] for chart in charts.all())


def test_a_director_opens_the_link_on_a_phone(visit):
    owner = visit("share?example=station").click("Create")
    director = visit(owner.main.locator("code").first.inner_text(), viewport=PHONE)
    assert "Buy “New pump”" in director.text() and "Next step" not in director.text()
    director.type("Discount rate", "60%")
    assert "Keep “Present pump”" in director.text()
    lines = [line.bounding_box() for line in director.main.locator(".st-key-decide p").all()]
    assert max(box["x"] + box["width"] for box in lines) <= PHONE["width"]
    director.go("Life-cycle cost")
    expect(director.page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    assert "Edit inputs" not in director.text()
    menu = " ".join(director.page.get_by_test_id("stSidebarNavLink").all_text_contents())
    assert "Maintenance plan" in menu and not any(page in menu for page in ("Asset", "Upload", "Settings", "Expert"))
