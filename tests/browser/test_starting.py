"""From nothing to a ranking and a plan, and from a row to its failure and its findings."""

from playwright.sync_api import expect

from tests.browser.harness import LAPTOP, PHONE
from tests.browser.steps import sees, shows, title
from tests.pages.user import setting
from tests.support import EN, ES

COUNTING = "document.addEventListener('pointerup', () => window.clicks = (window.clicks || 0) + 1, true)"
ROW = 35  # Pixels.


def click_row(you, row, x=200):
    box = you.main.get_by_test_id("stDataFrame").first.bounding_box()
    with you._causing_a_run():
        you.page.mouse.click(box["x"] + x, box["y"] + ROW * (row + 1.5))
    return you.settle()


def test_a_ranking_and_a_plan_of_eight_tasks_take_25_clicks_or_fewer(visit):
    """The browser counts them. Twice a year is rank 7 and once in 10 years rank 3; a death is 10, and 1-2 days 5."""
    you = visit(locale="es-CO")
    you.page.evaluate(COUNTING)

    def press(words, within=you.main):
        within.get_by_text(words, exact=True).click()
        you.settle()

    you.click(ES("overview.blank"))
    for label, text in {ES("overview.new.name"): "Obra Norte", setting("currency", ES): "MXN"}.items():
        (box := you.main.get_by_role("textbox", name=label)).click()
        box.fill(text)
    press(ES("starter.construction_hoist.name"))
    sees(you.click(ES("overview.new.go")), "starter.model_written", ES)
    press(ES("starter.all"))
    you.click(ES("starter.add", count=8))
    for place in range(8):
        card = you.main.locator(f".st-key-rating-{place}")
        press(ES("guide.rare.5" if place < 2 else "guide.rare.2"), card)
        press(ES("rating.harm.5" if place % 2 else "rating.harm.10"), card)
    sees(sees(you, "ranking.answer", ES, total=8, critical=1, semi=1), "ranking.short.severe", ES, count=4)
    assert 0 < you.main.get_by_test_id("stDataFrame").first.bounding_box()["y"] < LAPTOP["height"] / 2
    you.go(title("plan", ES))
    assert you.page.evaluate("window.clicks") == 24
    shows(sees(you.go(title("overview", ES)), "card.tasks", ES, count=8), "Obra Norte")


def test_a_row_opens_its_failure_and_its_finding_the_very_function(visit):
    you = shows(click_row(visit("ranking"), 3), "Pin breaks from fatigue", "MF109")
    sees(you.click(EN("rule.sif-falls-short.title")), "rule.sif-falls-short.do")
    expect(you.main.get_by_role("tab", name=EN("design.tab"))).to_have_attribute("aria-selected", "true")
    assert "SIF002" in you.main.get_by_role("combobox", name=EN("sif.event")).input_value()

    you.click(EN("review.to_fix", count=3)).click("SIF001")  # On the same page.
    sees(you, "rule.demand-rate-too-low.do")
    expect(you.page.get_by_test_id("stPopoverBody")).to_have_count(0)
    sees(you.click(EN("history.take_w", w=8)), "review.fixed", name="SIF001")

    click_row(click_row(you.go(title("ranking")), 0, x=15), 1, x=15).click(EN("failure.together", count=2))
    sees(sees(you, "strategy.asked_of", count=2).click(EN("strategy.noticed.no")), "strategy.ask.rate")


def test_on_a_phone_a_button_far_down_the_overview_opens_its_question_in_sight(visit):
    you = visit("?example=fleet", viewport=PHONE).click(EN("need.unchecked.button"))
    expect(you.main.get_by_role("textbox", name=EN("strategy.ask.longest_interval"))).to_be_in_viewport()
