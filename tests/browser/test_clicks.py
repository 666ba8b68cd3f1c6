"""A click counts what was typed just before it, and what it made is in sight."""

from datetime import date, timedelta

from playwright.sync_api import expect

from tests.browser.harness import PHONE
from tests.browser.steps import rows_of, sees, shows, title
from tests.pages.user import setting
from tests.support import EN


def unsent(visitor, label, text):
    """Typed, with no Enter and no Tab."""
    visitor.page.get_by_role("textbox", name=label, exact=True).first.fill(text)
    return visitor


def cells(download):
    return {cell for row in rows_of(download) for cell in row}


def test_what_is_typed_without_enter_counts_for_the_next_click(visit):
    you = unsent(visit("share"), setting("title"), "North quarry")
    assert "North quarry" in cells(you.download(EN("common.download_study")))
    shows(unsent(you.settle(), setting("title"), "South quarry").go(title("overview")), "South quarry")

    you.go(title("plan")).tab(EN("plan.tab.year")).main.get_by_text(EN("plan.edit")).click()
    you.settle().select(0, 0).page.keyboard.press("Enter")
    you.page.locator(".gdg-clip-region").locator("textarea, input").first.fill("Still in its cell")
    assert "Still in its cell" in cells(you.download(EN("common.download")))

    files = []
    you.page.on("download", lambda file: files.append(file))
    sees(unsent(you.settle(), setting("plan_start"), "soon").click(EN("common.download")), "problem.not_a_date")
    assert not files


def test_jobs_are_ticked_on_a_phone_and_a_new_link_is_in_sight(visit):
    you, day = visit("plan?example=fleet", viewport=PHONE), date.today() - timedelta(days=1)
    sees(you, "week.late_urgent").choose(EN("week.when"), EN("week.all_jobs"))
    for row in range(2):
        you.main.get_by_test_id("stDataFrame").click(position={"x": 18, "y": 65 + 62 * row})
        you.settle()
    expect(you.main.get_by_role("button", name=EN("week.mark", count=2))).to_be_in_viewport()
    unsent(you, EN("week.done_on"), str(day)).click(EN("week.mark", count=2))
    sees(you, "week.recorded", within=you.page.get_by_test_id("stToast"), count=2, day=day)

    you.open("share").click(EN("share.make"))
    expect(you.main.locator("code").first).to_be_in_viewport()
