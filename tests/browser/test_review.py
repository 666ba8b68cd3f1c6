"""The review in Chromium."""


def test_a_finding_is_mended_and_another_accepted(visit):
    visitor = visit("review")
    visitor.main.locator(".st-key-finding-demand-rate-too-low").get_by_role("button", name="Fix it").click()
    visitor.main.get_by_role("heading", name="HAZOP and SIL", level=1).wait_for()
    visitor.settle().click("Use W 8").go("Review")
    assert "A demand rate looks too low" not in visitor.text()
    visitor.main.locator(".st-key-finding-rental-days-exceed-year").get_by_role("button", name="Accept").click()
    visitor.page.get_by_role("textbox", name="Reason").locator("visible=true").fill("Double shifts")
    assert "420 days" not in visitor.click("Accept with this reason").text()
    assert "Double shifts" in visitor.tab("Accepted findings").text()
