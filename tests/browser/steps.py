"""What several journeys do or look for."""

import io
import time

from openpyxl import load_workbook
from playwright.sync_api import expect

from rbm.store.studies import Store
from tests.support import EN, says


def title(page, t=EN):
    return t(f"page.{page}.title")


def sees(visitor, key, t=EN, /, within=None, **values):
    """Wait for that entry of the catalogue, with those values, in the page or in the part named."""
    part, end = within or visitor.main, time.monotonic() + 60
    while not says(text := part.inner_text().replace("\u2060", ""), key, t, **values):
        assert time.monotonic() < end, f"no {key} with {values} in:\n{text}"
        visitor.page.wait_for_timeout(100)
    return fits(visitor)


def shows(visitor, *texts):
    """Figures, and the study's own words."""
    said = visitor.text().replace("\u2060", "")
    assert [text for text in texts if text not in said] == [], said
    return fits(visitor)


def register(visitor, t=EN):
    """To the table of failure modes."""
    return visitor.go(title("ranking", t)).tab(t("ranking.tab.modes"))


def leads(visitor, failure, npr):
    """The ranking's first row has that failure, with that NPR as it is written."""
    row = visitor.main.get_by_test_id("stDataFrame").first.locator("tbody tr").first
    expect(row).to_contain_text(failure, timeout=60_000)
    expect(row).to_contain_text(npr)
    return fits(visitor)


def fits(visitor):
    assert visitor.main.evaluate("e => e.scrollWidth <= e.clientWidth"), "the page is wider than the screen"
    return visitor


def sidebar(visitor):
    return visitor.page.get_by_test_id("stSidebar").inner_text()


def reload(visitor):
    return visitor.open(visitor.page.url)


def reconnected(visitor):
    visitor.page.locator("[data-test-connection-state=CONNECTED]").wait_for()
    return visitor.settle()


def onward(visitor, page):
    """By the link at the foot of the page."""
    return visitor.click(EN("common.next", page=title(page)), "link")


def make_link(owner):
    return owner.go(title("share")).click(EN("share.make")).main.locator("code").first.inner_text()


def store_of(server):
    return Store(server.env["RBM_DATABASE_URL"])


def rows_of(download):
    return [row for sheet in load_workbook(io.BytesIO(download)) for row in sheet.values]
